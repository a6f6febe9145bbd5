#ifndef PLATEN_FORMATS_INPUT_NOTATION_H
#define PLATEN_FORMATS_INPUT_NOTATION_H

/* The words of the manuals' notation, shared by what reads listings and what writes them. */

#include "base/bytes.h"
#include "emulator/state/command.h"
#include "formats/input/span.h"

/* "NUL" to "US", "SP" and "DEL". NULL for any other byte. */
const char *control_name(uint8_t byte);
bool control_find(TextSpan name, uint8_t *byte);

/* ESC, FS or GS: the next byte always belongs to the command's name. */
static inline bool is_escape(uint8_t byte)
{
    return byte == ESC || byte == FS || byte == GS;
}

/* The bytes that b, w and d stand for. 0 for any other letter. */
static inline size_t field_width(char letter)
{
    return letter == 'b' ? 1 : letter == 'w' ? 2 : letter == 'd' ? 4 : 0;
}

/* Whether some command's name goes on from these two bytes with a digit, as GS v 0 does. */
bool digit_may_follow(uint8_t first, uint8_t second);

/* The most bytes that repeats may make of a text, so that a short file cannot fill memory. */
static inline size_t expansion_limit(size_t text_length)
{
    const size_t allowance = (size_t)32 << 20;
    return text_length < (SIZE_MAX - allowance) / 64 ? allowance + 64 * text_length : SIZE_MAX;
}

#endif
