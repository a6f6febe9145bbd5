#ifndef PLATEN_FONTS_GLYPH_H
#define PLATEN_FONTS_GLYPH_H

#include <stdbool.h>
#include <stdint.h>

#include "platen.h"

enum {
    GLYPH_MAX_DOTS = 24
};

typedef struct FontMetrics {
    int width;
    int height;
    int baseline; /* Dots from the cell's top. */
} FontMetrics;

/* One character cell. A row's leftmost dot is its top bit; dots outside the cell are 0. */
typedef struct Glyph {
    uint32_t rows[GLYPH_MAX_DOTS];
} Glyph;

static inline FontMetrics font_metrics(PlatenFont font)
{
    static const FontMetrics metrics[] = {
        [PLATEN_FONT_A] = {12, 24, 21},
        [PLATEN_FONT_B] = {9, 17, 16},
        [PLATEN_FONT_KANJI] = {24, 24, 21},
    };
    return metrics[font];
}

/* Gives the shape of a Unicode character. False, with a hollow box, if the font lacks it. The Kanji
 * font has all that font A has, and also shapes that need 24 dots though they are not wide. */
bool glyph_find(PlatenFont font, uint32_t character, Glyph *glyph);

/* True for East Asian wide and full-width characters, which belong in the Kanji font. */
bool character_is_wide(uint32_t character);

#endif
