#ifndef PLATEN_OUTPUT_CAIRO_TEXT_RUN_H
#define PLATEN_OUTPUT_CAIRO_TEXT_RUN_H

#include "base/buffer.h"
#include "render/bitmap.h"

/* The part of a run's height that lies above its baseline. */
#define TEXT_RUN_ASCENT 0.8

/* Invisible text that lies over an item's dots, to be searched and copied. `{0}` is empty. */
typedef struct TextRun {
    Buffer text;  /* UTF-8 that cairo and XML accept. The run's owner checks and frees it. */
    size_t count; /* Characters. */
    int x, y;     /* The corner at which reading starts, above the first character. */
    int rotation;
    double advance;
    int height;
} TextRun;

/* Makes `run` the text of an item or the data of a barcode. False if the item has nothing to find,
 * or if its middle lies outside the rows of `part`. */
bool text_run_set(TextRun *run, const PlatenItem *item, Rect part);

#endif
