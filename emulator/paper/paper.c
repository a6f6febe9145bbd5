#include "emulator/paper/paper.h"

#include <stdlib.h>

#include "base/array.h"
#include "base/numbers.h"

Paper paper_start(int width, int lead_dots)
{
    return (Paper){.dots = {.width = width, .row_bytes = ((size_t)width + 7) / 8},
                   .head_half_dots = 2 * lead_dots,
                   .length = lead_dots};
}

void paper_free(Paper *paper)
{
    bitmap_free(&paper->dots);
    item_list_free(&paper->items);
    free(paper->sheets);
    *paper = (Paper){0};
}

int paper_last_cut(const Paper *paper)
{
    if (paper->sheet_count == 0) {
        return 0;
    }
    const PlatenSheet *last = &paper->sheets[paper->sheet_count - 1];
    return last->y + last->height;
}

void paper_move(Paper *paper, int half_dots)
{
    paper->head_half_dots += half_dots;
    paper->length = max_int(paper->length, paper_head(paper));
}

bool paper_draw(Paper *paper, int x, int y, const Bitmap *source, Rect part)
{
    const int bottom = y + part.height;
    if (bottom > paper->dots.height && !bitmap_set_height(&paper->dots, bottom)) {
        return false;
    }
    paper->length = max_int(paper->length, bottom);
    bitmap_draw(&paper->dots, x, y, source, part);
    return true;
}

bool paper_turn(Paper *paper, Rect part, Bitmap *cropped, Bitmap *turned)
{
    PlatenItem *items = paper->items.entries;
    bool is_whole = !rect_is_empty(part);
    for (size_t index = 0; index < paper->items.count; index++) {
        const Rect rect = item_rect(&items[index]);
        is_whole =
            is_whole && (rect_is_empty(rect_intersect(rect, part)) || rect_holds(part, rect));
    }
    if (!is_whole) {
        return true;
    }
    if (!bitmap_set_height(&paper->dots, max_int(paper->dots.height, part.y + part.height)) ||
        !bitmap_crop(cropped, &paper->dots, part) || !bitmap_turn(turned, cropped, TURN_HALF)) {
        return false;
    }
    bitmap_erase(&paper->dots, part);
    bitmap_draw(&paper->dots, part.x, part.y, turned, bitmap_bounds(turned));
    for (size_t index = 0; index < paper->items.count; index++) {
        PlatenItem *item = &items[index];
        if (rect_holds(part, item_rect(item))) {
            item->x = 2 * part.x + part.width - item->x - item->width;
            item->y = 2 * part.y + part.height - item->y - item->height;
            item->rotation = (item->rotation + 180) % 360;
        }
    }
    return true;
}

bool paper_cut(Paper *paper, int y, PlatenCut cut)
{
    const int top = paper_last_cut(paper);
    if (y <= top) {
        return true;
    }
    PlatenSheet *sheets =
        array_grow(paper->sheets, &paper->sheet_capacity, paper->sheet_count + 1, sizeof *sheets);
    if (sheets == NULL) {
        return false;
    }
    paper->sheets = sheets;
    sheets[paper->sheet_count++] = (PlatenSheet){.y = top, .height = y - top, .cut = cut};
    return true;
}

/* An item that the blade divides belongs to the sheet that has most of it. */
static int middle(const PlatenItem *item)
{
    return item->y + item->height / 2;
}

int paper_line_after(const Paper *paper, int y)
{
    int line = paper->line;
    for (size_t index = paper->items.count; index > 0; index--) {
        const PlatenItem *item = &paper->items.entries[index - 1];
        if (middle(item) < y) {
            break;
        }
        line = item->line;
    }
    return line;
}

/* `sheet_count` for an item past the last cut. */
static size_t sheet_of(const Paper *paper, const PlatenItem *item)
{
    size_t low = 0;
    size_t high = paper->sheet_count;
    while (low < high) {
        const size_t index = low + (high - low) / 2;
        if (middle(item) >= paper->sheets[index].y + paper->sheets[index].height) {
            low = index + 1;
        } else {
            high = index;
        }
    }
    return low;
}

