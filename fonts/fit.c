/* Cells of other sizes than the masters'. Font A's shapes are only ever padded. Font B's are also
 * made taller or shorter, by repeating or dropping a row where that shows least. */

#include "fonts/fit.h"

#include "base/numbers.h"

enum {
    BODY_GROWTH = 5, /* Further rows go below the baseline. */
    MIDDLE_ROW = 10,
    SHADE_PERIOD = 12, /* Rows after which the pattern of every shade repeats. */
};

/* Rows of font B that are repeated, in turn. All seven give it font A's heights. */
static const int growing_rows[] = {10, 3, 13, 6, 11, 15, 15};

Font font_for_cell(Typeface face, CellSize cell)
{
    const Font large = master_font(face, MASTER_A);
    const Font small = master_font(face, MASTER_B);
    const bool is_large = cell.height == large.height && cell.width >= large.width;
    /* Epson's reference puts the baseline at 21 of 24 dots, 16 of 17 and 15 of 16. */
    return (Font){face, is_large ? MASTER_A : MASTER_B, cell.width, cell.height,
                  small.baseline + min_int(cell.height - small.height, BODY_GROWTH)};
}

/* Whether it must meet its neighbours. */
static bool joins(uint32_t character)
{
    return (character >= u'─' && character <= u'▟') || character == '_' || character == u'—' ||
           character == u'‗' || character == u'‾' || character_is_arabic(character);
}

/* Of a row and its two neighbours. Repeating or dropping a bar would change its weight. */
static int lightest_near(const Glyph *glyph, int y)
{
    int best = y;
    for (int other = y + 1; other >= y - 1; other -= 2) {
        if (glyph_row_dots(glyph->rows[other]) < glyph_row_dots(glyph->rows[best])) {
            best = other;
        }
    }
    return best;
}

static uint32_t fit_row(uint32_t row, uint32_t character, int from_width, int to_width)
{
    const uint32_t cell = ~(UINT32_MAX >> to_width);
    const int spare = to_width - from_width;
    if (character_is_arabic(character)) { /* These stand against the right edge. */
        const uint32_t stroke = spare > 0 && row >> 31 != 0 ? ~(UINT32_MAX >> spare) : 0;
        return spare < 0 ? row << -spare : row >> spare | stroke;
    }
    const bool runs_on = joins(character) && (row << (from_width - 1)) >> 31 != 0;
    return (runs_on ? row | UINT32_MAX >> from_width : row) & cell;
}

Glyph glyph_fitted(const Glyph *drawn, uint32_t character, Font font)
{
    const Font master = master_font(font.face, font.master);
    int extra[GLYPH_MAX_DOTS] = {0};
    if (font.height < master.height) {
        extra[drawn->rows[0] == 0 || joins(character) ? 0 : lightest_near(drawn, MIDDLE_ROW)] = -1;
    }
    for (int step = 0; step < font.height - master.height; step++) {
        const int y = growing_rows[step];
        extra[joins(character) ? y : lightest_near(drawn, y)]++;
    }
    Glyph glyph = {0};
    const bool is_shade = character >= u'░' && character <= u'▓';
    int made = 0;
    for (int y = 0; y < master.height; y++) {
        for (int copy = 0; copy <= extra[y]; copy++, made++) {
            const uint32_t row = drawn->rows[is_shade ? made % SHADE_PERIOD : y];
            glyph.rows[made] = fit_row(row, character, master.width, font.width);
        }
    }
    return glyph;
}
