#include "output/png_container.h"

#include <png.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "output/zlib_stream.h"
#include "system/heap.h"

enum {
    /* Joining pieces costs time, so they are as large as a roll's memory allows. */
    PIECE_BYTES = 12 << 20,
    MAX_IDAT_BYTES = 1 << 20,
    UNGATHERED_BYTES = 32 << 10,
};

typedef struct Encoder {
    const PngLayout *layout;
    PngRowSource *source;
    void *context;
    Sink sink;
    PlatenError *error;
    png_structp png;
    png_infop info;
    Buffer gathered;
    ZlibStream stream;
    uint8_t *piece;
} Encoder;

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
    Encoder *encoder = png_get_io_ptr(png);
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

static void write_chunk(const Encoder *encoder, const char *type, const void *data, size_t length)
{
    png_write_chunk(encoder->png, (png_const_bytep)type, data, length);
}

static void write_header(Encoder *encoder)
{
    const PngLayout *layout = encoder->layout;
    png_set_write_fn(encoder->png, encoder, on_write, on_flush);
    /* The default of a million rows is only 125 m of paper. */
    png_set_user_limits(encoder->png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_IHDR(encoder->png, encoder->info, (png_uint_32)layout->width,
                 (png_uint_32)layout->height, layout->has_colour ? 8 : 1,
                 layout->has_colour ? PNG_COLOR_TYPE_RGBA : PNG_COLOR_TYPE_GRAY, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    const png_uint_32 per_metre = ((png_uint_32)layout->dpi * 10000 + 127) / 254;
    png_set_pHYs(encoder->png, encoder->info, per_metre, per_metre, PNG_RESOLUTION_METER);
    png_write_info(encoder->png, encoder->info);
}

static bool write_piece(Encoder *encoder, size_t length, bool is_last)
{
    const size_t size = zlib_stream_add(&encoder->stream, encoder->piece, length, is_last);
    if (size == 0) {
        return error_out_of_memory(encoder->error);
    }
    for (size_t at = 0; at < size; at += MAX_IDAT_BYTES) {
        write_chunk(encoder, "IDAT", encoder->stream.output + at,
                    min_size(size - at, MAX_IDAT_BYTES));
    }
    return sink_drain_if_full(encoder->sink, &encoder->gathered, encoder->error);
}

static bool write_rows(Encoder *encoder)
{
    const PngLayout *layout = encoder->layout;
    const size_t width = (size_t)layout->width;
    const size_t row_bytes = 1 + (layout->has_colour ? width * 4 : (width + 7) / 8);
    const int piece_rows = min_int(layout->height, (int)(PIECE_BYTES / row_bytes) + 1);
    size_t piece_bytes = (size_t)piece_rows * row_bytes;
    encoder->piece = heap_resize(NULL, &piece_bytes);
    if (encoder->piece == NULL) {
        return error_out_of_memory(encoder->error);
    }
    for (int y = 0; y < layout->height; y += piece_rows) {
        const int count = min_int(piece_rows, layout->height - y);
        if (!encoder->source(encoder->context, y, count, encoder->piece, encoder->error) ||
            !write_piece(encoder, (size_t)count * row_bytes, y + count == layout->height)) {
            return false;
        }
    }
    return true;
}

static bool write_all(Encoder *encoder, const PngChunk *chunk)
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

bool png_container_write(const PngLayout *layout, const PngChunk *chunk, PngRowSource *source,
                         void *context, Sink sink, PlatenError *error)
{
    if (chunk != NULL && !buffer_check(&chunk->data, error)) {
        return false;
    }
    Encoder encoder = {
        .layout = layout, .source = source, .context = context, .sink = sink, .error = error};
    encoder.png = png_create_write_struct(PNG_LIBPNG_VER_STRING, error, on_error, on_warning);
    encoder.info = png_create_info_struct(encoder.png);
    const bool done =
        encoder.info != NULL ? write_all(&encoder, chunk) : error_out_of_memory(error);
    png_destroy_write_struct(&encoder.png, &encoder.info);
    zlib_stream_free(&encoder.stream);
    buffer_free(&encoder.gathered);
    free(encoder.piece);
    return done;
}
