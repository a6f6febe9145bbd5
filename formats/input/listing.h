#ifndef PLATEN_FORMATS_INPUT_LISTING_H
#define PLATEN_FORMATS_INPUT_LISTING_H

/* A listing is a job written in the manuals' notation. docs/inputs.md has the whole syntax.
 *
 *     ESC a 1 "Total" LF             # names, bytes as 27 or 0x1b, text with \x1b \n \" \\
 *     ESC $ w300  ESC \ w-50         # two bytes, low first; d300 is four
 *     cp1252"Café" utf8"€"           # text beyond ASCII says how to encode it
 *     GS ( k w[ 49 80 48 "data" ]    # w[ ] counts its bytes into a w; also b[ ] and d[ ]
 *     <ff00 ff00> 0*72 "-"*48        # hex data, and repeats */

#include "base/buffer.h"
#include "platen.h"

/* A trace's first line is this comment, a space and the version. */
#define LISTING_HEADING "# Platen listing"

enum {
    LISTING_VERSION = 1
};

/* Appends the bytes that UTF-8 text with LF line ends stands for. A mistake's message starts with
 * "line 3, column 7: ". */
bool listing_assemble(const char *text, size_t length, Buffer *bytes, PlatenError *error);

#endif
