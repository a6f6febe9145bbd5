#ifndef PLATEN_RENDER_CELL_H
#define PLATEN_RENDER_CELL_H

#include "fonts/glyph.h"
#include "platen.h"
#include "render/bitmap.h"

enum {
    CELL_MAX_ASCENT = GLYPH_MAX_DOTS * 8,
    UNDERLINE_ROWS = 2,
    CELL_MAX_DESCENT = 3 * 8 + UNDERLINE_ROWS,
};

/* The room that each character of one style takes, in dots. */
typedef struct Cell {
    PlatenTextStyle style;
    Font font;
    int lead;    /* Space before the glyph. */
    int advance; /* The glyph and the space on both sides. */
    int ascent, descent;
} Cell;

/* Spacing is given at normal size, and grows with the character. */
Cell cell_measure(PlatenTextStyle style, Font font, int left_spacing, int right_spacing);
void cell_draw(const Cell *cell, const Glyph *glyph, Bitmap *canvas, int x, int baseline);

#endif
