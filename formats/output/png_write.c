#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/word.h"
#include "formats/output/png.h"
#include "formats/output/zlib_stream.h"

enum {
    /* Rows pass through one small buffer, as fresh pages cost more than compressing does. Colour
     * is painted anew for each piece, so its pieces are larger. */
    PIECE_BYTES = 8 << 10,
    COLOUR_PIECE_BYTES = 1 << 20,
    IDAT_BYTES = 64 << 10,
    UNGATHERED_BYTES = 32 << 10,
};

typedef struct PngWriter {
    const PngLayout *layout;
    PngRowSource *source;
    void *context;
    PlatenSink sink;
    PlatenError *error;
    png_structp png;
    png_infop info;
    Buffer gathered;
    ZlibStream *stream;
    uint8_t *piece; /* The last row of the piece before, and then this one. */
} PngWriter;

static void on_error(png_structp png, png_const_charp message)
{
    error_format(png_get_error_ptr(png), PLATEN_ERROR_INVALID, "cannot make a PNG: %s", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

/* libpng writes the frame of a chunk a few bytes at a time, and its data at once. */
static void on_write(png_structp png, png_bytep bytes, size_t length)
{
    PngWriter *encoder = png_get_io_ptr(png);
    if (length < UNGATHERED_BYTES) {
        buffer_append(&encoder->gathered, bytes, length);
    } else if (!sink_drain(encoder->sink, &encoder->gathered, encoder->error) ||
               !sink_write(encoder->sink, bytes, length, encoder->error)) {
        png_longjmp(png, 1);
    }
}

static void on_flush(png_structp png)
{
    (void)png;
}

static void write_chunk(const PngWriter *encoder, const char *type, const void *data, size_t length)
{
    png_write_chunk(encoder->png, (png_const_bytep)type, data, length);
}

static void write_header(PngWriter *encoder)
{
    const PngLayout *layout = encoder->layout;
    png_set_write_fn(encoder->png, encoder, on_write, on_flush);
    /* The default of a million rows is only 125 m of paper. */
    png_set_user_limits(encoder->png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_IHDR(encoder->png, encoder->info, (png_uint_32)layout->width,
                 (png_uint_32)layout->height, layout->has_colour ? 8 : 1,
                 layout->palette != NULL ? PNG_COLOR_TYPE_PALETTE
                 : layout->has_colour    ? PNG_COLOR_TYPE_RGBA
                                         : PNG_COLOR_TYPE_GRAY,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    const png_uint_32 per_metre = ((png_uint_32)layout->dpi * 10000 + 127) / 254;
    if (per_metre > 0) {
        png_set_pHYs(encoder->png, encoder->info, per_metre, per_metre, PNG_RESOLUTION_METER);
    }
    if (layout->palette != NULL) {
        png_set_PLTE(encoder->png, encoder->info, (png_const_colorp)layout->palette,
                     layout->palette_size);
    }
    png_write_info(encoder->png, encoder->info);
}

static bool write_compressed(PngWriter *encoder, size_t least_bytes)
{
    Buffer *output = &encoder->stream->output;
    if (!buffer_ok(output, encoder->error)) {
        return false;
    }
    if (output->length >= least_bytes) {
        write_chunk(encoder, "IDAT", output->data, output->length);
        buffer_truncate(output, 0);
    }
    return true;
}

static size_t pixel_bytes_of(const PngLayout *layout)
{
    return layout->has_colour && layout->palette == NULL ? 4 : 1;
}

static size_t row_bytes_of(const PngLayout *layout)
{
    const size_t width = (size_t)layout->width;
    return 1 + (layout->has_colour ? width * pixel_bytes_of(layout) : (width + 7) / 8);
}

static bool write_rows(PngWriter *encoder)
{
    const PngLayout *layout = encoder->layout;
    const size_t row_bytes = row_bytes_of(layout);
    const size_t wanted = layout->has_colour ? COLOUR_PIECE_BYTES : PIECE_BYTES;
    const int piece_rows = min_int(layout->height, (int)(wanted / row_bytes) + 1);
    encoder->piece = malloc((size_t)(1 + piece_rows) * row_bytes);
    if (encoder->piece == NULL) {
        return error_out_of_memory(encoder->error);
    }
    size_t start = 0;
    for (int y = 0; y < layout->height; y += piece_rows) {
        const int count = min_int(piece_rows, layout->height - y);
        const size_t end = start + (size_t)count * row_bytes;
        if (!write_compressed(encoder, IDAT_BYTES) ||
            !encoder->source(encoder->context, y, count, encoder->piece + start, encoder->error)) {
            return false;
        }
        zlib_stream_add(encoder->stream, encoder->piece, start, end);
        memmove(encoder->piece, encoder->piece + end - row_bytes, row_bytes);
        start = row_bytes;
    }
    zlib_stream_finish(encoder->stream);
    return write_compressed(encoder, 0);
}

static bool write_all(PngWriter *encoder, const PngChunk *chunk)
{
    if (setjmp(png_jmpbuf(encoder->png)) != 0) {
        return false;
    }
    write_header(encoder);
    if (chunk != NULL) {
        write_chunk(encoder, chunk->type, chunk->data.data, chunk->data.length);
    }
    if (!write_rows(encoder)) {
        return false;
    }
    write_chunk(encoder, "IEND", NULL, 0);
    return sink_drain(encoder->sink, &encoder->gathered, encoder->error);
}

bool write_png_rows(const PngLayout *layout, const PngChunk *chunk, PngRowSource *source,
                    void *context, PlatenSink sink, PlatenError *error)
{
    if (chunk != NULL && !buffer_ok(&chunk->data, error)) {
        return false;
    }
    ZlibStream stream;
    zlib_stream_start(&stream, pixel_bytes_of(layout), row_bytes_of(layout));
    PngWriter encoder = {.stream = &stream,
                         .layout = layout,
                         .source = source,
                         .context = context,
                         .sink = sink,
                         .error = error};
    encoder.png = png_create_write_struct(PNG_LIBPNG_VER_STRING, error, on_error, on_warning);
    encoder.info = png_create_info_struct(encoder.png);
    const bool done =
        encoder.info != NULL ? write_all(&encoder, chunk) : error_out_of_memory(error);
    png_destroy_write_struct(&encoder.png, &encoder.info);
    buffer_free(&stream.output);
    buffer_free(&encoder.gathered);
    free(encoder.piece);
    return done;
}

void copy_inverted(uint8_t *to, const uint8_t *from, size_t length)
{
    size_t at = 0;
    for (; at + sizeof(uint64_t) <= length; at += sizeof(uint64_t)) {
        store_word(to + at, ~load_word(from + at));
    }
    for (; at < length; at++) {
        to[at] = (uint8_t)~from[at];
    }
}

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
        copy_inverted(rows, bitmap_row(from, scaled ? 0 : source->top + y), from->row_bytes);
        rows += from->row_bytes;
    }
    return true;
}

bool encode_png(const Bitmap *dots, int top, int height, int dpi, const PngChunk *chunk,
                PlatenSink sink, PlatenError *error)
{
    DotSource source = {.dots = dots, .top = top, .scale = 1};
    const PngLayout layout = {.width = dots->width, .height = height, .dpi = dpi};
    return write_png_rows(&layout, chunk, fill_rows, &source, sink, error);
}

bool write_dots_png(const PlatenReceipt *receipt, const PlatenOutput *options, PlatenSink sink,
                    PlatenError *error)
{
    const Rect area = output_area(receipt, options);
    const int scale = output_scale(options);
    DotSource source = {.dots = &receipt->dots, .top = area.y, .scale = scale};
    const PngLayout layout = {area.width * scale, area.height * scale, receipt->dpi * scale};
    const bool done = write_png_rows(&layout, NULL, fill_rows, &source, sink, error);
    bitmap_free(&source.row);
    bitmap_free(&source.wide_row);
    return done;
}
