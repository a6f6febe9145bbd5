#ifndef PLATEN_FORMATS_OUTPUT_CAIRO_PAPER_H
#define PLATEN_FORMATS_OUTPUT_CAIRO_PAPER_H

#include <cairo.h>

#include "platen.h"

/* What a sheet looks like in the paper style. */

enum {
    PAPER_SIDE_DOTS = 32,   /* At 203 dpi, 72 mm of dots then lie on 80 mm of paper. */
    PAPER_END_DOTS = 28,    /* Blank paper above the first row and below the last. */
    PAPER_SHADOW_DOTS = 24, /* How far from the paper anything is drawn. */
};

typedef struct PaperShape {
    int width, height;     /* Of the dots, whose top left corner is the origin. */
    PlatenCut top, bottom; /* An end with no cut was torn off. */
} PaperShape;

/* The dots between a sheet that ends with this cut and the next. */
int paper_gap(PlatenCut cut);
void paper_draw_shadow(cairo_t *canvas, const PaperShape *shape);
void paper_draw_face(cairo_t *canvas, const PaperShape *shape);
void paper_choose_ink(cairo_t *canvas);

#endif
