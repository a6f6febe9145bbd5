#ifndef PLATEN_EMULATOR_PAPER_PAPER_H
#define PLATEN_EMULATOR_PAPER_PAPER_H

#include "emulator/paper/item.h"
#include "emulator/paper/receipt.h"
#include "render/bitmap.h"

/* The paper that is still in the printer. y counts from its leading edge. */
typedef struct Paper {
    Bitmap dots; /* Only as long as the ink needs. */
    ItemList items;
    PlatenSheet *sheets; /* Those that have been cut off. */
    size_t sheet_count;
    size_t sheet_capacity;
    int head_half_dots; /* Half dots, so that odd feeds add up. */
    int length;         /* The farthest that the head or the ink has been. */
    int line;           /* The number of the next printed line. */
} Paper;

/* An empty strip, with `lead_dots` of it already past the head. */
Paper paper_start(int width, int lead_dots);
void paper_free(Paper *paper);

static inline int paper_head(const Paper *paper)
{
    return paper->head_half_dots / 2;
}

/* Where the sheet under the head begins. */
int paper_last_cut(const Paper *paper);
void paper_move(Paper *paper, int half_dots);

/* These give false when memory runs out. */

/* Adds the ink of `part` of the source, with the part's corner at (x, y). */
bool paper_draw(Paper *paper, int x, int y, const Bitmap *source, Rect part);
/* Turns a part upside down with its items, unless an item crosses its edge. The two bitmaps are
 * room to work in. */
bool paper_turn(Paper *paper, Rect part, Bitmap *cropped, Bitmap *turned);
/* Ends a sheet at `y`, unless that would make one of no length. */
bool paper_cut(Paper *paper, int y, PlatenCut cut);
/* Moves the cut sheets and their items into a receipt. With `uncut_too`, the rest follows if it
 * is inked, and the paper starts anew with `lead_dots`. */
bool paper_take(Paper *paper, bool uncut_too, int lead_dots, PlatenReceipt *receipt);

/* The first line whose items lie past `y`; the next line to print if there are none. */
int paper_line_after(const Paper *paper, int y);

#endif
