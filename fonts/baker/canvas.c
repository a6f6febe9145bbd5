#include "fonts/baker/canvas.h"

#include <stdlib.h>

#include "base/numbers.h"

Canvas canvas_for(Master font)
{
    return (Canvas){.width = master_font(TYPEFACE_CLASSIC, font).width,
                    .height = master_font(TYPEFACE_CLASSIC, font).height};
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
