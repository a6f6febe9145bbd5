#ifndef PLATEN_EMULATOR_PAPER_PAGE_H
#define PLATEN_EMULATOR_PAPER_PAGE_H

#include "emulator/paper/item.h"
#include "render/bitmap.h"

/* The page buffer. The job writes in the *frame*: the area, seen so that text runs from left to
 * right. The buffer holds dots and items as they will lie on the paper. */
typedef struct Page {
    bool active;
    Rect area;
    Turn turn; /* From the frame to the paper. */
    int baseline_half_dots;
    bool baseline_moved;
    Bitmap dots; /* Down to the lowest edge of any area that was drawn in. */
    ItemList items;
    bool unprinted; /* Something was drawn since the last print. */
    Bitmap cropped, turned;
} Page;

/* At (0, 0). */
Rect page_frame(const Page *page);
/* Puts the baseline where a line of font A fits the frame's top. */
void page_home(Page *page);

/* These give false when memory runs out. */

/* Adds the ink of `part` of the source with its corner at (x, y) of the frame, clipped to it. */
bool page_draw(Page *page, int x, int y, const Bitmap *source, Rect part);
/* Takes an item that is placed in the frame, on the current baseline. */
bool page_add_item(Page *page, PlatenItem *item);
/* Copies the items in reading order, for a page `height` long that begins at `top` of the paper.
 * Numbers their lines from `line`, which it advances. */
bool page_copy_items(Page *page, int top, int height, int *line, ItemList *list);

/* Erases the current area, and takes what has no dots left out of the items. */
bool page_erase_area(Page *page);

bool page_area_holds_all(const Page *page);
/* Erases everything. */
void page_clear(Page *page);
void page_free(Page *page);

#endif
