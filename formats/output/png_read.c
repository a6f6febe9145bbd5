#include <libdeflate.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "formats/output/png.h"

enum {
    SIGNATURE_BYTES = 8,
    CHUNK_HEAD_BYTES = 8, /* Its length and type. */
    CHUNK_CHECK_BYTES = 4,
    PNG_MAX_ROWS = 1 << 26,       /* More than the longest paper that a profile allows. */
    PNG_MAX_DEFLATE_RATIO = 1032, /* No deflate stream expands further. */
};

typedef struct PngReader {
    const uint8_t *bytes;
    size_t length;
    size_t position;
    Bitmap *dots;
    PlatenError *error;
    png_structp png;
    png_infop info;
    uint8_t *pixels; /* One row of RGBA. */
    bool out_of_memory;
} PngReader;

bool has_png_signature(const uint8_t *bytes, size_t length)
{
    return length >= SIGNATURE_BYTES && png_sig_cmp(bytes, 0, SIGNATURE_BYTES) == 0;
}

/* The head of the first chunk of a type, or NULL. Its data may run past the end. */
static const uint8_t *find_chunk(const uint8_t *bytes, size_t length, const char *type)
{
    for (uint64_t at = SIGNATURE_BYTES; at + CHUNK_HEAD_BYTES <= length;) {
        const uint8_t *head = bytes + at;
        if (memcmp(head + 4, type, 4) == 0) {
            return head;
        }
        if (memcmp(head + 4, "IEND", 4) == 0) {
            break;
        }
        at += (uint64_t)png_get_uint_32(head) + CHUNK_HEAD_BYTES + CHUNK_CHECK_BYTES;
    }
    return NULL;
}

bool has_png_chunk(const uint8_t *bytes, size_t length, const char *type)
{
    return find_chunk(bytes, length, type) != NULL;
}

