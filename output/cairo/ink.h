#ifndef PLATEN_OUTPUT_CAIRO_INK_H
#define PLATEN_OUTPUT_CAIRO_INK_H

#include <cairo.h>

#include "render/bitmap.h"

/* Ways to put whole rows of dots on a canvas whose user space is the bitmap's. A failure is left
 * in the canvas's status. */

/* As a one-bit mask through which the source shows. */
void ink_draw_mask(cairo_t *canvas, const Bitmap *dots, Rect part);
/* As rectangles filled with the source, which stay sharp at every zoom. */
void ink_draw_rectangles(cairo_t *canvas, const Bitmap *dots, Rect part);
/* How many that takes. It stops counting soon after `most`. */
size_t ink_count_rectangles(const Bitmap *dots, Rect part, size_t most);
/* As black on transparent PNG pictures, which an SVG surface embeds as they are. False when
 * memory runs out. */
bool ink_draw_pictures(cairo_t *canvas, const Bitmap *dots, Rect part, int dpi);

#endif
