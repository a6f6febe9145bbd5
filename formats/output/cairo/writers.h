#ifndef PLATEN_FORMATS_OUTPUT_CAIRO_WRITERS_H
#define PLATEN_FORMATS_OUTPUT_CAIRO_WRITERS_H

#include <cairo.h>

#include "formats/output/format.h"

OutputWriter pdf_write;
OutputWriter svg_write;
OutputWriter paper_png_write;

/* False, with the error set, unless the status is success. */
bool require_drawing(cairo_status_t status, PlatenError *error);

#endif
