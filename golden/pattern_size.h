#ifndef PLATEN_GOLDEN_PATTERN_SIZE_H
#define PLATEN_GOLDEN_PATTERN_SIZE_H

/* regcomp writes every repeat out, and its time grows faster than the result: ((a{99}){99}){99}
 * takes all the memory there is. This follows an expression to refuse such ones first. */

#include "base/error.h"

enum {
    PATTERN_MAX_DEPTH = 16
};

/* `{0}` is empty. */
typedef struct PatternSize {
    long parts;                     /* So far, with the repeats written out. */
    long last_start;                /* The parts before the last atom or group. */
    long starts[PATTERN_MAX_DEPTH]; /* Likewise for each open group. */
    int depth;
} PatternSize;

/* Counts the atom, bracket or repeat that `text` starts with. False at the limit. */
bool pattern_size_add(PatternSize *size, const char *text, PlatenError *error);

#endif
