#include "emulator/layout/layout.h"

#include "base/numbers.h"
#include "emulator/layout/motion.h"
#include "emulator/state/state.h"

enum {
    MAX_FEED_INCHES = 40,
    FAR_DOTS = 1 << 24, /* Past any paper, and safe to add up. */
};

static int scaled(int units, int dots_per_inch, int units_per_inch)
{
    const int64_t dots = (int64_t)units * dots_per_inch / units_per_inch;
    return dots > FAR_DOTS ? FAR_DOTS : dots < -FAR_DOTS ? -FAR_DOTS : (int)dots;
}

int horizontal_dots(const Printer *printer, int units)
{
    return scaled(units, printer->profile->paper.dpi, printer->modes.horizontal_units);
}

int vertical_half_dots(const Printer *printer, int units)
{
    return scaled(units, 2 * printer->profile->paper.dpi, printer->modes.vertical_units);
}

static bool is_sideways(const Page *page)
{
    return page->active && (page->turn == TURN_QUARTER || page->turn == TURN_THREE_QUARTERS);
}

int dots_along(const Printer *printer, int units)
{
    return is_sideways(&printer->page) ? vertical_half_dots(printer, units) / 2
                                       : horizontal_dots(printer, units);
}

int half_dots_across(const Printer *printer, int units)
{
    return is_sideways(&printer->page) ? 2 * horizontal_dots(printer, units)
                                       : vertical_half_dots(printer, units);
}

int layout_spacing_dots(const Printer *printer, int units)
{
    return min_int(dots_along(printer, units), UINT8_MAX);
}

int layout_max_feed(const Printer *printer)
{
    return 2 * MAX_FEED_INCHES * printer->profile->paper.dpi;
}

Spacing *layout_spacing(Printer *printer)
{
    return printer->page.active ? &printer->modes.page_spacing : &printer->modes.standard_spacing;
}

int layout_width(const Printer *printer)
{
    const Modes *modes = &printer->modes;
    if (printer->page.active) {
        return is_sideways(&printer->page) ? printer->page.area.height : printer->page.area.width;
    }
    return min_int(modes->area_width_dots, modes->printable_dots - modes->left_margin_dots);
}

int layout_room(const Printer *printer)
{
    return max_int(0, layout_width(printer) - printer->line.x);
}

/* How a line's own coordinates map to the paper. */
typedef struct Placement {
    Rect area; /* Its height is the line's. */
    int shift; /* By justification. */
    int top;   /* Of the line, in its own coordinates. */
    Turn turn;
} Placement;

static Placement place_line(const Printer *printer, int length, Rect content, bool upside_down)
{
    /* An area too narrow for its content grows to the right, then into the margin. */
    const int paper_width = printer->modes.printable_dots;
    const int width = min_int(max_int(layout_width(printer), length), paper_width);
    const int spare = max_int(0, width - length);
    const int shifts[] = {
        [JUSTIFY_LEFT] = 0, [JUSTIFY_CENTRE] = spare / 2, [JUSTIFY_RIGHT] = spare};
    /* An upside-down line turns across the whole printable width, and its margin with it. */
    const int margin = min_int(printer->modes.left_margin_dots, paper_width - width);
    return (Placement){.area = {upside_down ? paper_width - width - margin : margin,
                                paper_head(&printer->paper), width, content.height},
                       .shift = shifts[printer->modes.justify],
                       .top = content.y,
                       .turn = upside_down ? TURN_HALF : TURN_NONE};
}

static Rect placed(const Placement *placement, Rect rect)
{
    const Rect area = placement->area;
    rect.x += placement->shift;
    rect.y -= placement->top;
    rect = rect_turn(rect, area.width, area.height, placement->turn);
    rect.x += area.x;
    rect.y += area.y;
    return rect;
}

/* Draws `part` of the source, which has the place `rect` in the line. */
static bool draw_placed(Printer *printer, const Placement *placement, Rect rect,
                        const Bitmap *source, Rect part)
{
    if (!motion_require_length(printer, part.height) ||
        !charge_work(printer, work_for_dots(part.width, part.height))) {
        return false;
    }
    if (placement->turn != TURN_NONE) {
        if (!require_memory(
                printer, bitmap_crop(&printer->cropped, source, part) &&
                             bitmap_turn(&printer->turned, &printer->cropped, placement->turn))) {
            return false;
        }
        source = &printer->turned;
        part = bitmap_bounds(source);
    }
    return require_memory(printer, paper_draw(&printer->paper, placed(placement, rect).x,
                                              placement->area.y, source, part));
}

static void place_item(const Printer *printer, const Placement *placement, PlatenItem *item)
{
    const Rect rect = rect_intersect(placed(placement, item_rect(item)), placement->area);
    item_set_rect(item, rect);
    item->rotation = 90 * (int)placement->turn;
    item->indent = rect_turn(rect, printer->modes.printable_dots, 0, placement->turn).x;
    item->line = printer->paper.line;
}

int layout_print_line(Printer *printer)
{
    Line *line = &printer->line;
    const Rect used = line->used;
    if (line_has_data(line) && require_memory(printer, line_close_run(line))) {
        const Placement placement =
            place_line(printer, line->farthest_x, used, printer->modes.upside_down);
        bool going = draw_placed(printer, &placement, used, &line->canvas, used);
        for (size_t index = 0; going && index < line->items.count; index++) {
            PlatenItem *item = &line->items.entries[index];
            place_item(printer, &placement, item);
            going = require_memory(printer, item_list_move(&printer->paper.items, item));
        }
        printer->paper.line++;
    }
    line_clear(line);
    return used.height;
}

