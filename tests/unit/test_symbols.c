/* Sizes and capacities are those of each symbology's standard. */
#include <string.h>
#include <zint.h>

#include "render/gs1.h"
#include "render/symbols.h"
#include "tests/support/support.h"

typedef struct Data {
    uint8_t bytes[QR_MAX_LENGTH + 1];
    size_t length;
} Data;

typedef struct Size {
    int width, height;
} Size;

/* Stands in front of zint's own, to see what it is asked. */
static int longest_for_zint;

/* NOLINTNEXTLINE(readability-identifier-naming): zint chooses the name. */
int ZBarcode_Encode(struct zint_symbol *symbol, const unsigned char *source, int length)
{
    longest_for_zint = length > longest_for_zint ? length : longest_for_zint;
    const struct zint_seg whole = {(unsigned char *)source, length};
    return ZBarcode_Encode_Segs(symbol, &whole, 1);
}

static Data repeated(char byte, size_t length, const char *tail)
{
    Data data = {.length = length + strlen(tail)};
    memset(data.bytes, byte, length);
    memcpy(data.bytes + length, tail, strlen(tail));
    return data;
}

/* 0 by 0 for data that is too long. Frees the symbol. */
static Size size_of(Bitmap *symbol, EncodeStatus status)
{
    ck_assert(status == ENCODE_OK || status == ENCODE_TOO_LONG);
    const Size size = status == ENCODE_OK ? (Size){symbol->width, symbol->height} : (Size){0};
    bitmap_free(symbol);
    return size;
}

static int qr_width(QrOptions options, Data data)
{
    Bitmap symbol = {0};
    return size_of(&symbol, qr_encode(&symbol, options, data.bytes, data.length)).width;
}

static Size pdf417_size(Pdf417Options options, Data data)
{
    Bitmap symbol = {0};
    return size_of(&symbol, pdf417_encode(&symbol, options, data.bytes, data.length));
}

static int aztec_width(AztecOptions options, Data data)
{
    Bitmap symbol = {0};
    return size_of(&symbol, aztec_encode(&symbol, options, data.bytes, data.length)).width;
}

static Size data_matrix_size(DataMatrixOptions options, Data data)
{
    Bitmap symbol = {0};
    return size_of(&symbol, data_matrix_encode(&symbol, options, data.bytes, data.length));
}

static Size databar_size(Symbology symbology, const char *data, int room_modules)
{
    Bitmap symbol = {0};
    const Gs1Linear linear = {symbology, (const uint8_t *)data, strlen(data), room_modules};
    return size_of(&symbol, databar_encode(&symbol, &linear));
}

static void assert_size(Size size, int width, int height)
{
    ck_assert_msg(size.width == width && size.height == height, "%d by %d, not %d by %d",
                  size.width, size.height, width, height);
}

static const struct {
    QrOptions options;
    char byte;
    size_t most;
    int width, next_width;
} qr_capacities[] = {
    {{QR_LEVEL_L}, '1', 41, 21, 25},         {{QR_LEVEL_L}, 'A', 25, 21, 25},
    {{QR_LEVEL_H}, '\0', 7, 21, 25},         {{QR_LEVEL_L}, '1', 552, 53, 57},
    {{QR_LEVEL_M}, 'a', 180, 53, 57},        {{QR_LEVEL_Q}, 'A', 1094, 121, 125},
    {{QR_LEVEL_H}, '1', 1425, 121, 125},     {{QR_LEVEL_L}, '1', 7089, 177, 0},
    {{QR_LEVEL_M}, 'A', 3391, 177, 0},       {{QR_LEVEL_H}, 'a', 1273, 177, 0},
    {{QR_LEVEL_L, 0, true}, '1', 5, 11, 13}, {{QR_LEVEL_M, 0, true}, 'A', 5, 13, 15},
    {{QR_LEVEL_L, 0, true}, 'a', 9, 15, 17}, {{QR_LEVEL_Q, 0, true}, '1', 21, 17, 0},
    {{QR_LEVEL_L, 10}, 'a', 271, 57, 61},
};

START_TEST(qr_grows_only_when_it_is_full)
{
    const QrOptions options = qr_capacities[_i].options;
    const char byte = qr_capacities[_i].byte;
    const size_t most = qr_capacities[_i].most;
    ck_assert_int_eq(qr_width(options, repeated(byte, most, "")), qr_capacities[_i].width);
    ck_assert_int_eq(qr_width(options, repeated(byte, most + 1, "")), qr_capacities[_i].next_width);
}
END_TEST

