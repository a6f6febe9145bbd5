#include "formats/output/cairo/scene.h"

#include "base/numbers.h"

enum {
    IMAGE_ROWS = 16384, /* cairo's images have at most 32767. */
    PATH_ROWS = 1024,   /* Viewers are slow with one huge path. */
};

static Rect band_of(Rect part, int y, int rows)
{
    return (Rect){part.x, y, part.width, min_int(rows, part.y + part.height - y)};
}

/* cairo puts the leftmost pixel in the lowest bit on little-endian machines, else in the top. */
static uint8_t in_cairo_order(uint8_t dots)
{
    const uint16_t probe = 1;
    return *(const uint8_t *)&probe == 1 ? mirror_byte(dots) : dots;
}

static cairo_surface_t *make_image(const Bitmap *dots, Rect band)
{
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_A1, dots->width, band.height);
    if (cairo_surface_status(image) != CAIRO_STATUS_SUCCESS) {
        return image;
    }
    cairo_surface_flush(image);
    uint8_t *to = cairo_image_surface_get_data(image);
    for (int y = 0; y < band.height; y++, to += cairo_image_surface_get_stride(image)) {
        const uint8_t *from = bitmap_row(dots, band.y + y);
        for (size_t at = 0; at < dots->row_bytes; at++) {
            to[at] = in_cairo_order(from[at]);
        }
    }
    cairo_surface_mark_dirty(image);
    return image;
}

void ink_draw_mask(cairo_t *canvas, const Bitmap *dots, Rect part)
{
    for (int y = part.y; y < part.y + part.height; y += IMAGE_ROWS) {
        cairo_surface_t *image = make_image(dots, band_of(part, y, IMAGE_ROWS));
        cairo_pattern_t *mask = cairo_pattern_create_for_surface(image);
        cairo_pattern_set_filter(mask, CAIRO_FILTER_NEAREST);
        cairo_save(canvas);
        cairo_translate(canvas, 0, y);
        cairo_mask(canvas, mask);
        cairo_restore(canvas);
        cairo_pattern_destroy(mask);
        cairo_surface_destroy(image);
    }
}

/* The first x from `x` on whose dot is not `inked`, or the width. */
static int skip_dots(const Bitmap *dots, int x, int y, bool inked)
{
    const uint8_t *row = bitmap_row(dots, y);
    while (x < dots->width && bitmap_dot(dots, x, y) == inked) {
        x += x % 8 == 0 && row[x / 8] == (inked ? 0xFF : 0) ? 8 : 1;
    }
    return min_int(x, dots->width);
}

static bool has_run(const Bitmap *dots, int y, int start, int end)
{
    return (start == 0 || !bitmap_dot(dots, start - 1, y)) &&
           skip_dots(dots, start, y, true) == end;
}

/* A run of dots and the same runs below it are one rectangle. Adds those that start in row `y`
 * to the path, unless the canvas is NULL, and returns how many there are. */
static size_t trace_row(cairo_t *canvas, const Bitmap *dots, Rect band, int y)
{
    size_t count = 0;
    for (int start = skip_dots(dots, 0, y, false); start < dots->width;) {
        const int end = skip_dots(dots, start, y, true);
        if (y == band.y || !has_run(dots, y - 1, start, end)) {
            count++;
            int bottom = y + 1;
            while (bottom < band.y + band.height && has_run(dots, bottom, start, end)) {
                bottom++;
            }
            if (canvas != NULL) {
                cairo_rectangle(canvas, start, y, end - start, bottom - y);
            }
        }
        start = skip_dots(dots, end, y, false);
    }
    return count;
}

void ink_draw_rectangles(cairo_t *canvas, const Bitmap *dots, Rect part)
{
    for (int top = part.y; top < part.y + part.height; top += PATH_ROWS) {
        /* Bands share a row, or a smoothed edge would show between them. */
        const Rect band = band_of(part, top, PATH_ROWS + 1);
        for (int y = top; y < top + band.height; y++) {
            trace_row(canvas, dots, band, y);
        }
        cairo_fill(canvas);
    }
}

size_t ink_count_rectangles(const Bitmap *dots, Rect part, size_t most)
{
    size_t count = 0;
    for (int y = part.y; y < part.y + part.height && count <= most; y++) {
        count += trace_row(NULL, dots, part, y);
    }
    return count;
}
