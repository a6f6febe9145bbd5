#ifndef PLATEN_GOLDEN_COMPARE_H
#define PLATEN_GOLDEN_COMPARE_H

#include "golden/side.h"
#include "output/format.h"

enum {
    NO_ROW = -1
};

/* Rows of the two sides' `dots` that belong beside each other. One may be NO_ROW. */
typedef struct RowPair {
    int old, new;
} RowPair;

typedef struct Comparison {
    bool same; /* The rest is filled in only if this is false. */
    bool same_dots;
    Side old, new;
    Alignment lines;
    RowPair *rows; /* Every row of both sides, in order. */
    int row_count;
} Comparison;

/* Two receipts are the same if, apart from what the rules mask, they have the same dots, cuts and
 * drawer pulses. If either is only a picture, the dots decide. The comparison borrows the receipts.
 * It fails only when memory runs out; free it also then. */
bool compare_receipts(Comparison *comparison, const PlatenReceipt *old, const PlatenReceipt *new,
                      const IgnoreRule *rules, PlatenError *error);
void comparison_free(Comparison *comparison);

/* Appends what changed, in at least one line of printable text. */
void comparison_explain(const Comparison *comparison, Buffer *words);
/* Writes a colour PNG: the old receipt at the left, the new at the right, and rows aligned. */
bool comparison_draw(const Comparison *comparison, Sink sink, PlatenError *error);

#endif