START_TEST(qr_mixes_modes)
{
    /* 14 + 100 bits of digits and 12 + 24 of bytes fit the 152 of version 1. */
    ck_assert_int_eq(qr_width((QrOptions){QR_LEVEL_L}, repeated('1', 30, "abc")), 21);
    ck_assert_int_eq(qr_width((QrOptions){QR_LEVEL_L}, repeated('1', 31, "abc")), 25);
}
END_TEST

START_TEST(pdf417_takes_its_level_from_the_ratio)
{
    /* 6 high bytes are 5 codewords, and one more opens them. */
    const Pdf417Options one_column = {.columns = 1, .ratio_tenths = 1};
    assert_size(pdf417_size(one_column, repeated('\xE0', 36, "")), 86, 1 + 31 + 4);
    assert_size(pdf417_size(one_column, repeated('\xE0', 42, "")), 86, 1 + 36 + 8);
    const Pdf417Options twice = {.columns = 10, .ratio_tenths = 20, .truncated = true};
    assert_size(pdf417_size(twice, repeated('\xE0', 118, "")), 205, 23); /* 1 + 100 + 128 */
    assert_size(pdf417_size(twice, repeated('\xE0', 120, "")), 205, 36); /* 1 + 101 + 256 */
}
END_TEST

START_TEST(pdf417_keeps_the_shape_it_is_given)
{
    const Data data = repeated('\xE0', 36, ""); /* 34 codewords at level 0. */
    assert_size(pdf417_size((Pdf417Options){.columns = 2, .rows = 17}, data), 103, 17);
    assert_size(pdf417_size((Pdf417Options){.columns = 2, .rows = 16}, data), 0, 0);
    assert_size(pdf417_size((Pdf417Options){.columns = 30, .rows = 90}, data), 0, 0);
    assert_size(pdf417_size((Pdf417Options){.rows = 9, .room_modules = 500}, data), 494,
                9); /* 25 columns. */
    assert_size(pdf417_size((Pdf417Options){.room_modules = 192}, data), 188, 5);
    assert_size(pdf417_size((Pdf417Options){.room_modules = 10}, data), 86, 34);
}
END_TEST

START_TEST(pdf417_holds_what_its_standard_says)
{
    const Pdf417Options fullest = {.columns = 16};
    assert_size(pdf417_size(fullest, repeated('1', 2710, "")), 341, 58);
    assert_size(pdf417_size(fullest, repeated('A', 1850, "")), 341, 58);
    assert_size(pdf417_size(fullest, repeated('A', 1851, "")), 0, 0);
    assert_size(pdf417_size(fullest, repeated('\xE0', 1108, "")), 341, 58);
    assert_size(pdf417_size(fullest, repeated('\xE0', 1109, "")), 0, 0);
}
END_TEST

/* Each change of case or kind costs a value or two, and zint 2.11 has room for 2710 in all. */
START_TEST(pdf417_keeps_text_that_would_overrun_zint_from_it)
{
    const char *const units[] = {"a#", "aA", ";;aaAA##"};
    Data data = {.length = 1850};
    for (size_t index = 0; index < data.length; index++) {
        data.bytes[index] = (uint8_t)units[_i][index % strlen(units[_i])];
    }
    longest_for_zint = 0;
    assert_size(pdf417_size((Pdf417Options){0}, data), 0, 0);
    ck_assert(longest_for_zint > 0 && 3 * longest_for_zint <= 2710);
}
END_TEST

START_TEST(aztec_keeps_its_kind_and_its_correction)
{
    /* One compact layer has 17 codewords of 6 bits. 4 + 3 correct, and 12 letters fill 10. */
    ck_assert_int_eq(aztec_width((AztecOptions){true, 0, 23}, repeated('B', 12, "")), 15);
    ck_assert_int_eq(aztec_width((AztecOptions){true, 0, 23}, repeated('B', 13, "")), 19);
    ck_assert_int_eq(aztec_width((AztecOptions){true, 0, 50}, repeated('B', 12, "")), 19);
    ck_assert_int_eq(aztec_width((AztecOptions){true, 1, 50}, repeated('B', 12, "")), 0);
    ck_assert_int_eq(aztec_width((AztecOptions){true, 0, 5}, repeated('B', 102, "")), 27);
    ck_assert_int_eq(aztec_width((AztecOptions){true, 0, 5}, repeated('B', 104, "")), 0);
    /* Four full layers have 88 of 8 bits: 21 + 3 correct, and 102 letters fill 64. */
    ck_assert_int_eq(aztec_width((AztecOptions){false, 0, 23}, repeated('B', 102, "")), 31);
    ck_assert_int_eq(aztec_width((AztecOptions){false, 0, 23}, repeated('B', 103, "")), 37);
    ck_assert_int_eq(aztec_width((AztecOptions){false, 32, 23}, repeated('B', 1, "")), 151);
}
END_TEST

