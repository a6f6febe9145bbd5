#ifndef PLATEN_FORMATS_OUTPUT_CAIRO_SCENE_H
#define PLATEN_FORMATS_OUTPUT_CAIRO_SCENE_H

#include <cairo.h>

#include "base/buffer.h"
#include "formats/output/format.h"
#include "render/bitmap.h"

/* Sheets laid one below the other, bare or as paper. Its unit is the dot. */
typedef struct Scene {
    const PlatenReceipt *receipt;
    IndexRange sheets;
    bool has_paper;
    int width;
    int64_t height;
    /* The first sheet that the next window can show, and the scene's y of its first row. */
    size_t next_sheet;
    int64_t next_y;
} Scene;

Scene scene_make(const PlatenReceipt *receipt, IndexRange sheets, PlatenStyle style);
/* A limit error if the scene, at this scale, is longer than cairo's coordinates reach. */
bool scene_check_size(const Scene *scene, int scale, PlatenError *error);

/* Draws the rows `part` of a sheet. User space is the receipt's own, and the source is the ink. */
typedef bool InkPainter(void *context, cairo_t *canvas, const PlatenSheet *sheet, Rect part,
                        PlatenError *error);

/* Draws the rows from `top` up to `bottom`, with `top` at the origin. Windows must move down. */
bool scene_draw(Scene *scene, cairo_t *canvas, int64_t top, int64_t bottom, InkPainter *paint,
                void *context, PlatenError *error);

/* Ways to put whole rows of dots on a canvas whose user space is the bitmap's. A failure is left
 * in the canvas's status. */

/* As a one-bit mask through which the source shows. */
void ink_draw_mask(cairo_t *canvas, const Bitmap *dots, Rect part);
/* As rectangles filled with the source, which stay sharp at every zoom. */
void ink_draw_rectangles(cairo_t *canvas, const Bitmap *dots, Rect part);
/* How many that takes. It stops counting soon after `most`. */
size_t ink_count_rectangles(const Bitmap *dots, Rect part, size_t most);

/* The part of a run's height that lies above its baseline. */
#define TEXT_RUN_ASCENT 0.8

/* Invisible text that lies over an item's dots, to be searched and copied. `{0}` is empty. */
typedef struct PlacedText {
    Buffer text;  /* UTF-8 that cairo and XML accept. The run's owner checks and frees it. */
    size_t count; /* Characters. */
    int x, y;     /* The corner at which reading starts, above the first character. */
    int rotation;
    double advance;
    int height;
} PlacedText;

/* Makes `run` the text of an item or the data of a barcode. False if the item has nothing to find,
 * or if its middle lies outside the rows of `part`. */
bool text_run_set(PlacedText *run, const PlatenItem *item, Rect part);

#endif
