#ifndef PLATEN_OUTPUT_CAIRO_WRITERS_H
#define PLATEN_OUTPUT_CAIRO_WRITERS_H

#include <cairo.h>

#include "output/format.h"

OutputWriter pdf_write;
OutputWriter svg_write;
OutputWriter paper_png_write;

/* False, with the error set, unless the status is success. */
bool check_drawing(cairo_status_t status, PlatenError *error);
/* False, with the error set, unless there is room for cairo to take so many bytes. */
bool check_headroom(size_t bytes, PlatenError *error);

#endif
