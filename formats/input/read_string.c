/* String literals as source code and logs have them, and escapes with no quotes around them. */
#include <string.h>

#include "base/array.h"
#include "formats/input/reading.h"

#define QUOTES "\"'`"
#define PUNCTUATION QUOTES "()[]{}<>=+.,;:&#/\\"

enum {
    MOST_WORDS_AROUND = 12, /* More words outside the quotes make it prose, not code. */
    MOST_WORDS_BETWEEN = 4,
};

static void read_literal(TextSpan *rest, Reading *reading)
{
    const char *opening = rest->at;
    const bool is_triple = span_peek(*rest, 1) == *opening && span_peek(*rest, 2) == *opening;
    char quote[4] = {0};
    memcpy(quote, opening, is_triple ? 3 : 1);
    span_take(rest, quote);
    while (!span_take(rest, quote) && reading_goes_on(reading)) {
        if (span_is_empty(*rest) || (*rest->at == '\n' && !is_triple && *opening != '`')) {
            reading_fault(reading, opening,
                          "the string has no closing quote, so it may have been shortened; copy "
                          "all of it, on one line");
            return;
        }
        read_literal_character(rest, reading);
    }
}

/* Takes the name of an encoding that is an argument, as in .encode("latin-1"). */
static bool take_encoding_name(TextSpan *rest)
{
    static const char names[][12] = {"latin1", "latin-1", "iso-8859-1", "iso8859-1", "binary",
                                     "ascii",  "utf8",    "utf-8",      "hex",       "base64"};
    TextSpan ahead = {rest->at + 1, rest->end};
    const TextSpan name = span_take_word(&ahead, QUOTES);
    for (size_t index = 0; index < ARRAY_LENGTH(names); index++) {
        if (span_equals_any_case(name, names[index]) && span_peek(ahead, 0) == *rest->at &&
            span_peek(ahead, 1) == ')') {
            rest->at = ahead.at + 1;
            return true;
        }
    }
    return false;
}

/* Takes the "(27)" of chr(27), or of its kin. */
static bool take_character_call(TextSpan name, TextSpan *rest, Reading *reading)
{
    TextSpan ahead = *rest;
    int64_t value = 0;
    if (!(span_equals_any_case(name, "chr") || span_equals_any_case(name, "chr$") ||
          span_equals_any_case(name, "char") || span_equals(name, "ChrW")) ||
        !span_take(&ahead, "(")) {
        return false;
    }
    const unsigned radix = span_take(&ahead, "0x") || span_take(&ahead, "&H") ? 16 : 10;
    if (!span_to_number(span_take_digits(&ahead, radix, 3), radix, 3, &value) ||
        value > UINT8_MAX || !span_take(&ahead, ")")) {
        reading_fault(reading, name.at, "this %s() holds no byte; give it a number from 0 to 255",
                      span_excerpt(name).text);
    }
    buffer_append_byte(&reading->bytes, (uint8_t)value);
    *rest = ahead;
    return true;
}

typedef struct Code {
    TextSpan rest;
    size_t literals, words;
    bool follows_literal;
    bool wants_operand; /* After a literal and an operator. */
    TextSpan last_word; /* Empty once anything but an operator has followed it. */
    bool word_is_operand;
} Code;

static void refuse_operand(TextSpan word, Reading *reading)
{
    reading_fault(reading, word.at,
                  "'%s' is not a literal, so its bytes are unknown; put them in its place, or give "
                  "the job that the program sends",
                  span_excerpt(word).text);
}

static void note_literal(Code *code, Reading *reading)
{
    if (code->word_is_operand) {
        refuse_operand(code->last_word, reading);
    }
    *code = (Code){.rest = code->rest,
                   .literals = code->literals + 1,
                   .words = code->words,
                   .follows_literal = true};
}

static void read_word(Code *code, Reading *reading)
{
    const TextSpan word = span_take_word(&code->rest, PUNCTUATION "*%");
    const char next = span_peek(code->rest, 0);
    if (take_character_call(word, &code->rest, reading)) {
        note_literal(code, reading);
        return;
    }
    if (is_one_of(next, QUOTES)) {
        const bool is_prefix = span_length(word) <= 2 && is_one_of(*word.at, "bBuL");
        code->rest.at += !is_prefix && next == '\'' && is_letter(span_peek(code->rest, 1));
        if (is_prefix) {
            return;
        }
    }
    if (code->wants_operand && !(word.at[-1] == '.' && next == '(')) {
        refuse_operand(word, reading);
    }
    *code = (Code){.rest = code->rest,
                   .literals = code->literals,
                   .words = code->words + 1,
                   .last_word = word};
}

