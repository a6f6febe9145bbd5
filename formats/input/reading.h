#ifndef PLATEN_FORMATS_INPUT_READING_H
#define PLATEN_FORMATS_INPUT_READING_H

/* A reading is one attempt to take a text as one form. It goes on past a fault, because only what
 * the rest decodes to can tell a damaged dump from a text that is no dump at all. */

#include "base/buffer.h"
#include "formats/input/span.h"

/* How far the look of the text alone shows that it is this form. */
typedef enum Likeness {
    LIKENESS_NONE,
    LIKENESS_FAINT,   /* It could be prices: "27,64". */
    LIKENESS_WEAK,    /* It could be a word: "HULK". */
    LIKENESS_FAIR,    /* It could be a serial number. */
    LIKENESS_STRONG,  /* Nobody prints this. */
    LIKENESS_CERTAIN, /* Nobody prints this, even with faults in it. */
    LIKENESS_DECLARED /* It needs no commands to be a job. */
} Likeness;

typedef struct Reading {
    const char *text; /* The start of the file, from which lines count. */
    bool is_asked_for;
    Buffer bytes;
    const char *description; /* Such as "an xxd dump". */
    Likeness likeness;
    size_t faults;
    const char *fault_place; /* Of the first fault. NULL if its message has the place. */
    PlatenError fault;
} Reading;

typedef void Reader(TextSpan text, Reading *reading);

Reader read_listing, read_any_dump, read_numbers, read_hex, read_string, read_tags, read_url,
    read_base64;
/* Parts of those: rows with offsets, statements, and hex that leaves the description as it is. */
Reader read_dump, read_code, read_hex_digits;
/* A number from -128 to 255 in any language's spelling. A leading 0 means octal, unless
 * `is_padded`. */
bool parse_byte(TextSpan word, bool is_padded, uint8_t *byte);
/* Whether a first line cannot be a mistyped line of a listing. */
bool may_head_listing(TextSpan line);

/* Counts a fault, and keeps its message if none comes before it in the text. */
PRINTF_LIKE(3, 4) void reading_fault(Reading *reading, const char *place, const char *format, ...);
/* Records the fault, and gives true, if the text goes on as a console's "... 52 more bytes". */
bool reading_finds_ellipsis(Reading *reading, TextSpan rest);
/* False once there are so many faults that more would tell nothing. */
bool reading_goes_on(const Reading *reading);
/* Whether the text is a job in this form, whole or damaged. */
bool reading_is_job(const Reading *reading);

/* The commands that the bytes open with, less the stray bytes among them. Chance seldom gives 1. */
int command_score(const Buffer *bytes);
/* Whether the bytes are nothing but whole commands of ESC and GS, none with data. */
bool is_only_commands(const Buffer *bytes);
/* Whether a command of two or more bytes stands anywhere before thousands of stray escapes. */
bool holds_command(const Buffer *bytes);

/* False, with an error that names the kind of file, if the bytes are a document, a picture or an
 * archive. A printer would print pages of noise from them. */
bool require_not_foreign(const Buffer *bytes, PlatenError *error);

/* Reads one character of a literal, or one backslash escape of C, Python, Java, JavaScript, JSON,
 * PHP or C#, and appends its byte. As in those languages' byte strings, U+00E9 is 0xE9. */
void read_literal_character(TextSpan *rest, Reading *reading);

#endif
