/* Splits code of any common language into tokens and statements. */
#include <string.h>

#include "base/numbers.h"
#include "formats/input/code.h"

#define QUOTES "\"'`"

enum {
    LONGEST_LINE = 1024
};

static bool is_name_character(char character)
{
    return is_letter(character) || is_digit(character) || is_one_of(character, "_$") ||
           (character & 0x80) != 0;
}

/* "#27" is a character, and "#1 thing" a comment. Nor is #if one: it is left to be refused. */
static bool starts_character(TextSpan rest)
{
    if (!span_take(&rest, "#")) {
        return false;
    }
    if (span_is_one_of(span_take_word(&(TextSpan){rest.at, rest.end}, ""), "if ifdef ifndef")) {
        return true;
    }
    const unsigned radix = span_take(&rest, "$") ? 16 : 10;
    return !span_is_empty(span_take_digits(&rest, radix, 3)) && !is_letter(span_peek(rest, 0)) &&
           !(is_one_of(span_peek(rest, 0), " :.") && is_letter(span_peek(rest, 1)));
}

/* Passes blanks, comments and the ends of lines that go on, and tells whether a line ended. */
static bool skip_space(TextSpan *rest)
{
    for (bool has_ended = false;;) {
        span_skip_blanks(rest);
        if (span_take(rest, "\\\n") || span_take(rest, "_\n")) {
            continue;
        }
        if (span_take(rest, "/*")) {
            const char *close = span_find(*rest, "*/");
            rest->at = close != NULL ? close + 2 : rest->end;
        } else if ((is_one_of(span_peek(*rest, 0), "\n#") && !starts_character(*rest)) ||
                   span_starts_with(*rest, "//")) {
            span_take_line(rest);
            has_ended = true;
        } else {
            return has_ended;
        }
    }
}

/* Without its closing quote, a string ends with its line. */
static void skip_string(TextSpan *rest)
{
    const char first = *rest->at;
    const bool is_triple = span_peek(*rest, 1) == first && span_peek(*rest, 2) == first;
    char quote[4] = {0};
    memcpy(quote, rest->at, is_triple ? 3 : 1);
    span_take(rest, quote);
    while (!span_is_empty(*rest) && (*rest->at != '\n' || is_triple || first == '`') &&
           !span_take(rest, quote)) {
        rest->at += *rest->at == '\\' && span_length(*rest) > 1 ? 2 : 1;
    }
}

static bool take_string(TextSpan *rest)
{
    TextSpan ahead = *rest;
    while (ahead.at < rest->at + 2 && is_one_of(span_peek(ahead, 0), "bBuULrRfF$@8")) {
        ahead.at++;
    }
    if (!is_one_of(span_peek(ahead, 0), QUOTES)) {
        return false;
    }
    skip_string(&ahead);
    *rest = ahead;
    return true;
}

/* A name may have a getter in it, or an apostrophe, as in a title. In PHP, ".chr(" is no part of
 * one. */
static void skip_word(TextSpan *rest)
{
    for (const char *start = rest->at;;) {
        while (is_name_character(span_peek(*rest, 0))) {
            TextSpan blank = *rest;
            if (span_skip_blanks(&blank) > 0) {
                return;
            }
            rest->at++;
        }
        rest->at += span_starts_with(*rest, "!("); /* A macro of Rust. */
        TextSpan ahead = *rest;
        if (span_starts_with(code_last_name((TextSpan){start, rest->at}), "get")) {
            span_take(&ahead, "()");
        }
        if (span_starts_with(ahead, ".chr(") ||
            !(span_take(&ahead, ".") || span_take(&ahead, "->") || span_take(&ahead, "::") ||
              span_take(&ahead, "'")) ||
            !(is_letter(span_peek(ahead, 0)) || span_peek(ahead, 0) == '_')) {
            return;
        }
        *rest = ahead;
    }
}

/* Brackets that hold no data: List<byte>, byte[], job[9] =, Uint8Array(9) [ and a log's App(123):
 */
static void skip_size(TextSpan word, TextSpan *rest)
{
    TextSpan ahead = *rest;
    if (span_take(&ahead, "<") && !span_is_empty(span_take_word(&ahead, "<>")) &&
        span_take(&ahead, ">")) {
        *rest = ahead;
    }
    ahead = *rest;
    const bool is_square = span_take(&ahead, "[");
    if (!is_square && !span_take(&ahead, "(") && !span_take(&ahead, " (")) {
        return;
    }
    span_skip_blanks(&ahead);
    const bool has_number = !span_is_empty(span_take_digits(&ahead, 10, 9));
    if (span_take(&ahead, is_square ? "]" : ")")) {
        TextSpan next = ahead;
        span_skip_blanks(&next);
        const bool is_size = is_one_of(span_peek(next, 0), is_square ? "{=:" : "[:\"") &&
                             span_starts_with_one_of(word, "chr char") == 0;
        if (has_number ? is_size : is_square || span_equals_any_case(word, "byte")) {
            *rest = ahead;
        }
    }
}

