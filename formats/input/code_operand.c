/* The data of a statement: strings, numbers, characters, and variables that hold some. */
#include <string.h>

#include "formats/input/code_paste.h"

enum {
    LEAST_TIMEOUT = 1000
};

Buffer *paste_bytes(Paste *paste)
{
    return &paste->strings.reading->bytes;
}

bool paste_has_trait(const Paste *paste, LanguageTrait trait)
{
    return (paste->strings.language->traits & trait) != 0;
}

void paste_refuse_token(Paste *paste, TextSpan text)
{
    if (paste->strings.reading->faults == 0) {
        code_refuse(&paste->strings, text.at, "'%s' is not a literal, so the bytes are not certain",
                    span_excerpt(text).text);
    }
}

size_t paste_find_holder(const Paste *paste, TextSpan name)
{
    size_t index = 0;
    while (index < paste->holder_count &&
           (span_length(paste->holders[index].name) != span_length(name) ||
            memcmp(paste->holders[index].name.at, name.at, span_length(name)) != 0)) {
        index++;
    }
    return index;
}

bool paste_is_holder(const Paste *paste, TextSpan name)
{
    return !span_is_empty(name) && paste_find_holder(paste, name) < paste->holder_count;
}

bool statement_is_in_label(const Statement *statement)
{
    return statement->operands == 0 && !statement->assigns && !statement->appends &&
           statement->depth == 0;
}

static void add_operand(Paste *paste, Statement *statement, TextSpan text, bool may_adjoin)
{
    const CodeTokenKind before = statement->previous.kind;
    const Bracket *bracket = &statement->brackets[statement->depth];
    const bool adjoins = before == CODE_STRING || before == CODE_CHARACTER ||
                         before == CODE_NUMBER || before == CODE_CLOSE;
    if (statement->operands > bracket->operands_before &&
        ((statement->is_after_comma && !bracket->is_list) ||
         (adjoins && !may_adjoin && !statement->is_after_comma))) {
        code_refuse(&paste->strings, text.at, "'%s' may not be part of the job",
                    span_excerpt(text).text);
    }
    statement->is_after_comma = false;
    statement->operands++;
}

void paste_use_holder(Paste *paste, Statement *statement, TextSpan name)
{
    const size_t index = paste_find_holder(paste, name);
    statement->first_holder = statement->holders_used == 0 ? index : statement->first_holder;
    if (statement->literals > 0 || index != statement->first_holder + statement->holders_used) {
        code_refuse(
            &paste->strings, name.at,
            "'%s' is a variable that is not used once and in its order, and code is not run",
            span_excerpt(name).text);
    } else {
        statement->holders_used++;
    }
    add_operand(paste, statement, name, false);
}

void paste_add_bytes(Paste *paste, Statement *statement, TextSpan text, const char *bytes,
                     size_t count)
{
    add_operand(paste, statement, text, true);
    buffer_append(paste_bytes(paste), bytes, count);
    statement->literals++;
}

void paste_add_character(Paste *paste, Statement *statement, TextSpan number)
{
    uint8_t byte = 0;
    TextSpan digits = number;
    while (span_length(digits) > 1 && *digits.at == '0' && is_digit(digits.at[1]) &&
           paste_has_trait(paste, NO_ESCAPES)) {
        digits.at++;
    }
    if (!parse_byte(digits, false, &byte) || span_peek(number, 0) == '-') {
        paste_refuse_token(paste, number);
    }
    if (byte >= 0x80 && paste->strings.first_high == NULL) {
        paste->strings.first_high = number.at;
    }
    paste_add_bytes(paste, statement, number, (const char *)&byte, 1);
    paste->strings_read++;
}

bool paste_names_encoding(Paste *paste, Statement *statement, TextSpan name)
{
    if (span_holds_one_of(name, "utf16 utf-16 utf_16 utf32 utf-32 utf_32 unicode ucs")) {
        code_refuse(&paste->strings, name.at,
                    "this encoding makes two or more bytes of each character, commands too; use "
                    "Latin-1 or a code page");
    }
    statement->names_latin_1 |=
        span_holds_one_of(name, "latin1 latin-1 8859-1 8859_1 binary 28591");
    return span_length(name) <= LONGEST_LABEL && !span_has_one_of(name, "\\ ") &&
           span_holds_one_of(name, "ascii base64 big5 binary cp euc gb hex ibm iso jis latin utf "
                                   "windows");
}

