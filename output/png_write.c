#include <string.h>

#include "output/png.h"
#include "output/png_container.h"
#include "output/png_plain.h"

typedef struct DotSource {
    const Bitmap *dots;
    int top;
    int scale;
    Bitmap row, wide_row; /* For scaling. */
} DotSource;

static bool widen_row(DotSource *source, int y)
{
    return bitmap_crop(&source->row, source->dots, (Rect){0, y, source->dots->width, 1}) &&
           bitmap_scale(&source->wide_row, &source->row, source->scale, 1);
}

static bool fill_rows(void *context, int first, int count, uint8_t *rows, PlatenError *error)
{
    DotSource *source = context;
    const bool scaled = source->scale > 1;
    const Bitmap *from = scaled ? &source->wide_row : source->dots;
    for (int y = first; y < first + count; y++) {
        if (scaled && y % source->scale == 0 &&
            !widen_row(source, source->top + y / source->scale)) {
            return error_out_of_memory(error);
        }
        *rows++ = 0; /* No filter: on one-bit rows they only cost time. */
        png_copy_inverted(rows, bitmap_row(from, scaled ? 0 : source->top + y), from->row_bytes);
        rows += from->row_bytes;
    }
    return true;
}

bool png_encode(const Bitmap *dots, int top, int height, int dpi, const PngChunk *chunk, Sink sink,
                PlatenError *error)
{
    DotSource source = {.dots = dots, .top = top, .scale = 1};
    const PngLayout layout = {.width = dots->width, .height = height, .dpi = dpi};
    return png_container_write(&layout, chunk, fill_rows, &source, sink, error);
}

bool png_write_dots(const PlatenReceipt *receipt, const OutputOptions *options, Sink sink,
                    PlatenError *error)
{
    const Rect area = output_area(receipt, options);
    const int scale = output_scale(options);
    DotSource source = {.dots = &receipt->dots, .top = area.y, .scale = scale};
    const PngLayout layout = {area.width * scale, area.height * scale, receipt->dpi * scale};
    const bool done = png_container_write(&layout, NULL, fill_rows, &source, sink, error);
    bitmap_free(&source.row);
    bitmap_free(&source.wide_row);
    return done;
}
