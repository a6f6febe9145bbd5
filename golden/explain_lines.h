#ifndef PLATEN_GOLDEN_EXPLAIN_LINES_H
#define PLATEN_GOLDEN_EXPLAIN_LINES_H

#include "golden/compare.h"

/* Appends what happened to each line, and to the paper below the last. Both sides need a record. */
void explain_lines(const Comparison *comparison, Buffer *words);

/* Appends some of a side's text, cut short if it is very long. */
void explain_append_words(Buffer *words, const Side *side, Span span);

#endif
