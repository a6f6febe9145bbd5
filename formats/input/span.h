#ifndef PLATEN_FORMATS_INPUT_SPAN_H
#define PLATEN_FORMATS_INPUT_SPAN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/bytes.h"

/* A stretch of someone else's text. Reading from it moves `at`. */
typedef struct TextSpan {
    const char *at;
    const char *end;
} TextSpan;

static inline size_t span_length(TextSpan span)
{
    return (size_t)(span.end - span.at);
}

static inline bool span_is_empty(TextSpan span)
{
    return span.at == span.end;
}

/* The character `ahead` places on, or NUL past the end. */
static inline char span_peek(TextSpan span, size_t ahead)
{
    if (ahead >= span_length(span)) {
        return '\0';
    }
    return span.at[ahead];
}

/* These know only ASCII, whatever the locale. */
static inline bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

static inline bool is_letter(char character)
{
    return (character | 0x20) >= 'a' && (character | 0x20) <= 'z';
}

/* Never true of NUL. */
bool is_one_of(char character, const char *set);

TextSpan span_of(const char *text);
bool span_equals(TextSpan span, const char *text);
bool span_equals_any_case(TextSpan span, const char *text);
bool span_starts_with(TextSpan span, const char *text);
/* Where `text` first stands, or NULL. */
const char *span_find(TextSpan span, const char *text);
bool span_has_one_of(TextSpan span, const char *set);
/* `words` has spaces between them, and these three ignore case. The first gives the length of the
 * longest that fits, or 0. */
size_t span_starts_with_one_of(TextSpan span, const char *words);
bool span_is_one_of(TextSpan span, const char *words);
bool span_holds_one_of(TextSpan span, const char *words);
/* Not bytes: a UTF-8 sequence counts once. */
size_t span_count_characters(TextSpan span);
/* Whether the whole span is one to `most_digits` digits. At most 15 of them fit. */
bool span_to_number(TextSpan span, unsigned radix, size_t most_digits, int64_t *value);

/* Moves past `text` if it comes next. */
bool span_take(TextSpan *span, const char *text);
/* Moves past the next line and returns it, without its LF. */
TextSpan span_take_line(TextSpan *span);
/* Moves past all that comes before a blank, an LF or one of `stops`, and returns it. */
TextSpan span_take_word(TextSpan *span, const char *stops);
TextSpan span_take_digits(TextSpan *span, unsigned radix, size_t most_digits);
/* Blanks are spaces and tabs, and the odd spaces that come with text pasted from a page. Returns
 * how many were passed. */
size_t span_skip_blanks(TextSpan *span);
/* Also skips line ends, and comments in the styles of shells and of C. */
void span_skip_comments(TextSpan *span);
TextSpan span_trim(TextSpan span);

/* Both count from 1. */
size_t line_number(const char *text, const char *place);
size_t column_number(const char *text, const char *place);

/* The start of a span, made safe to put in a message. */
typedef struct Excerpt {
    char text[160];
} Excerpt;

Excerpt span_excerpt(TextSpan span);

#endif