void paste_read_quoted(Paste *paste, Statement *statement, TextSpan text)
{
    Bracket *bracket = &statement->brackets[statement->depth];
    const bool is_argument = statement->operands > 0 && !span_is_empty(bracket->call) &&
                             !bracket->is_list &&
                             (statement->is_after_comma ||
                              (bracket->may_be_empty && (bracket->traits & CALL_ENCODES) != 0));
    if (is_argument && (paste_names_encoding(paste, statement, text) || bracket->may_be_empty)) {
        statement->traits |= span_holds_one_of(text, "hex base64") ? CALL_DECODES : CALL_ENCODES;
        return;
    }
    const bool touches = statement->previous.text.end == text.at;
    if (touches && statement->previous.kind == CODE_STRING && paste_has_trait(paste, NO_ESCAPES)) {
        buffer_append_byte(paste_bytes(paste), (uint8_t)*text.at); /* A doubled quote. */
    }
    add_operand(paste, statement, text, touches || !paste_has_trait(paste, IS_SHELL));
    const size_t before = paste_bytes(paste)->length;
    code_read_string(&paste->strings, text, statement->is_echoed);
    bracket->has_text |= paste_bytes(paste)->length != before + 1;
    statement->literals++;
    paste->strings_read++;
    if (paste_has_trait(paste, IS_SHELL) && (statement->traits & CALL_FORMATS) == 0 &&
        !statement->is_echoed && *text.at != '$' && span_has_one_of(text, "\\")) {
        code_refuse(&paste->strings, text.at,
                    "without -e, echo sends a backslash as it is in some shells; use printf");
    }
}

size_t paste_data_length(Paste *paste, const Statement *statement)
{
    const size_t end = statement->first_holder + statement->holders_used;
    if (statement->holders_used == 0) {
        return paste_bytes(paste)->length - statement->offset;
    }
    return (end < paste->holder_count ? paste->holders[end].offset : paste_bytes(paste)->length) -
           paste->holders[statement->first_holder].offset;
}

void paste_read_number(Paste *paste, Statement *statement, TextSpan text)
{
    Bracket *bracket = &statement->brackets[statement->depth];
    const CodeToken next = code_peek(paste->cursor);
    const bool is_first = statement->operands == bracket->operands_before;
    int64_t length = 0;
    uint8_t byte = 0;
    if (!bracket->has_numbers && !bracket->is_list && !is_first && statement->is_after_comma) {
        if (!span_to_number(text, 10, 9, &length) ||
            (length != 0 && (size_t)length != paste_data_length(paste, statement) &&
             !(length >= LEAST_TIMEOUT && (size_t)length > paste_data_length(paste, statement) &&
               !paste_has_trait(paste, ENDS_AT_NUL)) &&
             !(length == 1 && (bracket->traits & CALL_TAKES_FILE) != 0))) {
            code_refuse(&paste->strings, text.at, "%s is not the length of the data, which is %zu",
                        span_excerpt(text).text, paste_data_length(paste, statement));
        }
        return;
    }
    CodeCursor ahead = paste->cursor;
    if (statement->operands == 0 && (bracket->traits & CALL_SENDS) != 0 && span_length(text) == 1 &&
        code_take(&ahead).kind == CODE_COMMA && code_take(&ahead).kind == CODE_STRING) {
        statement->target = text;
        return;
    }
    bracket->is_list |= is_first && next.kind == CODE_COMMA;
    const bool is_added = statement->previous.kind == CODE_JOIN ||
                          (*text.at == '-' && statement->previous.kind == CODE_NUMBER &&
                           (next.kind != CODE_NUMBER || statement->previous.text.end == text.at)) ||
                          (next.kind == CODE_JOIN && *next.text.at != '.');
    const bool is_alone = is_first && next.kind == CODE_CLOSE && *next.text.at == ')' &&
                          (bracket->traits & (CALL_TAKES_LIST | CALL_APPENDS)) != CALL_TAKES_LIST;
    if (!bracket->is_list || statement->depth == 0 || is_added || is_alone) {
        paste_refuse_token(paste, text);
    }
    if (!parse_byte(text, false, &byte)) {
        code_refuse(&paste->strings, text.at, "'%s' is not a byte; write a number from -128 to 255",
                    span_excerpt(text).text);
    } else {
        paste_add_bytes(paste, statement, text, (const char *)&byte, 1);
        bracket->has_numbers = true;
    }
}
