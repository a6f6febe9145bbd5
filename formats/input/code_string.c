/* One string of pasted code, and the traps that its language sets in it. */
#include <stdio.h>
#include <string.h>

#include "base/numbers.h"
#include "formats/input/code.h"

typedef struct StringStyle {
    char quote;
    bool is_bytes, is_raw, is_shell, is_echoed;
    bool fills_braces, fills_dollars, may_fill;
} StringStyle;

void code_refuse(CodeStrings *strings, const char *place, const char *format, ...)
{
    if (strings->reading->faults > 0 && strings->reading->fault_place <= place) {
        return;
    }
    char cause[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    const CodeLanguage *language = strings->language;
    const size_t faults = strings->reading->faults;
    if (strchr(format, ';') != NULL) { /* A trap, with its own cure. */
        reading_fault(strings->reading, place, "%s", cause);
    } else if (language->name[0] != '\0') {
        reading_fault(strings->reading, place,
                      "%s; dump the bytes that are sent, in %s with `%s`, and give that output, or "
                      "let the program print to `platen serve`",
                      cause, language->name, language->dump);
    } else {
        reading_fault(strings->reading, place,
                      "%s; give the bytes that the program sends, in a file or as hex, or let it "
                      "print to `platen serve`",
                      cause);
    }
    strings->reading->faults = max_size(faults, 1);
}

/* A name that is plainly one, since the dots of a picture spell "$a" often enough. */
static bool starts_variable(TextSpan rest, char before)
{
    const bool is_braced = span_take(&rest, "${") || span_take(&rest, "#{");
    if (!is_braced && !(is_one_of(before, " :\"") && span_take(&rest, "$"))) {
        return false;
    }
    size_t letters = 0;
    while (span_peek(rest, letters) >= 'a' && span_peek(rest, letters) <= 'z') {
        letters++;
    }
    return letters >= 3 || (is_braced && letters > 0 && span_peek(rest, letters) == '}');
}

static bool starts_placeholder(const StringStyle *style, TextSpan rest)
{
    const char next = span_peek(rest, 1);
    if (*rest.at == '$' && style->fills_dollars) {
        return is_letter(next) || is_one_of(next, "_{(") || (style->is_shell && is_digit(next));
    }
    return (*rest.at == '{' && style->fills_braces) ||
           (style->quote == '`' && span_starts_with(rest, "${")) ||
           (*rest.at == '`' && style->is_shell && style->fills_dollars) ||
           (style->may_fill && starts_variable(rest, rest.at[-1]));
}

static void check_hex(CodeStrings *strings, TextSpan *rest)
{
    TextSpan ahead = {rest->at + 2, rest->end};
    const TextSpan digits = span_take_digits(&ahead, 16, 4);
    if (span_length(digits) == 4 && span_starts_with(digits, "00")) {
        const unsigned value = digit_value(digits.at[2]) << 4 | digit_value(digits.at[3]);
        buffer_append_byte(&strings->reading->bytes, (uint8_t)value);
        *rest = ahead;
    } else if (span_length(digits) > 2) {
        code_refuse(
            strings, rest->at,
            "in %s, \\x takes all the hex digits after it, so \\x%.*s is one character and "
            "the printer never gets the byte 0x%.2s; end the string after \\x%.2s, and go on "
            "in another",
            strings->language->name, (int)span_length(digits), digits.at, digits.at, digits.at);
    }
}

static void check_octal(CodeStrings *strings, const StringStyle *style, TextSpan *rest)
{
    TextSpan ahead = {rest->at + 1, rest->end};
    const TextSpan digits = span_take_digits(&ahead, 8, style->is_echoed ? 4 : 3);
    /* C# reads a zero byte and a digit there. It can look like Java, where octal has three digits.
     */
    const bool may_be_zero = strings->may_lack_octal && *digits.at == '0' &&
                             (strings->language->name[0] == '\0' || span_length(digits) == 2);
    int64_t value = 0;
    if (style->is_echoed && *digits.at == '0' && span_to_number(digits, 8, 4, &value)) {
        buffer_append_byte(&strings->reading->bytes, (uint8_t)value);
        *rest = ahead;
    } else if (!span_equals(digits, "0") &&
               (style->is_echoed || may_be_zero || (strings->language->traits & NO_OCTAL) != 0)) {
        code_refuse(strings, rest->at,
                    "\\%.*s is one byte in octal to some languages, but not to C#, Kotlin, Lua or "
                    "echo; write each byte as \\u0001 or \\x01, in a string of its own",
                    (int)span_length(digits), digits.at);
    }
}

/* May read the escape, where it differs from the common one. */
static void check_escape(CodeStrings *strings, const StringStyle *style, TextSpan *rest)
{
    const unsigned traits = strings->language->traits;
    if ((traits & IS_SHELL) != 0 && style->quote == '"' && span_starts_with(*rest, "\\\\")) {
        rest->at++; /* The shell takes one backslash, and its command the other. */
        if (span_starts_with(*rest, "\\\\")) {
            code_refuse(strings, rest->at, "these backslashes are read twice");
        }
    }
    const char letter = span_peek(*rest, 1);
    /* Of the languages that have \e, only the shell and C take it in single quotes. */
    if (style->is_raw || (letter == 'e' && style->quote == '\'' && span_peek(*rest, 2) != '\'' &&
                          strings->language->name[0] == '\0')) {
        code_refuse(
            strings, rest->at,
            "in these quotes a backslash is no escape, so the printer gets the characters "
            "%s and prints them; %s",
            span_excerpt((TextSpan){rest->at, rest->at + min_size(span_length(*rest), 4)}).text,
            (traits & NO_ESCAPES) != 0 ? "write a byte as Chr(27)"
                                       : "put the string in plain double quotes");
    } else if (letter == 'x' && (traits & GREEDY_HEX) != 0 && !style->is_bytes) {
        check_hex(strings, rest);
    } else if (digit_value(letter) < 8) {
        check_octal(strings, style, rest);
    } else if (strcmp(strings->language->name, "PHP") == 0 && is_one_of(letter, "abu'@") &&
               span_peek(*rest, 2) != '{') {
        code_refuse(strings, rest->at, "PHP has no escape \\%c, and sends it as it is; write \\x1b",
                    letter);
    } else if (letter == 'e' &&
               span_is_one_of(span_of(strings->language->name), "Python JavaScript")) {
        code_refuse(strings, rest->at, "%s has no escape \\e; write \\x1b",
                    strings->language->name);
    }
}

static StringStyle take_style(const CodeLanguage *language, TextSpan *token, bool is_echoed)
{
    const TextSpan prefix = span_take_word(token, "\"'`");
    const char quote = *token->at;
    const bool is_shell = (language->traits & IS_SHELL) != 0;
    return (StringStyle){
        .quote = quote,
        .is_bytes = span_has_one_of(prefix, "bB"),
        .is_raw = span_has_one_of(prefix, (language->traits & ENDS_AT_NUL) != 0 ? "R" : "rR@") ||
                  (language->traits & NO_ESCAPES) != 0 ||
                  (quote == '\'' && (language->traits & RAW_SINGLE_QUOTES) != 0) ||
                  (quote == '`' && (language->traits & SOURCE_IS_UTF8) != 0),
        .is_shell = is_shell,
        .may_fill = span_is_empty(prefix) && (quote == '"' || language->name[0] == '\0'),
        .is_echoed = is_echoed && span_is_empty(prefix),
        .fills_braces = span_has_one_of(prefix, is_shell ? "" : "fF$"),
        .fills_dollars = quote == '"' && (language->traits & INTERPOLATES) != 0};
}

static void read_character(CodeStrings *strings, const StringStyle *style, TextSpan *rest)
{
    const char *place = rest->at;
    if (starts_placeholder(style, *rest)) {
        code_refuse(strings, place, "'%s' begins with a placeholder, whose value is unknown",
                    span_excerpt(*rest).text);
    }
    const Buffer *bytes = &strings->reading->bytes;
    const size_t before = bytes->length;
    if (*place == '\\') {
        check_escape(strings, style, rest);
    }
    if (bytes->length == before) {
        read_literal_character(rest, strings->reading);
    }
    if (bytes->length > before && bytes->data[before] >= 0x80 && !style->is_bytes) {
        strings->first_high = strings->first_high != NULL ? strings->first_high : place;
        if (strings->first_wide == NULL && (*place != '\\' || is_one_of(place[1], "uU"))) {
            strings->first_wide = place;
        }
    }
}

void code_read_string(CodeStrings *strings, TextSpan token, bool is_echoed)
{
    const char *start = token.at;
    const StringStyle style = take_style(strings->language, &token, is_echoed);
    strings->has_text |= !style.is_bytes;
    const bool is_triple = span_peek(token, 1) == style.quote && span_peek(token, 2) == style.quote;
    char quote[4] = {0};
    memset(quote, style.quote, is_triple ? 3 : 1);
    span_take(&token, quote);
    while (!span_take(&token, quote) && reading_goes_on(strings->reading)) {
        if (span_is_empty(token)) {
            code_refuse(strings, start,
                        "the string has no closing quote, so it may have been shortened; copy all "
                        "of it, on one line");
            return;
        }
        read_character(strings, &style, &token);
    }
}
