#ifndef PLATEN_INPUT_ESCAPE_H
#define PLATEN_INPUT_ESCAPE_H

#include "input/reading.h"

/* Reads one character of a literal, or one backslash escape of C, Python, Java, JavaScript, JSON,
 * PHP or C#, and appends its byte. As in those languages' byte strings, U+00E9 is 0xE9. */
void read_literal_character(Span *rest, Reading *reading);

#endif
