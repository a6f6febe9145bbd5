/* The names and brackets of a statement. Each must be known to leave the data as it is. */
#include <string.h>

#include "base/array.h"
#include "formats/input/code_paste.h"
#include "formats/input/notation.h"

void paste_open_bracket(Paste *paste, Statement *statement, Bracket bracket)
{
    if (statement->depth == MOST_DEPTH) {
        code_refuse(&paste->strings, paste->cursor.rest.at - 1,
                    "the brackets are nested too deeply");
        return;
    }
    const Bracket *outer = &statement->brackets[statement->depth];
    if (statement->is_after_comma && !outer->is_list &&
        statement->operands > outer->operands_before) {
        paste_refuse_token(paste, paste->cursor.last.text);
    }
    bracket.operands_before = statement->operands;
    statement->brackets[++statement->depth] = bracket;
    statement->is_after_comma = false;
}

void paste_close_bracket(Paste *paste, Statement *statement, TextSpan text)
{
    if (statement->depth == 0) {
        return; /* Of a block, or of a list whose start was not copied. */
    }
    const Bracket *bracket = &statement->brackets[statement->depth--];
    if (bracket->has_numbers && bracket->has_text) {
        code_refuse(&paste->strings, text.at, "this list mixes numbers and strings");
    }
    if (statement->operands == bracket->operands_before && !span_is_empty(bracket->call) &&
        !bracket->may_be_empty) {
        paste_refuse_token(paste, bracket->call);
    }
    /* An empty list or buffer begins a job. */
    statement->operands += statement->operands == 0 && statement->assigns &&
                           statement->depth == 0 && code_peek(paste->cursor).kind == CODE_END;
    statement->is_after_comma = false;
}

static void skip_arguments(Paste *paste)
{
    const size_t depth = paste->cursor.depth;
    if (span_peek(paste->cursor.rest, 0) == '(') {
        while (code_take(&paste->cursor).kind != CODE_END && paste->cursor.depth > depth) {
        }
    }
}

/* The printing words without brackets. Only a shell's echo adds a line end that is certain. */
static void note_printing(Paste *paste, Statement *statement, TextSpan word, unsigned traits)
{
    TextSpan *rest = &paste->cursor.rest;
    if (span_equals(word, "echo") && paste_has_trait(paste, IS_SHELL)) {
        statement->ends_line = true;
        for (span_skip_blanks(rest); span_take(rest, "-"); span_skip_blanks(rest)) {
            const TextSpan flags = span_take_word(rest, "\"'");
            statement->ends_line &= !span_has_one_of(flags, "n");
            statement->is_echoed |= span_has_one_of(flags, "e");
        }
        return;
    }
    const bool is_bare = span_is_one_of(word, "echo lprint print");
    TextSpan ahead = *rest;
    const TextSpan line = code_take_line(&ahead);
    const bool is_scripted =
        paste_has_trait(paste, RAW_SINGLE_QUOTES) &&
        (span_is_empty(line) || span_has_one_of(line, ";") || span_find(line, ".") != NULL);
    if ((traits & CALL_ADDS_LINE) != 0 ||
        (is_bare && !is_scripted && !span_holds_one_of(line, "end='') end=\"\")"))) {
        code_refuse(&paste->strings, word.at,
                    "'%s' adds a line end, whose bytes depend on the system",
                    span_excerpt(word).text);
    }
}

static void note_call(Paste *paste, Statement *statement, TextSpan word, unsigned traits)
{
    const TextSpan name = code_last_name(word);
    TextSpan receiver = {word.at, name.at};
    while (!span_is_empty(receiver) && is_one_of(receiver.end[-1], ".->:")) {
        receiver.end--;
    }
    /* An unknown function may be what sends the one string. A library's text() adds to it. */
    const unsigned may_take =
        CALL_APPENDS | (paste->sends || span_equals(name, "text") ? 0 : CALL_UNKNOWN);
    const bool is_first = !statement->appends && statement->operands == 0;
    if ((traits & (CALL_PRINTS | CALL_ADDS_LINE)) != 0) {
        note_printing(paste, statement, word, traits);
    }
    if (is_first && ((traits & CALL_SENDS) != 0 ||
                     ((traits & may_take) != 0 && statement_is_in_label(statement)))) {
        statement->target = span_is_empty(receiver) ? name : receiver;
        statement->appends = true;
        statement->assigns = false;
        paste->unknown_call = (traits & CALL_UNKNOWN) != 0 ? word : paste->unknown_call;
    } else if ((traits & CALL_UNKNOWN) != 0) {
        paste_refuse_token(paste, word);
    } else if (paste_is_holder(paste, receiver)) {
        paste_use_holder(paste, statement, receiver);
    } else if (!span_is_empty(receiver) && (traits & (CALL_APPENDS | CALL_SENDS)) != 0) {
        paste_refuse_token(paste, receiver);
    }
    paste_names_encoding(paste, statement, receiver);
    const bool wraps_text = span_is_one_of(word, "Buffer.from Buffer bytes bytearray");
    statement->traits |= traits | (wraps_text && code_peek(paste->cursor).kind == CODE_OPEN &&
                                           is_one_of(span_peek(paste->cursor.rest, 1), "\"'`")
                                       ? CALL_ENCODES
                                       : 0);
}