START_TEST(data_matrix_keeps_its_shape)
{
    const Data data = repeated('1', 22, ""); /* 11 codewords. */
    assert_size(data_matrix_size((DataMatrixOptions){false}, data), 16, 16);
    assert_size(data_matrix_size((DataMatrixOptions){false, 48, 48}, data), 48, 48);
    assert_size(data_matrix_size((DataMatrixOptions){true}, data), 26, 12);
    assert_size(data_matrix_size((DataMatrixOptions){true, 16}, data), 36, 16);
    assert_size(data_matrix_size((DataMatrixOptions){true, 8}, data), 0, 0);
    ck_assert(!data_matrix_has_size((DataMatrixOptions){false, 28, 28}));
}
END_TEST

START_TEST(maxicode_is_an_inch_wide_at_any_resolution)
{
    const Data data = repeated('A', 20, "");
    Bitmap symbol = {0};
    for (int dpi = 180; dpi <= 203; dpi += 23) {
        const MaxiCodeOptions options = {4, dpi};
        assert_size(size_of(&symbol, maxicode_encode(&symbol, options, data.bytes, data.length)),
                    dpi, dpi == 180 ? 167 : 188);
    }
    ck_assert_int_eq(maxicode_encode(&symbol, (MaxiCodeOptions){2, 203}, data.bytes, data.length),
                     ENCODE_BAD_DATA);
}
END_TEST

START_TEST(stacked_databars_have_their_standard_sizes)
{
    assert_size(databar_size(SYMBOLOGY_DATABAR_STACKED, "0950110153000", 0), 50, 13);
    assert_size(databar_size(SYMBOLOGY_DATABAR_STACKED_OMNI, "0950110153000", 0), 50, 69);
    assert_size(databar_size(SYMBOLOGY_DATABAR_EXPANDED_STACKED, "0109501101530003", 102), 102, 71);
}
END_TEST

START_TEST(a_composite_stands_on_its_barcode)
{
    const Gs1Linear linear = {SYMBOLOGY_EAN_13, (const uint8_t *)"4006381333931", 13};
    const uint8_t *data = (const uint8_t *)"2112";
    Bitmap symbol = {0};
    /* Three rows of CC-A and three of separator, each two modules high. */
    assert_size(size_of(&symbol, composite_encode(&symbol, &linear, data, 4, false)), 99, 12 + 69);
    ck_assert_int_eq(composite_encode(&symbol, &linear, data, 4, true), ENCODE_BAD_DATA);
}
END_TEST

START_TEST(a_composite_needs_a_whole_field_below_it)
{
    const Gs1Linear linear = {SYMBOLOGY_GS1_128, (const uint8_t *)"90\201", 3};
    Bitmap symbol = {0};
    ck_assert_int_eq(composite_encode(&symbol, &linear, (const uint8_t *)"2112", 4, true),
                     ENCODE_BAD_DATA);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, qr_grows_only_when_it_is_full, 0,
                        sizeof qr_capacities / sizeof qr_capacities[0]);
    tcase_add_test(tests, qr_mixes_modes);
    tcase_add_test(tests, pdf417_takes_its_level_from_the_ratio);
    tcase_add_test(tests, pdf417_keeps_the_shape_it_is_given);
    tcase_add_test(tests, pdf417_holds_what_its_standard_says);
    tcase_add_loop_test(tests, pdf417_keeps_text_that_would_overrun_zint_from_it, 0, 3);
    tcase_add_test(tests, aztec_keeps_its_kind_and_its_correction);
    tcase_add_test(tests, data_matrix_keeps_its_shape);
    tcase_add_test(tests, maxicode_is_an_inch_wide_at_any_resolution);
    tcase_add_test(tests, stacked_databars_have_their_standard_sizes);
    tcase_add_test(tests, a_composite_stands_on_its_barcode);
    tcase_add_test(tests, a_composite_needs_a_whole_field_below_it);
}
