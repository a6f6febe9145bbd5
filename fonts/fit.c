/* Cells of other sizes than the masters'. */

#include "fonts/fit.h"

Font font_for_cell(Typeface face, CellSize cell)
{
    const Font large = master_font(face, MASTER_A);
    const bool is_tall = cell.height == large.height;
    /* Epson's reference: the baseline is at 21 of 24 dots, 16 of 17 and 15 of 16. */
    return (Font){face, is_tall && cell.width >= large.width ? MASTER_A : MASTER_B, cell.width,
                  cell.height, is_tall ? large.baseline : cell.height - 1};
}

Glyph glyph_fitted(const Glyph *drawn, uint32_t character, Font font)
{
    const Font master = master_font(font.face, font.master);
    const bool joins = character >= 0x2500 && character <= 0x259F;
    Glyph glyph = {0};
    for (int y = 0; y < font.height; y++) {
        const uint32_t row = drawn->rows[(2 * y + 1) * master.height / (2 * font.height)];
        for (int x = 0; x < font.width; x++) {
            const int from = joins ? (2 * x + 1) * master.width / (2 * font.width) : x;
            glyph.rows[y] |= (row << from & 0x80000000U) >> x;
        }
    }
    return glyph;
}
