#ifndef PLATEN_OUTPUT_CAIRO_SCENE_H
#define PLATEN_OUTPUT_CAIRO_SCENE_H

#include <cairo.h>

#include "output/format.h"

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

Scene scene_make(const PlatenReceipt *receipt, IndexRange sheets, PictureStyle style);
/* A limit error if the scene, at this scale, is longer than cairo's coordinates reach. */
bool scene_check_size(const Scene *scene, int scale, PlatenError *error);

/* Draws the rows `part` of a sheet. User space is the receipt's own, and the source is the ink. */
typedef bool InkPainter(void *context, cairo_t *canvas, const PlatenSheet *sheet, Rect part,
                        PlatenError *error);

/* Draws the rows from `top` up to `bottom`, with `top` at the origin. Windows must move down. */
bool scene_draw(Scene *scene, cairo_t *canvas, int64_t top, int64_t bottom, InkPainter *paint,
                void *context, PlatenError *error);

#endif