/* Reverse feeds and pages can print across a later cut, so the order of printing is not always
 * that of the sheets. Returns the number of items on sheets, or SIZE_MAX out of memory. */
static size_t group_items_by_sheet(Paper *paper)
{
    ItemList *items = &paper->items;
    bool in_order = true;
    size_t previous = 0;
    for (size_t index = 0; index < items->count; index++) {
        const size_t sheet = sheet_of(paper, &items->entries[index]);
        in_order = in_order && sheet >= previous;
        previous = sheet;
        if (sheet < paper->sheet_count) {
            paper->sheets[sheet].item_count++;
        }
    }
    size_t on_sheets = 0;
    for (size_t index = 0; index < paper->sheet_count; index++) {
        paper->sheets[index].first_item = on_sheets;
        on_sheets += paper->sheets[index].item_count;
        paper->sheets[index].item_count *= in_order;
    }
    if (in_order) {
        return on_sheets;
    }
    PlatenItem *grouped = malloc(items->count * sizeof *grouped);
    if (grouped == NULL) {
        return SIZE_MAX;
    }
    size_t next_uncut = on_sheets;
    for (size_t index = 0; index < items->count; index++) {
        const size_t number = sheet_of(paper, &items->entries[index]);
        PlatenSheet *sheet = &paper->sheets[number];
        grouped[number < paper->sheet_count ? sheet->first_item + sheet->item_count++
                                            : next_uncut++] = items->entries[index];
    }
    free(items->entries);
    *items = (ItemList){grouped, items->count, items->count};
    return on_sheets;
}

/* Carries what lies past the last cut over to `rest`, which begins at that cut. */
static bool keep_uncut(Paper *paper, size_t first_item, Paper *rest)
{
    const int top = paper_last_cut(paper);
    const int first_line = paper_line_after(paper, top);
    rest->head_half_dots = paper->head_half_dots - 2 * top;
    rest->length = paper->length - top;
    rest->line = paper->line - first_line;
    for (size_t index = first_item; index < paper->items.count; index++) {
        PlatenItem *item = &paper->items.entries[index];
        item->y -= top;
        item->line = max_int(0, item->line - first_line);
        if (!item_list_move(&rest->items, item)) {
            return false;
        }
    }
    const Rect uncut = {0, top, paper->dots.width, paper->dots.height - top};
    return rect_is_empty(uncut) || bitmap_crop(&rest->dots, &paper->dots, uncut);
}

static bool fill_receipt(Paper *paper, size_t item_count, PlatenReceipt *receipt)
{
    receipt->is_blank = paper->sheet_count == 0;
    if (receipt->is_blank) {
        paper->dots.height = 0;
        if (!paper_cut(paper, 1, PLATEN_CUT_NONE)) {
            return false;
        }
    }
    if (!bitmap_set_height(&paper->dots, paper_last_cut(paper))) {
        return false;
    }
    item_list_truncate(&paper->items, item_count);
    receipt->dots = paper->dots;
    receipt->items = paper->items;
    receipt->sheets = paper->sheets;
    receipt->sheet_count = paper->sheet_count;
    *paper = (Paper){0};
    return true;
}

bool paper_take(Paper *paper, bool uncut_too, int lead_dots, PlatenReceipt *receipt)
{
    const int top = paper_last_cut(paper);
    const Rect uncut = {0, top, paper->dots.width, paper->length - top};
    Paper rest = paper_start(paper->dots.width, lead_dots);
    bool done = !uncut_too || !bitmap_has_ink(&paper->dots, uncut) ||
                paper_cut(paper, paper->length, PLATEN_CUT_NONE);
    const size_t item_count = done ? group_items_by_sheet(paper) : SIZE_MAX;
    done = item_count != SIZE_MAX && (uncut_too || keep_uncut(paper, item_count, &rest)) &&
           fill_receipt(paper, item_count, receipt);
    paper_free(paper);
    *paper = rest;
    return done;
}
