#ifndef PLATEN_FONTS_BAKER_FACE_H
#define PLATEN_FONTS_BAKER_FACE_H

#include <stdbool.h>
#include <stdint.h>

#include "fonts/baker/canvas.h"

/* A bitmap font file. */
typedef struct Face Face;

/* Opens the one of `paths`, which ends with NULL, that is called `name` and an extension. */
Face *face_open(char *const *paths, const char *name);
void face_close(Face *face);
/* Makes a glyph the current one. False if the font has none with this code. */
bool face_select(Face *face, uint32_t code);
/* How wide the current glyph's own cell is. */
int face_advance_dots(const Face *face);
/* Draws the current glyph from a point on its baseline, moved as little as keeps its ink inside. */
void face_draw(const Face *face, Canvas *canvas, int x, int baseline);

#endif
