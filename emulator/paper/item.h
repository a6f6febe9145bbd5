#ifndef PLATEN_EMULATOR_PAPER_ITEM_H
#define PLATEN_EMULATOR_PAPER_ITEM_H

#include "platen.h"
#include "render/bitmap.h"

/* Bytes of the job, counted from power-on. */
typedef struct Span {
    size_t offset, length;
} Span;

/* Owns each entry's `data`, behind which lies its `encoding`. `{0}` is empty. */
typedef struct ItemList {
    PlatenItem *entries;
    size_t count;
    size_t capacity;
} ItemList;

/* Adds a copy of the item and of its data. False when memory runs out. */
bool item_list_add(ItemList *list, const PlatenItem *item);
/* Adds the item itself, leaving it with no data. False, with both unchanged, out of memory. */
bool item_list_move(ItemList *list, PlatenItem *item);
/* Frees the entries from `count` on, and keeps the room. */
void item_list_truncate(ItemList *list, size_t count);
void item_list_free(ItemList *list);

static inline Rect item_rect(const PlatenItem *item)
{
    return (Rect){item->x, item->y, item->width, item->height};
}

static inline bool text_styles_equal(const PlatenTextStyle *a, const PlatenTextStyle *b)
{
    return a->font == b->font && a->width_factor == b->width_factor &&
           a->height_factor == b->height_factor && a->underline_dots == b->underline_dots &&
           a->emphasis == b->emphasis && a->reverse == b->reverse && a->sideways == b->sideways &&
           a->user_defined == b->user_defined && a->red == b->red;
}

void item_set_rect(PlatenItem *item, Rect rect);
/* The place of `count` characters of a text item, from character `first` in reading order. */
Rect item_cells(const PlatenItem *item, int first, int count);

#endif