static void read_call(Paste *paste, Statement *statement, TextSpan word)
{
    const TextSpan name = code_last_name(word);
    const size_t operands = statement->operands;
    const bool is_method = span_equals(statement->previous.text, ".") && operands > 0 &&
                           !paste_has_trait(paste, RAW_SINGLE_QUOTES);
    const bool joins_with_nothing = span_equals(name, "join") && is_method &&
                                    (paste_data_length(paste, statement) == 0 ||
                                     span_starts_with_one_of(paste->cursor.rest, "('') (\"\")"));
    if (span_equals(name, "pack") &&
        span_starts_with_one_of(paste->cursor.rest, "('C*') (\"C*\")") > 0) {
        skip_arguments(paste);
        return;
    }
    const unsigned traits = joins_with_nothing ? 0 : code_call_traits(name);
    note_call(paste, statement, word, traits);
    const bool is_new =
        span_is_one_of(statement->previous.text, "new") ||
        span_is_one_of(name, "bytearray BytesIO ByteArrayOutputStream StringBuilder");
    code_take(&paste->cursor);
    paste_open_bracket(
        paste, statement,
        (Bracket){word, traits, (traits & CALL_TAKES_LIST) != 0,
                  .may_be_empty = (is_method || statement->operands > operands || is_new) &&
                                  (traits & (CALL_SENDS | CALL_APPENDS)) == 0});
}

/* chr(27), (char)27 and vbCrLf. */
static bool read_named_bytes(Paste *paste, Statement *statement, TextSpan word)
{
    static const char constants[][2][12] = {{"vbCrLf", "\r\n"}, {"vbNewLine", "\r\n"},
                                            {"vbCr", "\r"},     {"vbLf", "\n"},
                                            {"vbTab", "\t"},    {"vbFormFeed", "\f"}};
    for (size_t index = 0; index < ARRAY_LENGTH(constants); index++) {
        if (span_equals_any_case(word, constants[index][0])) {
            paste_add_bytes(paste, statement, word, constants[index][1],
                            strlen(constants[index][1]));
            return true;
        }
    }
    CodeCursor ahead = paste->cursor;
    if (!span_is_one_of(word, "char chr chr$ chrw Convert.ToChar String.fromCharCode")) {
        return false;
    }
    const CodeToken first = code_take(&ahead);
    const CodeToken number = code_take(&ahead);
    const bool is_cast = first.kind == CODE_CLOSE && statement->depth > 0;
    if (number.kind != CODE_NUMBER ||
        !(is_cast || (first.kind == CODE_OPEN && code_take(&ahead).kind == CODE_CLOSE))) {
        return false;
    }
    statement->depth -= is_cast;
    CodeCursor after = ahead;
    if (is_cast && statement->operands == 0 && code_take(&after).kind == CODE_JOIN &&
        span_starts_with(span_trim(after.rest), "(char)")) {
        code_refuse(&paste->strings, word.at,
                    "two characters in a row are added as numbers; begin with \"\" +");
    }
    paste->cursor = ahead;
    paste_add_character(paste, statement, number.text);
    return true;
}