void layout_settle_line(Printer *printer)
{
    Line *line = &printer->line;
    Page *page = &printer->page;
    if (!line_has_data(line)) {
        return;
    }
    const Rect used = line->used;
    const int drop = page->baseline_half_dots / 2 - LINE_BASELINE;
    bool going =
        charge_work(printer, 4 * work_for_dots(line->canvas.width, used.height)) &&
        require_memory(printer, line_close_run(line) &&
                                    page_draw(page, used.x, used.y + drop, &line->canvas, used));
    for (size_t index = 0; going && index < line->items.count; index++) {
        line->items.entries[index].y += drop;
        going = require_memory(printer, page_add_item(page, &line->items.entries[index]));
    }
    line_wipe(line);
}

void layout_feed(Printer *printer, int half_dots, int lines)
{
    half_dots = min_int(half_dots, layout_max_feed(printer));
    printer->log.mute_stray_bytes = false;
    if (printer->page.active) {
        layout_settle_line(printer);
        line_clear(&printer->line);
        Page *page = &printer->page;
        page->baseline_half_dots = min_int(page->baseline_half_dots + half_dots, FAR_DOTS);
        page->baseline_moved = page->baseline_moved || half_dots > 0;
        return;
    }
    const int removed = min_int(printer->unfinished.lines_to_remove, lines);
    if (removed > 0) {
        printer->unfinished.lines_to_remove -= removed;
        line_clear(&printer->line);
        half_dots -= half_dots * removed / lines;
        lines -= removed;
    }
    const int height = layout_print_line(printer);
    if (half_dots > 0) {
        printer->paper.line += max_int(0, lines - (height > 0));
    }
    printer->mechanism.counters[COUNTER_LINES] += (uint64_t)lines;
    motion_feed(printer, max_int(half_dots, 2 * height));
}

void layout_new_line(Printer *printer)
{
    layout_feed(printer, layout_spacing(printer)->line_half_dots, 1);
}

void layout_print_page(Printer *printer)
{
    Page *page = &printer->page;
    Paper *paper = &printer->paper;
    layout_settle_line(printer);
    const int height = max_int(page->dots.height, page->area.y + page->area.height);
    if (motion_require_length(printer, height) && require_item_limit(printer, page->items.count) &&
        charge_work(printer, work_for_dots(page->dots.width, height) + 8 * page->items.count) &&
        require_memory(
            printer,
            paper_draw(paper, 0, paper_head(paper), &page->dots, bitmap_bounds(&page->dots)) &&
                page_copy_items(page, paper_head(paper), height, &paper->line, &paper->items))) {
        page->unprinted = false;
        motion_feed(printer, 2 * height);
    }
}

void layout_leave_page(Printer *printer)
{
    Page *page = &printer->page;
    line_clear(&printer->line);
    page_clear(page);
    page->active = false;
    page->area = printer->modes.page_limit;
    page->area.height = printer->modes.page_height;
}

static void put_block_on_page(Printer *printer, const Block *block, PlatenItem *item)
{
    Page *page = &printer->page;
    Line *line = &printer->line;
    const int baseline = page->baseline_half_dots / 2;
    Rect rect = {line->x, baseline + block->descent - block->dots->height, block->dots->width,
                 block->dots->height};
    if (block->anchor == ANCHOR_BELOW_POSITION) {
        rect.y = page->baseline_moved ? baseline : 0;
    }
    item_set_rect(item, rect);
    ItemList copy = {0};
    if (charge_work(printer, 4 * work_for_dots(rect.width, rect.height))) {
        require_memory(printer,
                       page_draw(page, rect.x, rect.y, block->dots, bitmap_bounds(block->dots)) &&
                           item_list_add(&copy, item) && page_add_item(page, copy.entries));
    }
    item_list_free(&copy);
    if (!block->keeps_position) {
        line_move_to(line, min_int(rect.x + rect.width, layout_width(printer)));
    }
}

void layout_print_block(Printer *printer, const Block *block)
{
    PlatenItem item = block->item;
    item.offset = block->bytes.offset;
    item.length = block->bytes.length;
    if (!require_item_limit(printer, 1)) {
        return;
    }
    if (printer->page.active) {
        put_block_on_page(printer, block, &item);
        return;
    }
    const int room = max_int(layout_room(printer), block->least_width);
    const Rect part = {0, 0, min_int(block->dots->width, room), block->dots->height};
    const Rect rect = {printer->line.x, 0, part.width, part.height};
    const Placement placement =
        place_line(printer, rect.x + rect.width, rect,
                   printer->modes.upside_down && !block->ignores_upside_down);
    if (!rect_is_empty(part) && draw_placed(printer, &placement, rect, block->dots, part)) {
        item_set_rect(&item, rect);
        place_item(printer, &placement, &item);
        require_memory(printer, item_list_add(&printer->paper.items, &item));
        printer->paper.line++;
    }
    line_clear(&printer->line);
    motion_feed(printer, 2 * part.height);
}
