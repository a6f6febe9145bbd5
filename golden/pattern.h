#ifndef PLATEN_GOLDEN_PATTERN_H
#define PLATEN_GOLDEN_PATTERN_H

#include "base/buffer.h"

typedef struct PosixPattern {
    Buffer text; /* For the caller to free, also after a failure. */
    bool any_case;
} PosixPattern;

/* Rewrites the notation that people know from Python and JavaScript as a POSIX extended
 * expression. What has no equal there is refused, since regcomp would take it for something else.
 */
bool pattern_to_posix(const char *pattern, PosixPattern *posix, PlatenError *error);

#endif