/* An argument that is not data: a file before it, or a length, a file or an encoding after it. */
static bool read_argument(Paste *paste, Statement *statement, TextSpan word)
{
    const Bracket *bracket = &statement->brackets[statement->depth];
    const TextSpan name = code_last_name(word);
    const CodeTokenKind next = code_peek(paste->cursor).kind;
    if (statement->operands == 0) {
        const bool is_file = statement->previous.kind == CODE_OPEN && next == CODE_COMMA &&
                             (bracket->traits & CALL_SENDS) != 0 &&
                             !span_is_one_of(bracket->call, "echo print printf") &&
                             !paste_is_holder(paste, word);
        const bool is_again = next == CODE_COMMA && (bracket->traits & CALL_SENDS) != 0 &&
                              paste_is_holder(paste, word) && paste->sends &&
                              paste_find_holder(paste, word) == 0;
        const bool is_perls =
            statement->depth == 0 && (statement->traits & CALL_PRINTS) != 0 && next == CODE_STRING;
        statement->target = is_file || is_again || is_perls ? word : statement->target;
        return is_file || is_again || is_perls;
    }
    if (bracket->is_list || span_is_empty(bracket->call) ||
        !(statement->is_after_comma || bracket->may_be_empty)) {
        return false;
    }
    if (span_is_one_of(name, "count len length size sizeof strlen")) {
        statement->traits |= span_equals(name, "strlen") ? CALL_PRINTS : 0;
        skip_arguments(paste);
        span_take(&paste->cursor.rest, span_equals(name, "sizeof") ? " - 1" : "");
        return true;
    }
    if (span_equals(word, "using") && span_take(&paste->cursor.rest, ": .")) { /* Swift's. */
        statement->traits |= CALL_ENCODES;
        return paste_names_encoding(paste, statement, code_take(&paste->cursor).text);
    }
    if (next == CODE_ASSIGN && span_is_one_of(word, "dtype encoding end flush timeout")) {
        code_take(&paste->cursor);
        if (!span_is_one_of(word, "encoding end")) {
            code_take(&paste->cursor);
        }
        statement->is_after_comma = !span_equals(word, "end");
        return true;
    }
    return (bracket->traits & CALL_TAKES_FILE) != 0 ||
           ((bracket->traits & CALL_ENCODES) != 0 && paste_names_encoding(paste, statement, word));
}

void paste_read_name(Paste *paste, Statement *statement, TextSpan word)
{
    const CodeToken next = code_peek(paste->cursor);
    const bool is_label = statement_is_in_label(statement) && next.kind != CODE_JOIN;
    const bool is_call = span_equals(next.text, "(") &&
                         (next.text.at == word.end || !is_label ||
                          (code_call_traits(code_last_name(word)) & CALL_UNKNOWN) == 0);
    uint8_t control = 0;
    paste->words++;
    if (word.at == statement->start && code_is_control_word(word)) {
        code_refuse(&paste->strings, word.at, "'%s' decides what is sent, and code is not run",
                    span_excerpt(word).text);
    } else if (read_named_bytes(paste, statement, word) || read_argument(paste, statement, word) ||
               (!is_call && !paste_is_holder(paste, word) &&
                span_is_one_of(
                    word, "await byte char const int new sbyte u8 uint8 uint8_t unsigned vec"))) {
        return;
    } else if (is_call && span_is_one_of(code_last_name(word), "forName GetEncoding TextEncoder")) {
        const char *arguments = paste->cursor.rest.at;
        skip_arguments(paste);
        paste_names_encoding(paste, statement, (TextSpan){arguments, paste->cursor.rest.at});
        span_take(&paste->cursor.rest, ".");
    } else if (is_call) {
        read_call(paste, statement, word);
    } else if (is_label && next.kind != CODE_END) {
        const unsigned traits = code_call_traits(code_last_name(word));
        const bool is_type = span_is_one_of(statement->previous.text, ": As") &&
                             (next.kind == CODE_ASSIGN || next.kind == CODE_OPEN);
        if ((traits & CALL_SENDS) != 0 && next.kind != CODE_ASSIGN && next.kind != CODE_APPEND &&
            !span_equals(next.text, ":")) {
            note_call(paste, statement, word, traits);
        } else if (!is_type && !span_equals(word, "As")) {
            statement->target = word;
        }
    } else if (paste_is_holder(paste, word)) {
        paste_use_holder(paste, statement, word);
    } else {
        /* In a list of bytes ESC can be nothing else. Beside strings it may be, so there its byte
         * only shows that this is a job. */
        const bool is_control = control_find(code_last_name(word), &control) && control != FF;
        const Bracket *bracket = &statement->brackets[statement->depth];
        if (!is_control || statement->depth == 0 || !bracket->is_list ||
            code_last_name(word).at != word.at || next.kind == CODE_JOIN) {
            paste_refuse_token(paste, word);
        }
        paste_add_bytes(paste, statement, word, (const char *)&control, is_control);
        statement->brackets[statement->depth].has_numbers |= is_control;
    }
}
