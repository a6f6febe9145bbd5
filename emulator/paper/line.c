#include "emulator/paper/line.h"

#include "base/numbers.h"
#include "base/utf8.h"

void line_move_to(Line *line, int x)
{
    line->x = x;
    line->farthest_x = max_int(line->farthest_x, x);
}

bool line_reserve(Line *line, int width)
{
    return (line->canvas.height > 0 && line->canvas.width >= width) ||
           bitmap_reset(&line->canvas, width, CELL_MAX_ASCENT + CELL_MAX_DESCENT);
}

bool line_close_run(Line *line)
{
    if (line->run_text.length == 0) {
        return !line->run_text.failed;
    }
    line->run.data = buffer_text(&line->run_text);
    line->run.data_length = line->run_text.length;
    const bool added = !line->run_text.failed && item_list_add(&line->items, &line->run);
    buffer_truncate(&line->run_text, 0);
    return added;
}

static bool joins_run(const Line *line, const Cell *cell)
{
    const PlatenItem *run = &line->run;
    return line->run_text.length > 0 && run->x + run->width == line->x &&
           run->advance == cell->advance && text_styles_equal(&run->style, &cell->style);
}

static void cover(Line *line, Rect rect)
{
    line->used = rect_union(line->used, rect);
    line_move_to(line, rect.x + rect.width);
}

bool line_add_character(Line *line, const Cell *cell, const Glyph *glyph, uint32_t character,
                        Span bytes)
{
    const Rect rect = {line->x, LINE_BASELINE - cell->ascent, cell->advance,
                       cell->ascent + cell->descent};
    if (!joins_run(line, cell)) {
        if (!line_close_run(line)) {
            return false;
        }
        line->run = (PlatenItem){.type = PLATEN_ITEM_TEXT,
                                 .x = rect.x,
                                 .y = rect.y,
                                 .height = rect.height,
                                 .offset = bytes.offset,
                                 .advance = cell->advance,
                                 .style = cell->style};
    }
    line->run.width += cell->advance;
    line->run.length = bytes.offset + bytes.length - line->run.offset;
    utf8_append(&line->run_text, character);
    cell_draw(cell, glyph, &line->canvas, line->x, LINE_BASELINE);
    cover(line, rect);
    return !line->run_text.failed;
}

bool line_add_image(Line *line, const Bitmap *image, int width, Span bytes)
{
    static const char source[] = "column";
    const Rect rect = {line->x, LINE_BASELINE - master_font(TYPEFACE_RECEIPT, MASTER_A).baseline,
                       width, image->height};
    PlatenItem item = {.type = PLATEN_ITEM_IMAGE,
                       .offset = bytes.offset,
                       .length = bytes.length,
                       .data = source,
                       .data_length = sizeof source - 1};
    item_set_rect(&item, rect);
    if (!line_close_run(line) || !item_list_add(&line->items, &item)) {
        return false;
    }
    bitmap_draw(&line->canvas, rect.x, rect.y, image, (Rect){0, 0, width, image->height});
    cover(line, rect);
    return true;
}

void line_wipe(Line *line)
{
    bitmap_erase(&line->canvas, (Rect){0, line->used.y, line->canvas.width, line->used.height});
    line->used = (Rect){0};
    item_list_truncate(&line->items, 0);
    if (line->run_text.failed) {
        buffer_free(&line->run_text);
    }
    buffer_truncate(&line->run_text, 0);
}

void line_clear(Line *line)
{
    line_wipe(line);
    line->x = 0;
    line->farthest_x = 0;
}

void line_free(Line *line)
{
    bitmap_free(&line->canvas);
    item_list_free(&line->items);
    buffer_free(&line->run_text);
}
