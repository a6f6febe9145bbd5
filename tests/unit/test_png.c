#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "base/array.h"
#include "formats/output/huffman.h"
#include "formats/output/png.h"
#include "formats/output/zlib_stream.h"
#include "tests/support/support.h"

static Bitmap make_dots(Chance *chance, int width, int height)
{
    Bitmap dots = {0};
    ck_assert(bitmap_reset(&dots, width, height));
    for (int count = 0; count < 3 * height; count++) {
        bitmap_fill(&dots, (Rect){chance_below(chance, width), chance_below(chance, height),
                                  1 + chance_below(chance, 9), 1 + chance_below(chance, 2)});
    }
    return dots;
}

static void assert_decodes_to(const Buffer *file, const Bitmap *dots)
{
    Bitmap read = {0};
    PlatenError error;
    ck_assert_msg(decode_png(file->data, file->length, &read, NULL, &error), "%s", error.message);
    ck_assert_int_eq(read.width, dots->width);
    ck_assert_int_eq(read.height, dots->height);
    ck_assert(memcmp(read.bits, dots->bits, dots->row_bytes * (size_t)dots->height) == 0);
    bitmap_free(&read);
}

/* Noise of any depth, with repeats of any length from both distances; some rows are longer than
 * deflate can look back. */
START_TEST(pieces_join_into_one_stream_that_zlib_reads)
{
    Chance chance = {(uint64_t)_i + 1};
    const size_t pixel = _i % 2 == 0 ? 1 : 4;
    const size_t row = _i % 10 == 3 ? 32767 + (size_t)_i / 10 * 2 : pixel + 1 + (size_t)(_i * _i);
    ZlibStream stream;
    zlib_stream_start(&stream, pixel, row);
    Buffer plain = {0};
    for (int left = 40; left > 0; left--) {
        const size_t start = plain.length;
        const size_t length = 1 + (size_t)chance_below(&chance, left % 8 == 0 ? 60000 : 600);
        const unsigned mask = (1U << chance_below(&chance, 9)) - 1;
        const size_t distance = chance_below(&chance, 2) == 0 ? pixel : row;
        const bool repeats = start >= distance && chance_below(&chance, 2) == 0;
        chance_fill(&chance, buffer_extend(&plain, length), length);
        for (size_t at = start; at < plain.length; at++) {
            plain.data[at] = repeats ? plain.data[at - distance] : (uint8_t)(plain.data[at] & mask);
        }
        zlib_stream_add(&stream, plain.data, start, plain.length);
    }
    zlib_stream_finish(&stream);
    Buffer packed = stream.output;
    uLongf length = plain.length;
    uint8_t *unpacked = malloc(length);
    ck_assert_int_eq(uncompress(unpacked, &length, packed.data, packed.length), Z_OK);
    ck_assert(length == plain.length && memcmp(unpacked, plain.data, length) == 0);
    free(unpacked);
    buffer_free(&plain);
    buffer_free(&packed);
}
END_TEST

/* Fibonacci's numbers give the deepest tree: 24 levels, unless it is flattened. */
START_TEST(codes_are_complete_and_never_too_long)
{
    uint32_t weights[HUFFMAN_SYMBOLS] = {1, 1};
    for (size_t symbol = 2; symbol < 25; symbol++) {
        weights[symbol] = weights[symbol - 1] + weights[symbol - 2];
    }
    BitString codes[HUFFMAN_SYMBOLS];
    huffman_make(weights, codes);
    unsigned space = 0;
    for (size_t symbol = 0; symbol < HUFFMAN_SYMBOLS; symbol++) {
        ck_assert_uint_le(codes[symbol].length, LONGEST_CODE);
        ck_assert_int_eq(codes[symbol].length > 0, weights[symbol] > 0);
        space += weights[symbol] > 0 ? 1U << (LONGEST_CODE - codes[symbol].length) : 0;
    }
    ck_assert_uint_eq(space, 1U << LONGEST_CODE);
}
END_TEST