static void on_error(png_structp png, png_const_charp message)
{
    const PngReader *decoder = png_get_error_ptr(png);
    if (decoder->out_of_memory) {
        error_out_of_memory(decoder->error);
    } else {
        error_format(decoder->error, PLATEN_ERROR_INVALID, "the PNG is damaged: %s", message);
    }
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

/* So that a lack of memory is not blamed on the file. */
static png_voidp on_allocate(png_structp png, png_alloc_size_t size)
{
    void *memory = malloc(size);
    PngReader *decoder = png_get_mem_ptr(png);
    decoder->out_of_memory |= memory == NULL;
    return memory;
}

static void on_free(png_structp png, png_voidp memory)
{
    (void)png;
    free(memory);
}

static void on_read(png_structp png, png_bytep bytes, size_t length)
{
    PngReader *decoder = png_get_io_ptr(png);
    if (length > decoder->length - decoder->position) {
        png_error(png, "it ends too soon");
    }
    memcpy(bytes, decoder->bytes + decoder->position, length);
    decoder->position += length;
}

static bool make_room(const PngReader *decoder)
{
    const png_uint_32 width = png_get_image_width(decoder->png, decoder->info);
    const png_uint_32 height = png_get_image_height(decoder->png, decoder->info);
    if (width > PROFILE_MAX_WIDTH || height > PNG_MAX_ROWS) {
        return error_set(decoder->error, PLATEN_ERROR_INVALID,
                         "the picture is %lu by %lu pixels, which is larger than any paper",
                         (unsigned long)width, (unsigned long)height);
    }
    if ((uint64_t)height * ((width + 7) / 8) / PNG_MAX_DEFLATE_RATIO > decoder->length) {
        png_error(decoder->png, "it is too short for its size in pixels");
    }
    /* The rows are unpacked in place, where at first each has a byte more: its filter type. */
    const png_uint_32 spare_rows = height / ((width + 7) / 8) + 1;
    return (bitmap_reset(decoder->dots, (int)width, (int)(height + spare_rows)) &&
            bitmap_set_height(decoder->dots, (int)height)) ||
           error_out_of_memory(decoder->error);
}

/* The kind that Platen writes needs no look at single pixels. */
static bool is_plain_dots(const PngReader *decoder)
{
    return png_get_bit_depth(decoder->png, decoder->info) == 1 &&
           png_get_color_type(decoder->png, decoder->info) == PNG_COLOR_TYPE_GRAY &&
           png_get_interlace_type(decoder->png, decoder->info) == PNG_INTERLACE_NONE &&
           png_get_valid(decoder->png, decoder->info, PNG_INFO_tRNS) == 0;
}

static void read_plain_dots(const PngReader *decoder)
{
    const Bitmap *dots = decoder->dots;
    png_set_invert_mono(decoder->png);
    for (int y = 0; y < dots->height; y++) {
        uint8_t *row = bitmap_row(dots, y);
        png_read_row(decoder->png, row, NULL);
        row[dots->row_bytes - 1] &= last_byte_mask(dots->width);
    }
}

/* Joins the data of the IDAT chunks from `at`. False unless they are sound and the file ends next.
 */
static bool gather_packed(const PngReader *decoder, size_t at, Buffer *packed)
{
    const size_t frame = CHUNK_HEAD_BYTES + CHUNK_CHECK_BYTES;
    while (decoder->length - at >= frame) {
        const uint8_t *head = decoder->bytes + at;
        const size_t size = png_get_uint_32(head);
        if (size > decoder->length - at - frame ||
            libdeflate_crc32(0, head + 4, size + 4) !=
                png_get_uint_32(head + CHUNK_HEAD_BYTES + size)) {
            return false;
        }
        if (memcmp(head + 4, "IDAT", 4) != 0) {
            return memcmp(head, "\0\0\0\0IEND", CHUNK_HEAD_BYTES) == 0 && !packed->failed;
        }
        buffer_append(packed, head + CHUNK_HEAD_BYTES, size);
        at += frame + size;
    }
    return false;
}

/* Row by row, reading a golden costs more than printing its job. This takes only what Platen
 * writes, and leaves anything else, damage included, to libpng. */
static bool read_plain_dots_at_once(const PngReader *decoder)
{
    Bitmap *dots = decoder->dots;
    const size_t row_bytes = dots->row_bytes;
    const int height = dots->height;
    Buffer packed = {0};
    struct libdeflate_decompressor *unpacker = libdeflate_alloc_decompressor();
    bool done =
        unpacker != NULL && gather_packed(decoder, decoder->position - CHUNK_HEAD_BYTES, &packed) &&
        libdeflate_zlib_decompress(unpacker, buffer_text(&packed), packed.length, dots->bits,
                                   (1 + row_bytes) * (size_t)height, NULL) == LIBDEFLATE_SUCCESS;
    for (int y = 0; done && y < height; y++) {
        const uint8_t *source = dots->bits + (size_t)y * (1 + row_bytes);
        done = source[0] == PNG_FILTER_VALUE_NONE;
        copy_inverted(bitmap_row(dots, y), source + 1, row_bytes);
        bitmap_row(dots, y)[row_bytes - 1] &= last_byte_mask(dots->width);
    }
    libdeflate_free_decompressor(unpacker);
    buffer_free(&packed);
    /* The height stays; this clears the word past the last row, which unpacking wrote over. */
    return bitmap_set_height(dots, height) && done;
}

static bool is_dark(const uint8_t *rgba)
{
    const unsigned darkness = 255000 - (299U * rgba[0] + 587U * rgba[1] + 114U * rgba[2]);
    return darkness * rgba[3] > 255000U * 255 / 2;
}

/* The pixels of one interlacing pass, or all of them. */
typedef struct Grid {
    int x, y, across, down;
} Grid;

static void read_grid(const PngReader *decoder, Grid grid)
{
    const Bitmap *dots = decoder->dots;
    for (int y = grid.y; y < dots->height && grid.x < dots->width; y += grid.down) {
        png_read_row(decoder->png, decoder->pixels, NULL);
        const uint8_t *pixel = decoder->pixels;
        uint8_t *row = bitmap_row(dots, y);
        for (int x = grid.x; x < dots->width; x += grid.across, pixel += 4) {
            row[x / 8] |= (uint8_t)(is_dark(pixel) ? 0x80U >> x % 8 : 0);
        }
    }
}

static bool read_pixels(PngReader *decoder)
{
    png_set_expand(decoder->png);
    png_set_scale_16(decoder->png);
    png_set_gray_to_rgb(decoder->png);
    png_set_add_alpha(decoder->png, 0xFF, PNG_FILLER_AFTER);
    png_read_update_info(decoder->png, decoder->info);
    decoder->pixels = malloc(png_get_rowbytes(decoder->png, decoder->info));
    if (decoder->pixels == NULL) {
        return error_out_of_memory(decoder->error);
    }
    if (png_get_interlace_type(decoder->png, decoder->info) == PNG_INTERLACE_NONE) {
        read_grid(decoder, (Grid){0, 0, 1, 1});
        return true;
    }
    /* libpng's own handling of passes would need all the pixels in memory. */
    for (int pass = 0; pass < PNG_INTERLACE_ADAM7_PASSES; pass++) {
        read_grid(decoder, (Grid){PNG_PASS_START_COL(pass), PNG_PASS_START_ROW(pass),
                                  PNG_PASS_COL_OFFSET(pass), PNG_PASS_ROW_OFFSET(pass)});
    }
    return true;
}

static bool read_all(PngReader *decoder)
{
    if (setjmp(png_jmpbuf(decoder->png)) != 0) {
        return false;
    }
    png_set_read_fn(decoder->png, decoder, on_read);
    png_set_user_limits(decoder->png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    /* Ancillary chunks are skipped unparsed, whatever their size, but their sums are checked. */
    png_set_keep_unknown_chunks(decoder->png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_set_chunk_malloc_max(decoder->png, 0);
    png_set_crc_action(decoder->png, PNG_CRC_ERROR_QUIT, PNG_CRC_ERROR_QUIT);
    png_read_info(decoder->png, decoder->info);
    if (!make_room(decoder)) {
        return false;
    }
    if (is_plain_dots(decoder) && read_plain_dots_at_once(decoder)) {
        return true;
    }
    if (is_plain_dots(decoder)) {
        read_plain_dots(decoder);
    } else if (!read_pixels(decoder)) {
        return false;
    }
    png_read_end(decoder->png, decoder->info);
    return true;
}

/* The file has been read to its end, so each chunk is whole. */
static bool copy_chunk(const uint8_t *bytes, size_t length, PngChunk *chunk, PlatenError *error)
{
    const uint8_t *head = find_chunk(bytes, length, chunk->type);
    if (head != NULL) {
        const size_t size = png_get_uint_32(head);
        uint8_t *room = buffer_extend(&chunk->data, size);
        if (room != NULL) {
            memcpy(room, head + CHUNK_HEAD_BYTES, size);
        }
    }
    return buffer_ok(&chunk->data, error);
}

bool decode_png(const uint8_t *bytes, size_t length, Bitmap *dots, PngChunk *chunk,
                PlatenError *error)
{
    if (!has_png_signature(bytes, length)) {
        return error_set(error, PLATEN_ERROR_INVALID, "this is not a PNG file");
    }
    PngReader decoder = {.bytes = bytes, .length = length, .dots = dots, .error = error};
    decoder.png = png_create_read_struct_2(PNG_LIBPNG_VER_STRING, &decoder, on_error, on_warning,
                                           &decoder, on_allocate, on_free);
    decoder.info = png_create_info_struct(decoder.png);
    const bool done = decoder.info != NULL ? read_all(&decoder) : error_out_of_memory(error);
    png_destroy_read_struct(&decoder.png, &decoder.info, NULL);
    free(decoder.pixels);
    return done && (chunk == NULL || copy_chunk(bytes, length, chunk, error));
}
