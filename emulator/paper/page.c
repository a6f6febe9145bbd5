#include "emulator/paper/page.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "base/utf8.h"
#include "fonts/glyph.h"

Rect page_frame(const Page *page)
{
    const Rect size = {0, 0, page->area.width, page->area.height};
    return rect_turn(size, size.width, size.height, page->turn);
}

void page_home(Page *page)
{
    page->baseline_half_dots = 2 * master_font(TYPEFACE_RECEIPT, MASTER_A).baseline;
    page->baseline_moved = false;
}

static Rect on_paper(const Page *page, Rect in_frame)
{
    const Rect frame = page_frame(page);
    Rect rect = rect_turn(in_frame, frame.width, frame.height, page->turn);
    rect.x += page->area.x;
    rect.y += page->area.y;
    return rect;
}

bool page_draw(Page *page, int x, int y, const Bitmap *source, Rect part)
{
    const int bottom = page->area.y + page->area.height;
    if (bottom > page->dots.height && !bitmap_set_height(&page->dots, bottom)) {
        return false;
    }
    page->unprinted = true;
    const Rect visible = rect_intersect((Rect){x, y, part.width, part.height}, page_frame(page));
    if (rect_is_empty(visible)) {
        return true;
    }
    const Rect target = on_paper(page, visible);
    part = (Rect){part.x + visible.x - x, part.y + visible.y - y, visible.width, visible.height};
    if (page->turn != TURN_NONE) {
        if (!bitmap_crop(&page->cropped, source, part) ||
            !bitmap_turn(&page->turned, &page->cropped, page->turn)) {
            return false;
        }
        source = &page->turned;
        part = bitmap_bounds(source);
    }
    bitmap_draw(&page->dots, target.x, target.y, source, part);
    return true;
}

/* A number that grows from one line to the next, and is the same for one line of two areas. */
static int baseline_rank(const Page *page)
{
    const Rect baseline = on_paper(page, (Rect){0, page->baseline_half_dots / 2, 0, 0});
    const int ranks[] = {[TURN_NONE] = baseline.y,
                         [TURN_QUARTER] = -baseline.x,
                         [TURN_HALF] = -baseline.y,
                         [TURN_THREE_QUARTERS] = baseline.x};
    return ranks[page->turn];
}

bool page_add_item(Page *page, PlatenItem *item)
{
    const Rect visible = rect_intersect(item_rect(item), page_frame(page));
    if (rect_is_empty(visible)) {
        return true;
    }
    item_set_rect(item, on_paper(page, visible));
    item->rotation = 90 * (int)page->turn;
    item->line = baseline_rank(page);
    return item_list_move(&page->items, item);
}

static int compare_reading_order(const void *first, const void *second)
{
    const PlatenItem *a = first;
    const PlatenItem *b = second;
    if (a->rotation != b->rotation) {
        return a->rotation - b->rotation;
    }
    if (a->line != b->line) {
        return a->line - b->line;
    }
    if (a->offset != b->offset) {
        return a->offset < b->offset ? -1 : 1;
    }
    return a->x != b->x ? a->x - b->x : a->y - b->y;
}

bool page_copy_items(Page *page, int top, int height, int *line, ItemList *list)
{
    const ItemList *items = &page->items;
    if (items->count == 0) {
        return true;
    }
    qsort(items->entries, items->count, sizeof *items->entries, compare_reading_order);
    for (size_t index = 0; index < items->count; index++) {
        const PlatenItem *item = &items->entries[index];
        if (index > 0 && (item->rotation != item[-1].rotation || item->line != item[-1].line)) {
            ++*line;
        }
        PlatenItem copy = *item;
        const Turn back = (Turn)((4 - item->rotation / 90) % 4);
        copy.indent = rect_turn(item_rect(item), page->dots.width, height, back).x;
        copy.y += top;
        copy.line = *line;
        if (!item_list_add(list, &copy)) {
            return false;
        }
    }
    ++*line;
    return true;
}

bool page_area_holds_all(const Page *page)
{
    size_t index = 0;
    while (index < page->items.count &&
           rect_holds(page->area, item_rect(&page->items.entries[index]))) {
        index++;
    }
    return index == page->items.count;
}

static bool was_erased(const Page *page, Rect rect)
{
    return !rect_is_empty(rect_intersect(rect, page->area)) && !bitmap_has_ink(&page->dots, rect);
}

/* Adds each stretch of a text's characters that still has its dots. */
static bool keep_characters(const Page *page, const PlatenItem *item, ItemList *kept)
{
    PlatenItem piece = *item;
    int first = 0;
    bool erased = false;
    size_t start = 0;
    for (size_t at = 0, index = 0; at < item->data_length; index++) {
        uint32_t character = 0;
        at += max_size(
            1, utf8_decode((const uint8_t *)item->data + at, item->data_length - at, &character));
        /* Characters that the frame clipped away go with the one before them. */
        const Rect cell = item_cells(item, (int)index, 1);
        erased = rect_is_empty(cell) ? erased : was_erased(page, cell);
        if (!erased) {
            piece.data = item->data + start;
            piece.data_length = at - start;
            item_set_rect(&piece, item_cells(item, first, (int)index + 1 - first));
        }
        const bool has_piece = !erased || (int)index > first;
        if ((erased || at == item->data_length) && has_piece && !item_list_add(kept, &piece)) {
            return false;
        }
        if (erased) {
            first = (int)index + 1;
            start = at;
        }
    }
    return true;
}

bool page_erase_area(Page *page)
{
    bitmap_erase(&page->dots, page->area);
    ItemList kept = {0};
    bool done = true;
    for (size_t index = 0; done && index < page->items.count; index++) {
        PlatenItem *item = &page->items.entries[index];
        if (item->type == PLATEN_ITEM_TEXT &&
            !rect_is_empty(rect_intersect(item_rect(item), page->area))) {
            done = keep_characters(page, item, &kept);
        } else if (!was_erased(page, item_rect(item))) {
            done = item_list_move(&kept, item);
        }
    }
    item_list_free(&page->items);
    page->items = kept;
    return done;
}

void page_clear(Page *page)
{
    page->dots.height = 0;
    page->unprinted = false;
    item_list_truncate(&page->items, 0);
}

void page_free(Page *page)
{
    bitmap_free(&page->dots);
    bitmap_free(&page->cropped);
    bitmap_free(&page->turned);
    item_list_free(&page->items);
}
