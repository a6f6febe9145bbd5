#include "emulator/layout/ruling.h"

#include <string.h>

#include "base/numbers.h"
#include "emulator/layout/motion.h"
#include "emulator/state/state.h"

enum {
    SINGLE_STYLES = 3
};

/* Guess: strokes of 1, 2 and 3 dots, and as much between the two of a double line. */
static int stroke_of(int style)
{
    return (style - 1) % SINGLE_STYLES + 1;
}

int ruling_thickness(int style)
{
    return stroke_of(style) * (style > SINGLE_STYLES ? 3 : 1);
}

static Rect inset(Rect rect, int across, int down)
{
    return (Rect){rect.x + across, rect.y + down, rect.width - 2 * across, rect.height - 2 * down};
}

/* Into the printer's room for images. NULL once the printer has failed. */
static const Bitmap *draw(Printer *printer, Rect rect, int style, PlatenItem *item)
{
    Bitmap *dots = &printer->images.decoded;
    if (rect_is_empty(rect) || !require_item_limit(printer, 1) ||
        !charge_work(printer, 8 * work_for_dots(rect.width, rect.height)) ||
        !require_memory(printer, bitmap_reset(dots, rect.width, rect.height))) {
        return NULL;
    }
    /* A line's ends are open. */
    const bool is_flat = rect.height <= ruling_thickness(style);
    const bool is_upright = !is_flat && rect.width <= ruling_thickness(style);
    for (int ring = 0; ring < (style > SINGLE_STYLES ? 4 : 2); ring++) {
        const int depth = ring * stroke_of(style);
        const Rect inner = inset(bitmap_bounds(dots), is_flat ? 0 : depth, is_upright ? 0 : depth);
        if (!rect_is_empty(inner)) {
            (ring % 2 == 0 ? bitmap_fill : bitmap_erase)(dots, inner);
        }
    }
    item->type = PLATEN_ITEM_IMAGE;
    item->data = is_flat || is_upright ? "line" : "box";
    item->data_length = strlen(item->data);
    item_set_rect(item, rect);
    return dots;
}

void ruling_draw_on_page(Printer *printer, Rect rect, int style, Span bytes)
{
    Page *page = &printer->page;
    /* Edges past the frame stay past it, at no great cost. */
    const int spare = -2 * ruling_thickness(style);
    rect = rect_intersect(rect, inset(page_frame(page), spare, spare));
    PlatenItem item = {.offset = bytes.offset, .length = bytes.length};
    const Bitmap *dots = draw(printer, rect, style, &item);
    ItemList copy = {0};
    if (dots != NULL) {
        require_memory(printer, page_draw(page, rect.x, rect.y, dots, bitmap_bounds(dots)) &&
                                    item_list_add(&copy, &item) &&
                                    page_add_item(page, copy.entries));
    }
    item_list_free(&copy);
}

static void draw_on_paper(Printer *printer, Rect rect, int style, Span bytes)
{
    Paper *paper = &printer->paper;
    rect.width = min_int(rect.width, printer->modes.printable_dots - rect.x);
    PlatenItem item = {
        .line = paper->line, .indent = rect.x, .offset = bytes.offset, .length = bytes.length};
    const Bitmap *dots = draw(printer, rect, style, &item);
    if (dots != NULL && motion_require_length(printer, rect.y + rect.height - paper_head(paper))) {
        require_memory(printer, paper_draw(paper, rect.x, rect.y, dots, bitmap_bounds(dots)) &&
                                    item_list_add(&paper->items, &item));
        paper->line++;
    }
}

void ruling_draw_across(Printer *printer, int x, int width, int style, Span bytes)
{
    const Rect rect = {x, paper_head(&printer->paper), width, ruling_thickness(style)};
    draw_on_paper(printer, rect, style, bytes);
}

bool ruling_start_upright(Printer *printer, int x, int style, Span bytes)
{
    Unfinished *unfinished = &printer->unfinished;
    ruling_end_upright(printer, x);
    if (unfinished->upright_count == MAX_UPRIGHTS) {
        return false;
    }
    unfinished->uprights[unfinished->upright_count++] =
        (Upright){x, style, printer->mechanism.travelled_half_dots, bytes};
    return true;
}

void ruling_end_upright(Printer *printer, int x)
{
    Unfinished *unfinished = &printer->unfinished;
    for (size_t index = 0; index < unfinished->upright_count; index++) {
        const Upright upright = unfinished->uprights[index];
        if (upright.x == x) {
            const int top = motion_row_at(printer, upright.start);
            const Rect rect = {x, top, ruling_thickness(upright.style),
                               paper_head(&printer->paper) - top};
            unfinished->uprights[index] = unfinished->uprights[--unfinished->upright_count];
            draw_on_paper(printer, rect, upright.style, upright.bytes);
        }
    }
}

void ruling_end_uprights(Printer *printer)
{
    while (printer->unfinished.upright_count > 0) {
        ruling_end_upright(printer, printer->unfinished.uprights[0].x);
    }
}
