#ifndef PLATEN_FORMATS_GOLDEN_COMPARE_H
#define PLATEN_FORMATS_GOLDEN_COMPARE_H

#include "formats/golden/side.h"
#include "formats/output/format.h"

enum {
    NO_ROW = -1
};

/* Rows of the two sides' `dots` that belong beside each other. One may be NO_ROW. */
typedef struct RowPair {
    int old, new;
} RowPair;

struct PlatenComparison {
    bool same; /* The rest is filled in only if this is false. */
    bool same_dots;
    Side old, new;
    Alignment lines;
    RowPair *rows; /* Every row of both sides, in order. */
    int row_count;
};

/* Fills the comparison's `rows`, from the dots alone. False when memory runs out. */
bool rows_align(PlatenComparison *comparison);

/* How many dots differ. NO_ROW counts as white. */
int rows_distance(const PlatenComparison *comparison, RowPair pair);
/* The eight dots from 8 * `index` on. */
uint8_t rows_byte(const Bitmap *dots, int y, size_t index);

/* Changes both sides' dots so that they are equal exactly if only ignored content has changed.
 *
 * An ignored piece becomes a black box, so that its place is still compared. Where its length has
 * changed, the new line is set again with the old length, but only those pieces move back that the
 * change can have pushed. The rows that an ignored symbol has gained or lost are taken out.
 * False when memory runs out. */
bool mask_ignored(PlatenComparison *comparison);

/* Cuts and drawer pulses: what a golden guards beside its dots. Both sides need a record. */

/* The same cuts in the same places, and the same pulses. When a pulse came leaves no mark on the
 * paper, and is not compared. */
bool events_are_same(const Side *old, const Side *new);

/* Appends a line for each cut or pulse that is lost, new or changed. */
void events_explain(const Side *old, const Side *new, Buffer *words);
/* Appends a line for the first cut that falls elsewhere. */
void events_explain_places(const Side *old, const Side *new, Buffer *words);

/* Appends what happened to each line, and to the paper below the last. Both sides need a record. */
void explain_lines(const PlatenComparison *comparison, Buffer *words);

/* Appends some of a side's text, cut short if it is very long. */
void explain_append_words(Buffer *words, const Side *side, Slice span);

#endif
