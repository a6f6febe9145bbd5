#ifndef PLATEN_RENDER_BARS_H
#define PLATEN_RENDER_BARS_H

#include "fonts/glyph.h"
#include "render/bitmap.h"

enum {
    /* Room for 255 characters of Code 128 with a change of set before each. */
    BARS_MAX_ELEMENTS = 3200
};

/* A barcode of one row, before it has a size. */
typedef struct Bars {
    uint8_t widths[BARS_MAX_ELEMENTS]; /* In modules: a bar, a space, a bar... */
    size_t count;
    bool two_widths; /* Every element of more than one module is simply wide. */
} Bars;

typedef struct BarSizes {
    int module_dots;
    int wide_dots;
    int height_dots;
} BarSizes;

/* The characters that a person reads beside a symbol. */
typedef struct Hri {
    const uint16_t *characters; /* Unicode. */
    size_t count;
    Font font;
    bool above, below;
    bool spread;   /* Equal gaps from one end of the symbol to the other; else centred. */
    int room_dots; /* A line wider than its symbol overhangs, up to this width in all. */
} Hri;

int bars_width_dots(const Bars *bars, BarSizes sizes);
/* The height that the line adds to its symbol. */
int hri_height_dots(const Hri *line);

/* Each replaces `picture` with a symbol and its HRI, and gives false when memory runs
 * out. The symbol must be another bitmap. */
bool bars_draw(Bitmap *picture, const Bars *bars, BarSizes sizes, const Hri *line);
bool hri_add(Bitmap *picture, const Bitmap *symbol, const Hri *line);

#endif
