#ifndef PLATEN_FORMATS_GOLDEN_SIDE_H
#define PLATEN_FORMATS_GOLDEN_SIDE_H

/* One of the two receipts of a comparison, taken apart into lines and their pieces. */

#include "emulator/paper/receipt.h"
#include "formats/golden/align.h"
#include "formats/golden/ignore.h"

/* A character, an image, a barcode or symbol, or a whole stretch of ignored text. */
typedef struct Piece {
    const PlatenItem *item; /* Of a stretch, the first. */
    Rect rect;
    Slice words;      /* In the side's `text`. */
    uint64_t content; /* A key for what it says; the same for all ignored text. */
    uint64_t styles;  /* Ignored text only: a key for its styles, in their order. */
    bool ignored;
    bool is_space;
} Piece;

typedef struct TextLine {
    Slice pieces; /* In reading order. */
    Slice words;
    Rect rect;
} TextLine;

typedef struct Side {
    const PlatenReceipt *receipt;
    Buffer text; /* Each line of the transcript, with no indent and a NUL after it. */
    Piece *pieces;
    size_t piece_count, piece_capacity;
    TextLine *lines;     /* Those with more than spaces, in reading order. */
    uint64_t *line_keys; /* Spaces, styles and places are left out of these. */
    size_t line_count;
    Bitmap dots;       /* What is compared: a copy of the receipt's, for mask.c to change. */
    Bitmap masks;      /* What is ignored, where it lies on the receipt. */
    int *rows_removed; /* Above each row of the receipt, and its end. NULL if there are none. */
} Side;

/* Takes the receipt apart, and copies its dots onto paper `width` wide. Only a rule's failure sets
 * the error; any other is a lack of memory. Free the side also then. */
bool side_build(Side *side, const PlatenReceipt *receipt, const PlatenIgnore *rules, int width,
                PlatenError *error);
void side_free(Side *side);

uint64_t text_style_key(const PlatenTextStyle *style);

/* Where a row of the receipt is in `dots`. */
int side_row(const Side *side, int receipt_y);

static inline Piece *line_piece(const Side *side, const TextLine *line, size_t index)
{
    return &side->pieces[line->pieces.first + index];
}

/* A stretch along a line. Distances grow in the direction of reading. */
typedef struct Extent {
    int start, length;
} Extent;

Extent extent_of(Rect rect, int rotation);
/* The rectangle, moved and resized along its line. */
Rect extent_apply(Rect rect, int rotation, Extent extent);

#endif
