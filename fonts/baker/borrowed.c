/* Letters that the receipt face takes from the classic one, brought to its baseline and weight.
 * Signs, shapes and Kanji stand on no baseline, so they are shared as they are. */

#include <limits.h>

#include "base/array.h"
#include "base/numbers.h"
#include "fonts/baker/baker.h"

enum {
    CLASSIC_RISE = 2, /* Classic letters stand this far above the cell's baseline. */
    ARABIC_RISE = 2,  /* And the stroke that joins Arabic ones, this much farther. */
};

static const struct {
    uint32_t first;
    uint32_t last;
} scripts[] = {
    {0x00A1, 0x218F}, {0x2C00, 0x2DFF}, {0xA4D0, 0xABFF},
    {0xFB00, 0xFDFF}, {0xFE70, 0xFEFC}, {0xFF61, 0xFFDC},
};

/* Moves a letter down a row. A tail that would leave the cell is shortened, and if that would
 * change its shape, the letter stays. */
static void lower_letter(Canvas *canvas, int baseline)
{
    const uint32_t *rows = canvas->glyph.rows;
    for (int y = canvas->height - 1; y >= baseline; y--) {
        if (rows[y] == (y == canvas->height - 1 ? 0 : rows[y + 1])) {
            canvas_drop_row(canvas, (Rows){y, y + 1});
            return;
        }
    }
}

/* Arabic letters must all move, or their strokes would not meet. Two rows of a tail become one. */
static void lower_arabic(Canvas *canvas, int baseline)
{
    uint32_t *rows = canvas->glyph.rows;
    int best = canvas->height - 1;
    if (rows[best] != 0) {
        int least = INT_MAX;
        for (int y = baseline - ARABIC_RISE; y < canvas->height - 1; y++) {
            const int loss = rows[y] == 0 ? canvas->width : glyph_row_dots(rows[y] ^ rows[y + 1]);
            if (rows[y + 1] != 0 && loss < least) {
                least = loss;
                best = y;
            }
        }
    }
    const uint32_t dropped = rows[best];
    canvas_drop_row(canvas, (Rows){best, best + 1});
    rows[min_int(best + 1, canvas->height - 1)] |= dropped;
}

/* Doubles strokes of one dot, except where that would close a gap or reach the next cell. */
static void thicken(Canvas *canvas)
{
    const uint32_t room = ~(UINT32_MAX >> (canvas->width - 1));
    for (int y = 0; y < canvas->height; y++) {
        const uint32_t row = canvas->glyph.rows[y];
        canvas->glyph.rows[y] |= row >> 1 & ~(row << 1) & room;
    }
}

static Glyph adapted(const Glyph *classic, Master master, uint32_t character)
{
    const int baseline = master_font(TYPEFACE_RECEIPT, master).baseline;
    Canvas canvas = canvas_for(master);
    canvas.glyph = *classic;
    for (int rise = CLASSIC_RISE; rise > 0; rise--) {
        (character_is_arabic(character) ? lower_arabic : lower_letter)(&canvas, baseline - rise);
    }
    if (master == MASTER_B) {
        thicken(&canvas);
    }
    return canvas.glyph;
}

void add_borrowed(Fonts *fonts, const Fonts *classic)
{
    for (Master master = MASTER_A; master <= MASTER_B; master++) {
        for (size_t i = 0; i < ARRAY_LENGTH(scripts); i++) {
            for (uint32_t code = scripts[i].first; code <= scripts[i].last; code++) {
                if (classic->has[master][code]) {
                    const Glyph glyph = adapted(&classic->glyphs[master][code], master, code);
                    fonts_offer(fonts, master, code, &glyph);
                }
            }
        }
    }
}
