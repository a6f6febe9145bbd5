#include "render/bars.h"

#include <string.h>

#include "base/numbers.h"

static int element_dots(const Bars *bars, size_t index, BarSizes sizes)
{
    const int modules = bars->widths[index];
    return bars->two_widths && modules > 1 ? sizes.wide_dots : modules * sizes.module_dots;
}

int bars_width_dots(const Bars *bars, BarSizes sizes)
{
    int width = 0;
    for (size_t index = 0; index < bars->count; index++) {
        width += element_dots(bars, index, sizes);
    }
    return width;
}

int hri_height_dots(const Hri *line)
{
    return (line->above + line->below) * line->font.height;
}

static void draw_characters(Bitmap *picture, int y, const Hri *line)
{
    const Font cell = line->font;
    const int count = (int)line->count;
    const int spare = picture->width - count * cell.width;
    for (int index = 0; index < count; index++) {
        const int gaps = line->spread && spare > 0 ? spare * (index + 1) / (count + 1) : spare / 2;
        Glyph glyph;
        glyph_find(line->font, line->characters[index], &glyph);
        bitmap_draw_words(picture, gaps + index * cell.width, y, glyph.rows, cell.height, 1);
    }
}

/* Starts a picture with its HRIs, and moves `symbol` to the place left for it. */
static bool start_picture(Bitmap *picture, Rect *symbol, const Hri *line)
{
    const Font cell = line->font;
    const int text_dots = line->above || line->below ? (int)line->count * cell.width : 0;
    const int width = max_int(symbol->width, min_int(text_dots, line->room_dots));
    if (!bitmap_reset(picture, width, symbol->height + hri_height_dots(line))) {
        return false;
    }
    symbol->x = (width - symbol->width) / 2;
    symbol->y = line->above ? cell.height : 0;
    if (line->above) {
        draw_characters(picture, 0, line);
    }
    if (line->below) {
        draw_characters(picture, symbol->y + symbol->height, line);
    }
    return true;
}

bool bars_draw(Bitmap *picture, const Bars *bars, BarSizes sizes, const Hri *line)
{
    Rect place = {.width = bars_width_dots(bars, sizes), .height = sizes.height_dots};
    if (!start_picture(picture, &place, line)) {
        return false;
    }
    int x = place.x;
    for (size_t index = 0; index < bars->count; index++) {
        const int dots = element_dots(bars, index, sizes);
        if (index % 2 == 0) {
            bitmap_fill(picture, (Rect){x, place.y, dots, 1});
        }
        x += dots;
    }
    for (int row = 1; row < place.height; row++) {
        memcpy(bitmap_row(picture, place.y + row), bitmap_row(picture, place.y),
               picture->row_bytes);
    }
    return true;
}

bool hri_add(Bitmap *picture, const Bitmap *symbol, const Hri *line)
{
    Rect place = bitmap_bounds(symbol);
    if (!start_picture(picture, &place, line)) {
        return false;
    }
    bitmap_draw(picture, place.x, place.y, symbol, bitmap_bounds(symbol));
    return true;
}
