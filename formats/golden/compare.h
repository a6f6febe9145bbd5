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
    bool has_unproven_symbol; /* One was put down to its encoder, with no record to prove that. */
    Side old, new;
    Alignment lines;
    RowPair *rows; /* Every row of both sides, in order. */
    int row_count;
};

static inline int count_bits(uint32_t word)
{
    word -= word >> 1 & 0x55555555;
    word = (word & 0x33333333) + (word >> 2 & 0x33333333);
    return (int)(((word + (word >> 4)) & 0x0F0F0F0F) * 0x01010101 >> 24);
}

bool same_dots(const Bitmap *old, const Bitmap *new);
/* An error if they are the same, and there is nothing to draw. */
bool require_difference(const PlatenComparison *comparison, PlatenError *error);

/* How many rows two pictures have in common, in order. False when memory runs out. */
bool rows_shared(const Bitmap *old, const Bitmap *new, size_t *count);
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
bool mask_ignored(PlatenComparison *comparison, const PlatenIgnore *rules);

/* Marks two paired codes as ignored if only their encoders can have made them differ. */
void excuse_other_encoder(PlatenComparison *comparison, Piece *old, Piece *new);
/* What follows the encoder's name in an item's `encoding`; NULL if it has none. */
const char *encoding_settings(const PlatenItem *item);

/* Fills or erases each ignored area, where it lies on this receipt. */
void areas_paint(const PlatenIgnore *rules, const PlatenReceipt *receipt,
                 void (*paint)(Bitmap *bitmap, Rect rect), Bitmap *bitmap);
/* An error if an area misses both papers, or if the areas cover both. */
bool areas_require_fit(const PlatenIgnore *rules, const PlatenReceipt *old,
                       const PlatenReceipt *new, PlatenError *error);
/* Appends a line for each rectangle in which images, or bare pictures, differ. */
void areas_explain(const PlatenComparison *comparison, Buffer *words);

/* Cuts and drawer pulses: what a golden guards beside its dots. Both sides need a record. */

/* The same cuts in the same places, and the same pulses. When a pulse came leaves no mark on the
 * paper, and is not compared. */
bool events_are_same(const Side *old, const Side *new);

/* Appends a line for each cut or pulse that is lost, new or changed. */
void events_explain(const Side *old, const Side *new, Buffer *words);
/* Appends a line for the first cut that falls elsewhere. */
void events_explain_places(const Side *old, const Side *new, Buffer *words);

/* Appends how their profiles and faces differ. Both need a record. */
void explain_printer(const PlatenReceipt *old, const PlatenReceipt *new, Buffer *words);
/* Whether the same characters have other dots in the two. */
bool glyphs_differ(const PlatenReceipt *old, const PlatenReceipt *new);

/* What has changed that is told once, and not for each line. */
typedef struct LineCauses {
    bool image, glyph;
} LineCauses;

/* Appends what happened to each line, and to the paper below the last. Both sides need a record. */
LineCauses explain_lines(const PlatenComparison *comparison, Buffer *words);

/* Appends some of a side's text, cut short if it is very long. */
void explain_append_words(Buffer *words, const Side *side, Slice span);

#endif
