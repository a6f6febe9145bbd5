#include "formats/input/span.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/array.h"
#include "base/buffer.h"
#include "base/numbers.h"
#include "base/utf8.h"

enum {
    EXCERPT_BYTES = 32
};

bool is_one_of(char character, const char *set)
{
    for (; *set != '\0'; set++) {
        if (*set == character) {
            return true;
        }
    }
    return false;
}

TextSpan span_of(const char *text)
{
    return (TextSpan){text, text + strlen(text)};
}

bool span_equals(TextSpan span, const char *text)
{
    return span_take(&span, text) && span_is_empty(span);
}

bool span_equals_any_case(TextSpan span, const char *text)
{
    return span_length(span) == strlen(text) && strncasecmp(span.at, text, span_length(span)) == 0;
}

bool span_starts_with(TextSpan span, const char *text)
{
    return span_take(&span, text);
}

const char *span_find(TextSpan span, const char *text)
{
    while ((span.at = memchr(span.at, text[0], span_length(span))) != NULL) {
        if (span_starts_with(span, text)) {
            return span.at;
        }
        span.at++;
    }
    return NULL;
}

bool span_has_one_of(TextSpan span, const char *set)
{
    for (; *set != '\0'; set++) {
        if (memchr(span.at, *set, span_length(span)) != NULL) {
            return true;
        }
    }
    return false;
}

size_t span_starts_with_one_of(TextSpan span, const char *words)
{
    size_t longest = 0;
    const int first = span_peek(span, 0) | 0x20;
    while (*words != '\0') {
        const size_t length = strcspn(words, " ");
        if ((*words | 0x20) == first && length > longest && length <= span_length(span) &&
            strncasecmp(span.at, words, length) == 0) {
            longest = length;
        }
        words += length + (words[length] == ' ');
    }
    return longest;
}

bool span_is_one_of(TextSpan span, const char *words)
{
    return !span_is_empty(span) && span_starts_with_one_of(span, words) == span_length(span);
}

bool span_holds_one_of(TextSpan span, const char *words)
{
    bool may_start[UINT8_MAX + 1] = {0};
    for (const char *at = words; *at != '\0'; at++) {
        may_start[(uint8_t)*at | 0x20] |= at == words || at[-1] == ' ';
    }
    for (; !span_is_empty(span); span.at++) {
        if (may_start[(uint8_t)*span.at | 0x20] && span_starts_with_one_of(span, words) > 0) {
            return true;
        }
    }
    return false;
}

static bool continues_character(char byte)
{
    return (byte & 0xC0) == 0x80;
}

size_t span_count_characters(TextSpan span)
{
    size_t count = 0;
    for (; span.at < span.end; span.at++) {
        count += !continues_character(*span.at);
    }
    return count;
}

bool span_to_number(TextSpan span, unsigned radix, size_t most_digits, int64_t *value)
{
    if (span_is_empty(span) || span_length(span) > min_size(most_digits, 15)) {
        return false;
    }
    *value = 0;
    for (; span.at < span.end; span.at++) {
        if (digit_value(*span.at) >= radix) {
            return false;
        }
        *value = *value * radix + digit_value(*span.at);
    }
    return true;
}

bool span_take(TextSpan *span, const char *text)
{
    const char *at = span->at;
    for (; *text != '\0'; text++, at++) {
        if (at == span->end || *at != *text) {
            return false;
        }
    }
    span->at = at;
    return true;
}

TextSpan span_take_line(TextSpan *span)
{
    const char *feed = memchr(span->at, '\n', span_length(*span));
    const TextSpan line = {span->at, feed != NULL ? feed : span->end};
    span->at = feed != NULL ? feed + 1 : span->end;
    return line;
}

/* The bytes of the blank that comes next, or 0. */
static size_t blank_length(TextSpan span)
{
    /* No-break, narrow no-break, zero-width, ideographic, and a stray byte-order mark. */
    static const char odd_spaces[][4] = {"\u00a0", "\u202f", "\u200b", "\u3000", "\ufeff"};
    const char first = span_peek(span, 0);
    if ((first & 0x80) == 0) {
        return first == ' ' || first == '\t' || first == '\f';
    }
    for (size_t index = 0; index < ARRAY_LENGTH(odd_spaces); index++) {
        if (span_starts_with(span, odd_spaces[index])) {
            return strlen(odd_spaces[index]);
        }
    }
    return 0;
}

TextSpan span_take_word(TextSpan *span, const char *stops)
{
    const char *start = span->at;
    for (; span->at < span->end; span->at++) {
        const char next = *span->at;
        if (!is_digit(next) && !is_letter(next) &&
            (next == '\n' || blank_length(*span) > 0 || is_one_of(next, stops))) {
            break;
        }
    }
    return (TextSpan){start, span->at};
}

TextSpan span_take_digits(TextSpan *span, unsigned radix, size_t most_digits)
{
    const char *start = span->at;
    for (; most_digits > 0 && digit_value(span_peek(*span, 0)) < radix; most_digits--) {
        span->at++;
    }
    return (TextSpan){start, span->at};
}

size_t span_skip_blanks(TextSpan *span)
{
    size_t count = 0;
    for (size_t length = blank_length(*span); length > 0; length = blank_length(*span)) {
        span->at += length;
        count++;
    }
    return count;
}

void span_skip_comments(TextSpan *span)
{
    for (;;) {
        span_skip_blanks(span);
        if (is_one_of(span_peek(*span, 0), "\n#") || span_starts_with(*span, "//")) {
            span_take_line(span);
        } else if (span_take(span, "/*")) {
            const char *close = span_find(*span, "*/");
            span->at = close != NULL ? close + 2 : span->end;
        } else {
            return;
        }
    }
}

TextSpan span_trim(TextSpan span)
{
    do {
        span_skip_blanks(&span);
    } while (span_take(&span, "\n"));
    while (!span_is_empty(span) && is_one_of(span.end[-1], " \t\f\n")) {
        span.end--;
    }
    return span;
}

size_t line_number(const char *text, const char *place)
{
    size_t line = 1;
    for (; text < place; text++) {
        line += *text == '\n';
    }
    return line;
}

size_t column_number(const char *text, const char *place)
{
    const char *start = place;
    while (start > text && start[-1] != '\n') {
        start--;
    }
    return span_count_characters((TextSpan){start, place}) + 1;
}

Excerpt span_excerpt(TextSpan span)
{
    size_t length = min_size(span_length(span), EXCERPT_BYTES);
    while (length > EXCERPT_BYTES - 3 && continues_character(span_peek(span, length))) {
        length--;
    }
    Excerpt excerpt;
    char printable[sizeof excerpt.text - (sizeof "..." - 1)];
    utf8_copy_printable(printable, sizeof printable, span.at, length);
    snprintf(excerpt.text, sizeof excerpt.text, "%s%s", printable,
             length < span_length(span) ? "..." : "");
    return excerpt;
}
