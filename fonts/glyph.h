#ifndef PLATEN_FONTS_GLYPH_H
#define PLATEN_FONTS_GLYPH_H

#include <stdbool.h>
#include <stdint.h>

#include "platen.h"

enum {
    GLYPH_MAX_DOTS = 24,
    CELL_MIN_WIDTH = 8,
    CELL_MIN_HEIGHT = 16,
};

/* Goldens store these numbers. */
typedef enum Typeface {
    TYPEFACE_CLASSIC,
    TYPEFACE_RECEIPT,
} Typeface;

enum {
    TYPEFACE_COUNT = TYPEFACE_RECEIPT + 1
};

/* The sizes at which glyphs are drawn. Every other cell is fitted from A or B. */
typedef enum Master {
    MASTER_A,
    MASTER_B,
    MASTER_KANJI,
} Master;

typedef struct CellSize {
    int width, height;
} CellSize;

/* A typeface in a cell of one size. */
typedef struct Font {
    Typeface face;
    Master master;
    int width;
    int height;
    int baseline; /* Dots from the cell's top. */
} Font;

/* One character cell. A row's leftmost dot is its top bit; dots outside the cell are 0. */
typedef struct Glyph {
    uint32_t rows[GLYPH_MAX_DOTS];
} Glyph;

static inline int glyph_row_dots(uint32_t row)
{
    int count = 0;
    for (; row != 0; row &= row - 1) {
        count++;
    }
    return count;
}

static inline Font master_font(Typeface face, Master master)
{
    return master == MASTER_B ? (Font){face, master, 9, 17, 16}
                              : (Font){face, master, master == MASTER_A ? 12 : 24, 24, 21};
}

/* The font for single-byte characters in a cell within the limits above. */
Font font_for_cell(Typeface face, CellSize cell);
/* "A" to "E", or "kanji". */
const char *font_name(PlatenFont font);

/* "classic" or "receipt". */
const char *typeface_name(Typeface face);
/* A hash of all its baked glyphs, which differs if a build had other font files. Never 0. */
uint64_t typeface_fingerprint(Typeface face);

/* Gives the shape of a Unicode character. False, with a hollow box, if the font lacks it. The Kanji
 * font has all that font A has, and also shapes that need 24 dots though they are not wide. */
bool glyph_find(Font font, uint32_t character, Glyph *glyph);

static inline bool character_is_arabic(uint32_t character)
{
    return (character >= 0x0600 && character <= 0x06FF) ||
           (character >= 0xFB50 && character <= 0xFDFF) ||
           (character >= 0xFE70 && character <= 0xFEFC);
}

/* True for East Asian wide and full-width characters, which belong in the Kanji font. */
bool character_is_wide(uint32_t character);

#endif