START_TEST(dots_come_back_from_a_png)
{
    /* The last is past both one piece and libpng's default of a million rows. */
    static const int sizes[][2] = {{1, 1}, {8, 3}, {13, 40}, {576, 200}, {4096, 9}, {9, 1000100}};
    Chance chance = {3};
    Bitmap dots = make_dots(&chance, sizes[_i][0], sizes[_i][1]);
    Buffer file = {0};
    ck_assert(encode_png(&dots, 0, dots.height, 203, NULL, platen_buffer_sink(&file), NULL));
    assert_decodes_to(&file, &dots);
    buffer_free(&file);
    bitmap_free(&dots);
}
END_TEST

static void append_written(png_structp png, png_bytep bytes, size_t length)
{
    buffer_append(png_get_io_ptr(png), bytes, length);
}

typedef struct PngKind {
    int colour_type, depth, interlace;
    unsigned pixel_bytes; /* Before libpng packs them. */
    uint8_t paper[8], ink[8];
    int filter;
} PngKind;

static const PngKind unfiltered = {PNG_COLOR_TYPE_GRAY, 1, PNG_INTERLACE_NONE, 1, {1}, {0}};
static const PngKind filtered = {PNG_COLOR_TYPE_GRAY, 1, PNG_INTERLACE_NONE, 1, {1}, {0},
                                 PNG_FILTER_SUB};

static const PngKind kinds[] = {
    {PNG_COLOR_TYPE_GRAY, 1, PNG_INTERLACE_ADAM7, 1, {1}, {0}},
    {PNG_COLOR_TYPE_GRAY, 4, PNG_INTERLACE_NONE, 1, {8}, {7}},
    {PNG_COLOR_TYPE_GRAY, 8, PNG_INTERLACE_ADAM7, 1, {128}, {127}},
    {PNG_COLOR_TYPE_GRAY, 16, PNG_INTERLACE_NONE, 2, {0x90, 0}, {0x70, 0}},
    {PNG_COLOR_TYPE_GRAY_ALPHA, 8, PNG_INTERLACE_NONE, 2, {0, 100}, {0, 150}},
    {PNG_COLOR_TYPE_RGB, 8, PNG_INTERLACE_ADAM7, 3, {0, 255, 0}, {0, 0, 255}},
    {PNG_COLOR_TYPE_RGBA, 8, PNG_INTERLACE_NONE, 4, {0, 0, 0, 0}, {9, 9, 9, 255}},
    {PNG_COLOR_TYPE_PALETTE, 1, PNG_INTERLACE_NONE, 1, {0}, {1}},
};

static void write_kind(const PngKind *kind, const Bitmap *dots, Buffer *file)
{
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_set_write_fn(png, file, append_written, NULL);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_compression_buffer_size(png, 16); /* For many IDAT chunks. */
    if (kind->filter != 0) {
        png_set_filter(png, 0, kind->filter);
    }
    png_set_IHDR(png, info, (png_uint_32)dots->width, (png_uint_32)dots->height, kind->depth,
                 kind->colour_type, kind->interlace, 0, 0);
    if (kind->colour_type == PNG_COLOR_TYPE_PALETTE) {
        png_set_PLTE(png, info, (png_color[]){{255, 255, 255}, {0, 0, 0}}, 2);
    }
    png_write_info(png, info);
    png_set_packing(png);
    uint8_t row[64 * 8];
    for (int passes = png_set_interlace_handling(png); passes > 0; passes--) {
        for (int y = 0; y < dots->height; y++) {
            for (int x = 0; x < dots->width; x++) {
                memcpy(row + (size_t)x * kind->pixel_bytes,
                       bitmap_dot(dots, x, y) ? kind->ink : kind->paper, kind->pixel_bytes);
            }
            png_write_row(png, row);
        }
    }
    png_write_end(png, NULL);
    png_destroy_write_struct(&png, &info);
}

START_TEST(any_kind_of_png_is_read_by_darkness)
{
    Chance chance = {4};
    for (int width = 1; width < 40; width += 3) {
        Bitmap dots = make_dots(&chance, width, 1 + chance_below(&chance, 20));
        Buffer file = {0};
        write_kind(&kinds[_i], &dots, &file);
        assert_decodes_to(&file, &dots);
        buffer_free(&file);
        bitmap_free(&dots);
    }
}
END_TEST

START_TEST(unfiltered_rows_in_many_chunks_need_no_libpng)
{
    Chance chance = {6};
    for (int width = 1; width < 64; width += 7) {
        Bitmap dots = make_dots(&chance, width, 90);
        Buffer file = {0};
        write_kind(&unfiltered, &dots, &file);
        assert_decodes_to(&file, &dots);
        buffer_free(&file);
        bitmap_free(&dots);
    }
}
END_TEST

