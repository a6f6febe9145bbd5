#ifndef PLATEN_FONTS_FIT_H
#define PLATEN_FONTS_FIT_H

#include "fonts/glyph.h"

/* A glyph of the font's master, in the font's own cell. */
Glyph glyph_fitted(const Glyph *drawn, uint32_t character, Font font);

#endif