static bool take_number(TextSpan *rest)
{
    TextSpan ahead = *rest;
    const bool is_hex = span_take(&ahead, "&H") || span_take(&ahead, "&h");
    const bool is_signed = !is_hex && (span_take(&ahead, "-") || span_take(&ahead, "$"));
    if (digit_value(span_peek(ahead, 0)) >= (is_hex ? 16 : 10) &&
        !(is_signed && *rest->at == '$' && digit_value(span_peek(ahead, 0)) < 16 &&
          digit_value(span_peek(ahead, 1)) < 16 && *ahead.at < 'a' &&
          !is_name_character(span_peek(ahead, 2)))) {
        return false;
    }
    while (is_letter(span_peek(ahead, 0)) || is_digit(span_peek(ahead, 0)) ||
           (span_peek(ahead, 0) == '.' && is_digit(span_peek(ahead, 1)))) {
        ahead.at++;
    }
    *rest = ahead;
    return true;
}

static CodeTokenKind take_punctuation(CodeCursor *cursor)
{
    TextSpan *rest = &cursor->rest;
    if (span_take(rest, "+=") || span_take(rest, ".=") || span_take(rest, "&=") ||
        span_take(rest, "<<")) {
        return CODE_APPEND;
    }
    if (span_take(rest, "=>") || span_take(rest, "==") || span_take(rest, "...") ||
        span_take(rest, "&&") || span_take(rest, "*=")) {
        return CODE_MARK;
    }
    if (span_take(rest, "||")) {
        return CODE_JOIN;
    }
    if (span_take(rest, ":=") || span_take(rest, "=")) {
        return CODE_ASSIGN;
    }
    const char mark = *rest->at++;
    if (is_one_of(mark, "([{")) {
        cursor->depth++;
        return CODE_OPEN;
    }
    if (is_one_of(mark, ")]}")) {
        cursor->depth -= cursor->depth > 0;
        return CODE_CLOSE;
    }
    if (mark == ';' && cursor->depth == 0) {
        return CODE_END;
    }
    return mark == ',' ? CODE_COMMA : is_one_of(mark, "+.&") ? CODE_JOIN : CODE_MARK;
}

/* A statement goes on past a line's end inside brackets, and before or after an operator. */
static bool goes_on(const CodeCursor *cursor)
{
    const CodeTokenKind last = cursor->last.kind;
    const char next = span_peek(cursor->rest, 0);
    return cursor->depth > 0 || last == CODE_END || last == CODE_JOIN || last == CODE_ASSIGN ||
           last == CODE_APPEND || last == CODE_COMMA || is_one_of(next, "+.&") ||
           (last == CODE_STRING && next == '"') || (last == CODE_WORD && next == '{');
}

CodeToken code_take(CodeCursor *cursor)
{
    TextSpan *rest = &cursor->rest;
    const bool line_has_ended = skip_space(rest);
    CodeToken token = {CODE_END, *rest};
    if (span_is_empty(*rest) || (line_has_ended && !goes_on(cursor))) {
        token.kind = CODE_END;
    } else if (take_string(rest)) {
        token.kind = CODE_STRING;
    } else if (span_take(rest, "#")) {
        span_take_digits(rest, span_take(rest, "$") ? 16 : 10, SIZE_MAX);
        token.kind = CODE_CHARACTER;
    } else if (take_number(rest)) {
        token.kind = CODE_NUMBER;
    } else if (is_name_character(*rest->at) && !span_starts_with(*rest, "\u2026")) {
        skip_word(rest);
        token.kind = CODE_WORD;
    } else {
        token.kind = span_take(rest, "\u2026") ? CODE_MARK : take_punctuation(cursor);
    }
    token.text.end = rest->at;
    if (token.kind == CODE_WORD) {
        skip_size(token.text, rest);
    }
    cursor->last = token;
    return token;
}

CodeToken code_peek(CodeCursor cursor)
{
    return code_take(&cursor);
}

TextSpan code_take_line(TextSpan *rest)
{
    TextSpan near = {rest->at, rest->at + min_size(span_length(*rest), LONGEST_LINE)};
    const TextSpan line = span_take_line(&near);
    if (span_length(line) == LONGEST_LINE) {
        return (TextSpan){rest->at, rest->at};
    }
    rest->at = near.at;
    return span_trim(line);
}

TextSpan code_last_name(TextSpan word)
{
    TextSpan name = {word.end, word.end};
    while (name.at > word.at && !is_one_of(name.at[-1], ".>:")) {
        name.at--;
    }
    return name;
}