START_TEST(libpng_reads_filtered_rows_past_its_default_of_a_million)
{
    Chance chance = {7};
    Bitmap dots = make_dots(&chance, 9, 1000);
    ck_assert(bitmap_set_height(&dots, 1000100));
    Buffer file = {0};
    write_kind(&filtered, &dots, &file);
    assert_decodes_to(&file, &dots);
    buffer_free(&file);
    bitmap_free(&dots);
}
END_TEST

static Buffer encode_with_chunk(size_t chunk_bytes)
{
    Chance chance = {5};
    Bitmap dots = make_dots(&chance, 20, 10);
    PngChunk chunk = {PNG_GOLDEN_CHUNK};
    buffer_append_repeated(&chunk.data, 'x', chunk_bytes);
    Buffer file = {0};
    ck_assert(encode_png(&dots, 0, dots.height, 203, &chunk, platen_buffer_sink(&file), NULL));
    buffer_free(&chunk.data);
    bitmap_free(&dots);
    return file;
}

START_TEST(a_chunk_larger_than_libpngs_default_limit_comes_back)
{
    Buffer file = encode_with_chunk(9000000);
    Bitmap dots = {0};
    PngChunk chunk = {PNG_GOLDEN_CHUNK};
    ck_assert(decode_png(file.data, file.length, &dots, &chunk, NULL));
    ck_assert_uint_eq(strspn(buffer_text(&chunk.data), "x"), 9000000);
    ck_assert(has_png_chunk(file.data, file.length, PNG_GOLDEN_CHUNK));
    ck_assert(!has_png_chunk(file.data, file.length, "tEXt"));
    buffer_free(&chunk.data);
    buffer_free(&file);
    bitmap_free(&dots);
}
END_TEST

START_TEST(every_shortening_and_every_changed_byte_is_refused)
{
    Buffer file = encode_with_chunk(5);
    Bitmap dots = {0};
    for (size_t at = 0; at < file.length; at++) {
        PlatenError error = {0};
        ck_assert_msg(!decode_png(file.data, at, &dots, NULL, NULL), "%zu bytes", at);
        file.data[at] ^= 0x10;
        ck_assert_msg(!decode_png(file.data, file.length, &dots, NULL, &error), "byte %zu", at);
        ck_assert_int_eq(error.status, PLATEN_ERROR_INVALID);
        file.data[at] ^= 0x10;
    }
    buffer_free(&file);
    bitmap_free(&dots);
}
END_TEST

START_TEST(a_promised_size_takes_no_memory)
{
    static const struct {
        uint32_t width, height;
        const char *cause;
    } promises[] = {{4096, 50000000, "too short"}, {100000, 1, "larger than any paper"}};
    Buffer file = encode_with_chunk(0);
    png_save_uint_32(file.data + 16, promises[_i].width);
    png_save_uint_32(file.data + 20, promises[_i].height);
    png_save_uint_32(file.data + 29, (png_uint_32)crc32(0, file.data + 12, 17));
    Bitmap dots = {0};
    PlatenError error;
    ck_assert(!decode_png(file.data, file.length, &dots, NULL, &error));
    ck_assert_ptr_nonnull(strstr(error.message, promises[_i].cause));
    ck_assert_uint_eq(dots.capacity, 0);
    buffer_free(&file);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, pieces_join_into_one_stream_that_zlib_reads, 0, 20);
    tcase_add_test(tests, codes_are_complete_and_never_too_long);
    tcase_add_loop_test(tests, dots_come_back_from_a_png, 0, 6);
    tcase_add_loop_test(tests, any_kind_of_png_is_read_by_darkness, 0, ARRAY_LENGTH(kinds));
    tcase_add_test(tests, unfiltered_rows_in_many_chunks_need_no_libpng);
    tcase_add_test(tests, libpng_reads_filtered_rows_past_its_default_of_a_million);
    tcase_add_test(tests, a_chunk_larger_than_libpngs_default_limit_comes_back);
    tcase_add_test(tests, every_shortening_and_every_changed_byte_is_refused);
    tcase_add_loop_test(tests, a_promised_size_takes_no_memory, 0, 2);
}
