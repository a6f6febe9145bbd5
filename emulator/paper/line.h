#ifndef PLATEN_EMULATOR_PAPER_LINE_H
#define PLATEN_EMULATOR_PAPER_LINE_H

#include "base/buffer.h"
#include "emulator/paper/item.h"
#include "render/cell.h"

enum {
    LINE_BASELINE = CELL_MAX_ASCENT
};

/* The line buffer. Characters are drawn as they arrive, so overprinting takes no more room, and a
 * glyph that is redefined later in the line keeps its shape. x counts from the area's left edge. */
typedef struct Line {
    Bitmap canvas; /* With its baseline at row LINE_BASELINE. */
    int x;
    int farthest_x;
    Rect used;      /* The part of the canvas that cells cover; empty if there are none. */
    ItemList items; /* Placed on the canvas. */
    PlatenItem run; /* The text item that the next character may join. */
    Buffer run_text;
} Line;

static inline bool line_has_data(const Line *line)
{
    return line->used.width > 0;
}

static inline bool line_is_at_start(const Line *line)
{
    return !line_has_data(line) && line->x == 0;
}

void line_move_to(Line *line, int x);

/* These give false when memory runs out. */

/* Makes room for a line of this width. The line must be empty. */
bool line_reserve(Line *line, int width);
bool line_add_character(Line *line, const Cell *cell, const Glyph *glyph, uint32_t character,
                        Span bytes);
/* Adds the first `width` columns of an image that is as tall as a font A cell. */
bool line_add_image(Line *line, const Bitmap *image, int width, Span bytes);
/* Ends the current run of text, so that `items` is complete. */
bool line_close_run(Line *line);

/* Forgets what was drawn, and keeps the position. */
void line_wipe(Line *line);
/* Also returns to the start. */
void line_clear(Line *line);
void line_free(Line *line);

#endif