static void read_punctuation(Code *code)
{
    const char mark = *code->rest.at++;
    const bool is_operator = is_one_of(mark, "+.&*%") && span_peek(code->rest, 0) != '=';
    code->wants_operand = is_operator && code->follows_literal;
    code->word_is_operand = is_operator && !span_is_empty(code->last_word);
    code->follows_literal = false;
    if (!is_operator) {
        code->last_word = (TextSpan){0};
    }
}

/* Joins all the literals in some lines of code. */
static void read_code(TextSpan text, Reading *reading)
{
    Code code = {.rest = text};
    for (span_skip_comments(&code.rest); !span_is_empty(code.rest) && reading_goes_on(reading);
         span_skip_comments(&code.rest)) {
        if (code.literals > 0 && reading_finds_ellipsis(reading, code.rest)) {
            span_take_line(&code.rest);
        } else if (is_one_of(*code.rest.at, QUOTES)) {
            if (code.literals == 0 || !take_encoding_name(&code.rest)) {
                read_literal(&code.rest, reading);
                note_literal(&code, reading);
            }
        } else if (is_one_of(*code.rest.at, PUNCTUATION "*%")) {
            read_punctuation(&code);
        } else {
            read_word(&code, reading);
        }
    }
    if (code.literals == 0) {
        reading_fault(reading, text.at, "there is no string here; put the job in quotes");
    }
    if (code.words > MOST_WORDS_AROUND + MOST_WORDS_BETWEEN * code.literals) {
        reading->likeness = LIKENESS_NONE;
    }
}

/* In a JSON object the job is the value with commands in it, or else the longest. */
static void read_object(TextSpan text, Reading *reading)
{
    Buffer best = {0};
    bool best_has_commands = false;
    for (const char *quote = span_find(text, "\""); quote != NULL && reading_goes_on(reading);
         quote = span_find(text, "\"")) {
        Reading value = {.text = reading->text};
        text.at = quote;
        read_literal(&text, &value);
        const bool has_commands = holds_command(&value.bytes);
        if (has_commands && best_has_commands) {
            reading_fault(reading, quote, "a second string holds commands; keep only the job");
        } else if (has_commands || (!best_has_commands && value.bytes.length > best.length)) {
            const Buffer beaten = best;
            best = value.bytes;
            value.bytes = beaten;
            best_has_commands = has_commands;
            reading->faults = value.faults;
            reading->fault_place = value.fault_place;
            reading->fault = value.fault;
        }
        reading->bytes.failed |= value.bytes.failed;
        buffer_free(&value.bytes);
    }
    best.failed |= reading->bytes.failed;
    reading->bytes = best;
}

/* Where feeds are escapes, a line end is only a fold, and a first line with none is a title. */
static void read_bare(TextSpan text, const char *first_escape, Reading *reading)
{
    const bool is_folded = span_find(text, "\\n") || span_find(text, "\\x0a") ||
                           span_find(text, "\\x0A") || span_find(text, "\\012") ||
                           span_find(text, "\\u000a") || span_find(text, "\\u000A");
    reading->description = "backslash escapes";
    for (bool is_first = true; !span_is_empty(text) && reading_goes_on(reading);) {
        TextSpan line = span_take_line(&text);
        const bool is_blank = span_is_empty(span_trim(line));
        if (line.end < first_escape && (is_blank || *line.at == '#' || (is_folded && is_first))) {
            is_first &= is_blank || *line.at == '#';
            continue;
        }
        is_first = false;
        while (!span_is_empty(line) && !span_equals(line, "\\") && reading_goes_on(reading)) {
            read_literal_character(&line, reading);
        }
        if (!is_folded && span_is_empty(line) && line.end < text.end) {
            buffer_append_byte(&reading->bytes, '\n');
        }
    }
}

static bool is_in_quotes(TextSpan text, const char *place)
{
    TextSpan line = {place, place};
    while (line.at > text.at && line.at[-1] != '\n') {
        line.at--;
    }
    const TextSpan before = {text.at, place};
    return span_has_one_of(line, QUOTES) || span_find(before, "\"\"\"") || span_find(before, "'''");
}

void read_string(TextSpan text, Reading *reading)
{
    reading->description = "a string literal";
    reading->likeness = LIKENESS_STRONG;
    TextSpan start = text;
    span_skip_comments(&start);
    const char *escape = span_find(start, "\\");
    if (escape != NULL && !is_in_quotes(text, escape)) {
        read_bare(text, escape, reading);
    } else if (span_starts_with(start, "{") && span_find(start, "\":") != NULL) {
        read_object(start, reading);
    } else {
        read_code(start, reading);
    }
}
