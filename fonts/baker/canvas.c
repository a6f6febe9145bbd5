#include "fonts/baker/canvas.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"

Canvas canvas_for(Master font)
{
    const Font cell = master_font(TYPEFACE_CLASSIC, font);
    return (Canvas){.width = cell.width, .height = cell.height};
}

int canvas_stroke_dots(const Canvas *canvas)
{
    return canvas->width < master_font(TYPEFACE_CLASSIC, MASTER_A).width ? 1 : 2;
}

/* The bit of a row that holds a dot; none for a dot outside the cell. */
static uint32_t dot_bit(const Canvas *canvas, int x, int y)
{
    const bool inside = x >= 0 && x < canvas->width && y >= 0 && y < canvas->height;
    return inside ? UINT32_C(0x80000000) >> x : 0;
}

bool canvas_has_ink(const Canvas *canvas, int x, int y)
{
    const uint32_t bit = dot_bit(canvas, x, y);
    return bit && (canvas->glyph.rows[y] & bit);
}

void canvas_ink(Canvas *canvas, int x, int y)
{
    const uint32_t bit = dot_bit(canvas, x, y);
    if (bit) {
        canvas->glyph.rows[y] |= bit;
    }
}

void canvas_fill(Canvas *canvas, Area area)
{
    for (int y = area.top; y < area.bottom; y++) {
        for (int x = area.left; x < area.right; x++) {
            canvas_ink(canvas, x, y);
        }
    }
}

void canvas_clear(Canvas *canvas, Area area)
{
    for (int y = max_int(area.top, 0); y < min_int(area.bottom, canvas->height); y++) {
        for (int x = area.left; x < area.right; x++) {
            canvas->glyph.rows[y] &= ~dot_bit(canvas, x, y);
        }
    }
}

static uint32_t row_at(const Canvas *canvas, int y)
{
    return y >= 0 && y < canvas->height ? canvas->glyph.rows[y] : 0;
}

Rows canvas_ink_rows(const Canvas *canvas)
{
    Rows ink = {0, canvas->height};
    while (ink.end > 0 && row_at(canvas, ink.end - 1) == 0) {
        ink.end--;
    }
    while (ink.first < ink.end && row_at(canvas, ink.first) == 0) {
        ink.first++;
    }
    return ink;
}

void canvas_overlay(Canvas *canvas, const Canvas *other, int rows_down)
{
    for (int y = 0; y < canvas->height; y++) {
        canvas->glyph.rows[y] |= row_at(other, y - rows_down);
    }
}

void canvas_move(Canvas *canvas, int rows_down)
{
    const Canvas before = *canvas;
    canvas->glyph = (Glyph){0};
    canvas_overlay(canvas, &before, rows_down);
}

/* The longest upright loses least. Then come thin rows that their neighbours cover, and last bars
 * and the gap under an accent. */
static int loss_of_row(const Canvas *canvas, int y, int end)
{
    const uint32_t row = row_at(canvas, y);
    int run = 1;
    while (y + run < end && row_at(canvas, y + run) == row) {
        run++;
    }
    if (run > 2) {
        return -run;
    }
    const uint32_t uncovered = row & ~row_at(canvas, y - 1) & ~row_at(canvas, y + 1);
    return row == 0 && run == 1 ? canvas->width
                                : glyph_row_dots(row) + 4 * glyph_row_dots(uncovered);
}

void canvas_drop_row(Canvas *canvas, Rows among)
{
    int best = among.first;
    for (int y = among.first; y < among.end; y++) {
        if (loss_of_row(canvas, y, among.end) < loss_of_row(canvas, best, among.end)) {
            best = y;
        }
    }
    uint32_t *rows = canvas->glyph.rows;
    memmove(rows + 1, rows, (size_t)best * sizeof *rows);
    rows[0] = 0;
}

typedef struct Pen {
    Canvas *canvas;
    int width;
    int height;
} Pen;

static int enlarged(int position)
{
    return position * 3 / 2;
}

/* Draws from a dot of the small picture to the one that is `right` and `down` from it. */
static void stroke(const Pen *pen, int x, int y, int right, int down)
{
    const int across = enlarged(x + right) - enlarged(x);
    const int along = enlarged(y + down) - enlarged(y);
    const int steps = max_int(1, max_int(abs(across), along));
    for (int step = 0; step <= steps; step++) {
        const int left = enlarged(x) + across * step / steps;
        const int top = enlarged(y) + along * step / steps;
        canvas_fill(pen->canvas, (Area){left, top, left + pen->width, top + pen->height});
    }
}

static void enlarge_dot(const Pen *pen, const Canvas *small, int x, int y)
{
    const bool right = canvas_has_ink(small, x + 1, y);
    const bool below = canvas_has_ink(small, x, y + 1);
    stroke(pen, x, y, right, 0);
    stroke(pen, x, y, 0, below);
    for (int side = -1; side <= 1; side += 2) {
        /* A diagonal belongs to a slanted stroke or to solid ink. Across a corner it would blot. */
        const bool beside = canvas_has_ink(small, x + side, y);
        if (canvas_has_ink(small, x + side, y + 1) && beside == below) {
            stroke(pen, x, y, side, 1);
        }
    }
}

void canvas_enlarge(Canvas *canvas, const Canvas *small, int pen_width, int pen_height)
{
    const Pen pen = {canvas, pen_width, pen_height};
    for (int y = 0; y < small->height; y++) {
        for (int x = 0; x < small->width; x++) {
            if (canvas_has_ink(small, x, y)) {
                enlarge_dot(&pen, small, x, y);
            }
        }
    }
}
