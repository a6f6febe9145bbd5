#include "render/cell.h"

enum {
    BLANK_COLUMNS = 2
};

/* A glyph as it lies in the line, before it is enlarged. */
typedef struct Shape {
    int width, height;
    int across, down;
} Shape;

static Shape shape_of(PlatenTextStyle style, Font font)
{
    if (style.sideways) {
        return (Shape){font.height, font.width, style.height_factor, style.width_factor};
    }
    return (Shape){font.width, font.height, style.width_factor, style.height_factor};
}

/* On a TM-T88V a turned character stands on the baseline by its ink, so the blank columns at its
 * right hang below. The classic face stands the whole cell there. */
static int turned_baseline(Font font)
{
    const bool has_margin = font.face != TYPEFACE_CLASSIC && font.master != MASTER_KANJI;
    return font.width - (has_margin ? BLANK_COLUMNS : 0);
}

Cell cell_measure(PlatenTextStyle style, Font font, int left_spacing, int right_spacing)
{
    const Shape shape = shape_of(style, font);
    const int baseline = style.sideways ? turned_baseline(font) : font.baseline;
    if (style.sideways || style.reverse) {
        style.underline_dots = 0;
    }
    /* A TM-T88V underlines below the cell. Guess: those rows count toward the line's height. */
    const bool is_ruled_below = style.underline_dots > 0 && font.face != TYPEFACE_CLASSIC;
    return (Cell){.style = style,
                  .font = font,
                  .lead = left_spacing * shape.across,
                  .advance = (left_spacing + shape.width + right_spacing) * shape.across,
                  .ascent = baseline * shape.down,
                  .descent = (shape.height - baseline) * shape.down +
                             (is_ruled_below ? UNDERLINE_ROWS : 0)};
}

static uint32_t row_mask(int width)
{
    return ~(UINT32_MAX >> width);
}

static void embolden(Glyph *glyph, int width)
{
    for (int y = 0; y < GLYPH_MAX_DOTS; y++) {
        glyph->rows[y] |= glyph->rows[y] >> 1 & row_mask(width);
    }
}

static void invert(Glyph *glyph, int width)
{
    for (int y = 0; y < GLYPH_MAX_DOTS; y++) {
        glyph->rows[y] ^= row_mask(width);
    }
}

static Glyph turned_clockwise(const Glyph *glyph, Shape turned)
{
    Glyph result = {0};
    for (int y = 0; y < turned.width; y++) {
        const uint32_t row = glyph->rows[turned.width - 1 - y];
        for (int x = 0; x < turned.height && row != 0; x++) {
            result.rows[x] |= (row << x & 0x80000000U) >> y;
        }
    }
    return result;
}

/* Makes each of the four top bits `across` bits wide. */
static uint32_t widen_nibble(uint32_t row, int across)
{
    const uint32_t spread = (row >> 31) << 3 * across | (row >> 30 & 1) << 2 * across |
                            (row >> 29 & 1) << across | (row >> 28 & 1);
    return spread * ((1U << across) - 1) << (32 - 4 * across);
}

static void draw_glyph(const Glyph *glyph, Shape shape, Bitmap *canvas, int x, int top)
{
    if (shape.across == 1) {
        bitmap_draw_words(canvas, x, top, glyph->rows, shape.height, shape.down);
        return;
    }
    const int nibbles_per_word = 8 / shape.across;
    for (int first = 0; first < shape.width; first += 4 * nibbles_per_word) {
        Glyph part = {0};
        for (int nibble = 0; nibble < nibbles_per_word; nibble++) {
            for (int y = 0; y < shape.height; y++) {
                part.rows[y] |=
                    widen_nibble(glyph->rows[y] << (first + 4 * nibble), shape.across) >>
                    4 * nibble * shape.across;
            }
        }
        bitmap_draw_words(canvas, x + first * shape.across, top, part.rows, shape.height,
                          shape.down);
    }
}

static bool has_ink(const Glyph *glyph)
{
    uint32_t dots = 0;
    for (int y = 0; y < GLYPH_MAX_DOTS; y++) {
        dots |= glyph->rows[y];
    }
    return dots != 0;
}

void cell_draw(const Cell *cell, const Glyph *glyph, Bitmap *canvas, int x, int baseline)
{
    const PlatenTextStyle *style = &cell->style;
    const Shape shape = shape_of(*style, cell->font);
    const int top = baseline - cell->ascent;
    const int height = cell->ascent + cell->descent;
    Glyph styled = *glyph;
    if (style->emphasis) {
        embolden(&styled, cell->font.width);
    }
    if (style->sideways) {
        styled = turned_clockwise(&styled, shape);
    }
    if (style->reverse) {
        const int glyph_end = cell->lead + shape.width * shape.across;
        invert(&styled, shape.width);
        bitmap_fill(canvas, (Rect){x, top, cell->lead, height});
        bitmap_fill(canvas, (Rect){x + glyph_end, top, cell->advance - glyph_end, height});
    }
    if (has_ink(&styled)) { /* Much of a receipt is spaces. */
        draw_glyph(&styled, shape, canvas, x + cell->lead, top);
    }
    if (style->underline_dots > 0) {
        bitmap_fill(canvas, (Rect){x, top + height - style->underline_dots, cell->advance,
                                   style->underline_dots});
    }
}
