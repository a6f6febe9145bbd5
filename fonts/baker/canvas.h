#ifndef PLATEN_FONTS_BAKER_CANVAS_H
#define PLATEN_FONTS_BAKER_CANVAS_H

#include <stdbool.h>

#include "fonts/glyph.h"

/* A cell to draw in. Ink outside it is dropped. */
typedef struct Canvas {
    int width;
    int height;
    Glyph glyph;
} Canvas;

/* The right and bottom edges are just outside. */
typedef struct Area {
    int left;
    int top;
    int right;
    int bottom;
} Area;

/* `end` is just outside. */
typedef struct Rows {
    int first;
    int end;
} Rows;

Canvas canvas_for(Master font);
/* How thick the strokes of letters are in a cell of this size. */
int canvas_stroke_dots(const Canvas *canvas);
bool canvas_has_ink(const Canvas *canvas, int x, int y);
void canvas_ink(Canvas *canvas, int x, int y);
void canvas_fill(Canvas *canvas, Area area);
void canvas_clear(Canvas *canvas, Area area);
/* From the first row with ink to the last; empty for a blank cell. */
Rows canvas_ink_rows(const Canvas *canvas);
void canvas_overlay(Canvas *canvas, const Canvas *other, int rows_down);
void canvas_move(Canvas *canvas, int rows_down);
/* Takes out the row of `among` that will be missed least. All above it move down. */
void canvas_drop_row(Canvas *canvas, Rows among);

/* Draws `small` at one and a half times its size, with every stroke as thick as the pen. Plain
 * scaling would make the strokes one and two dots thick by turns. */
void canvas_enlarge(Canvas *canvas, const Canvas *small, int pen_width, int pen_height);

#endif
