/* The paper style as a PNG, drawn a band at a time: cairo's own writer needs the whole picture in
 * memory, and stops at 32767 rows. */
#include <string.h>

#include "formats/output/cairo/scene.h"
#include "formats/output/cairo/writers.h"
#include "formats/output/png.h"

enum {
    FILTER_UP = 2,
    MAX_PIXELS_WIDE = 32767,
    MAX_MEGAPIXELS = 100, /* A few bytes of feeds could otherwise ask for many minutes. */
};

typedef struct Painter {
    Scene scene;
    int scale;
    Buffer above; /* The last row, as RGBA. */
} Painter;

static bool paint_part(void *context, cairo_t *canvas, const PlatenSheet *sheet, Rect part,
                       PlatenError *error)
{
    (void)sheet;
    (void)error;
    const Painter *painter = context;
    ink_draw_mask(canvas, &painter->scene.receipt->dots, part);
    return true;
}

/* cairo multiplies colours by their opacity, and PNG does not. */
static uint8_t channel_of(uint32_t pixel, int shift)
{
    const uint32_t alpha = pixel >> 24;
    const uint32_t value = pixel >> shift & 0xFF;
    return (uint8_t)(alpha == 0 || alpha == 255 ? value : (value * 255 + alpha / 2) / alpha);
}

/* Tint and shadow repeat from row to row, so the difference from the row above is mostly 0. */
static uint8_t *convert_row(const uint8_t *pixels, int width, uint8_t *above, uint8_t *to)
{
    *to++ = FILTER_UP;
    for (int x = 0; x < width; x++) {
        uint32_t pixel = 0;
        memcpy(&pixel, pixels + (size_t)x * sizeof pixel, sizeof pixel);
        const uint8_t rgba[] = {channel_of(pixel, 16), channel_of(pixel, 8), channel_of(pixel, 0),
                                (uint8_t)(pixel >> 24)};
        for (size_t channel = 0; channel < sizeof rgba; channel++) {
            *to++ = (uint8_t)(rgba[channel] - *above);
            *above++ = rgba[channel];
        }
    }
    return to;
}

static bool draw_band(Painter *painter, cairo_surface_t *band, int first, int count,
                      PlatenError *error)
{
    const int scale = painter->scale;
    cairo_t *canvas = cairo_create(band);
    cairo_translate(canvas, 0, -(first % scale));
    cairo_scale(canvas, scale, scale);
    const bool done = scene_draw(&painter->scene, canvas, first / scale,
                                 (first + count + scale - 1) / scale, paint_part, painter, error);
    cairo_destroy(canvas);
    cairo_surface_flush(band);
    return done;
}

static bool fill_rows(void *context, int first, int count, uint8_t *rows, PlatenError *error)
{
    Painter *painter = context;
    const int width = painter->scene.width * painter->scale;
    cairo_surface_t *band = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, count);
    const bool done = draw_band(painter, band, first, count, error);
    for (int y = 0; done && y < count; y++) {
        rows = convert_row(cairo_image_surface_get_data(band) +
                               (ptrdiff_t)y * cairo_image_surface_get_stride(band),
                           width, painter->above.data, rows);
    }
    cairo_surface_destroy(band);
    return done;
}

static bool require_area(const Scene *scene, int scale, PlatenError *error)
{
    const long long megapixels = scene->height * scene->width * scale * scale / 1000000;
    return megapixels <= MAX_MEGAPIXELS ||
           error_set(error, PLATEN_ERROR_LIMIT,
                     "the picture would have %lld megapixels, past the fixed limit of %d for the "
                     "paper style; use a smaller scale, one file a sheet, a PDF or a plain PNG",
                     megapixels, MAX_MEGAPIXELS);
}

static bool require_width(const Scene *scene, int scale, PlatenError *error)
{
    return scene->width * scale <= MAX_PIXELS_WIDE ||
           error_set(error, PLATEN_ERROR_LIMIT,
                     "the picture would be %d pixels wide, past cairo's limit of %d; use a "
                     "smaller scale, or a plain PNG",
                     scene->width * scale, MAX_PIXELS_WIDE);
}

bool paper_png_write(const PlatenReceipt *receipt, const PlatenOutput *options, PlatenSink sink,
                     PlatenError *error)
{
    const int scale = output_scale(options);
    Painter painter = {scene_make(receipt, output_sheets(receipt, options), PLATEN_STYLE_PAPER),
                       scale};
    if (!require_area(&painter.scene, scale, error) ||
        !require_width(&painter.scene, scale, error) ||
        !scene_check_size(&painter.scene, scale, error)) {
        return false;
    }
    const PngLayout layout = {painter.scene.width * scale, (int)painter.scene.height * scale,
                              receipt->dpi * scale, true};
    buffer_append_repeated(&painter.above, 0, (size_t)layout.width * 4);
    const bool done = buffer_ok(&painter.above, error) &&
                      write_png_rows(&layout, NULL, fill_rows, &painter, sink, error);
    buffer_free(&painter.above);
    return done;
}
