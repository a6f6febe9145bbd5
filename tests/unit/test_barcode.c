#include <string.h>

#include "base/array.h"
#include "render/barcode.h"
#include "render/code128.h"
#include "tests/support/support.h"

static Bars bars_of(Symbology symbology, const char *data)
{
    Bars bars;
    ck_assert_int_eq(barcode_encode(&bars, symbology, (const uint8_t *)data, strlen(data)),
                     ENCODE_OK);
    return bars;
}

static void assert_widths(const Bars *bars, size_t first, const char *expected)
{
    char widths[BARS_MAX_ELEMENTS + 1] = "";
    for (size_t index = 0; index < strlen(expected) && first + index < bars->count; index++) {
        widths[index] = (char)('0' + bars->widths[first + index]);
    }
    ck_assert_str_eq(widths, expected);
}

START_TEST(a_wrong_check_digit_is_drawn_as_sent)
{
    const Bars right = bars_of(SYMBOLOGY_EAN_13, "4006381333931");
    const Bars wrong = bars_of(SYMBOLOGY_EAN_13, "4006381333936");
    ck_assert_uint_eq(wrong.count, 59);
    ck_assert_mem_eq(right.widths, wrong.widths, 52);
    assert_widths(&right, 52, "2221111");
    assert_widths(&wrong, 52, "1114111");
}
END_TEST

START_TEST(the_check_digit_of_upc_e_only_mirrors_digits)
{
    /* 0 is 3211 in odd parity and 1123 in even. Check digit 0 is EEEOOO, and 9 is EOOEOE. */
    const Bars zero = bars_of(SYMBOLOGY_UPC_E, "00000000");
    const Bars nine = bars_of(SYMBOLOGY_UPC_E, "00000009");
    assert_widths(&zero, 0, "111112311231123321132113211111111");
    assert_widths(&nine, 0, "111112332113211112332111123111111");
    ck_assert_uint_eq(nine.count, 33);
}
END_TEST

START_TEST(upc_e_suppresses_zeros_by_the_first_rule_that_fits)
{
    static const char *const pairs[][2] = {
        {"04210000526", "425261"}, {"01230000045", "123453"}, {"01234000005", "123454"},
        {"01234500007", "123457"}, {"01200000005", "120050"},
    };
    uint8_t six[6];
    uint8_t number[11];
    for (size_t index = 0; index < ARRAY_LENGTH(pairs); index++) {
        ck_assert(upc_e_compress((const uint8_t *)pairs[index][0], six));
        ck_assert_mem_eq(six, pairs[index][1], 6);
        upc_e_expand(six, number);
        ck_assert_mem_eq(number, pairs[index][0], 11);
    }
    ck_assert(!upc_e_compress((const uint8_t *)"01234500004", six));
    ck_assert(!upc_e_compress((const uint8_t *)"14210000526", six));
}
END_TEST

START_TEST(code_128_has_a_pattern_for_values_that_are_no_digits)
{
    static const char *const starts[] = {"211412", "211214", "211232"};
    for (uint8_t set = 0; set < 3; set++) {
        const uint8_t values[] = {code128_start(set), 100, 101, 102, 0};
        Bars bars;
        ck_assert_int_eq(barcode_encode(&bars, SYMBOLOGY_CODE_128, values, 5), ENCODE_OK);
        assert_widths(&bars, 0, starts[set]);
        assert_widths(&bars, 6, "114131311141411131212222");
        assert_widths(&bars, 36, "2331112");
        ck_assert_uint_eq(bars.count, 43);
    }
}
END_TEST

START_TEST(gs1_128_packs_runs_of_digits)
{
    static const uint8_t expected[] = {105, 102, 10, 101, 33, 17, 99, 23, 45, 102, 21, 101, 73};
    uint8_t values[32];
    const char *data = "10A12345\20121\t";
    ck_assert_uint_eq(code128_values_for_gs1(values, (const uint8_t *)data, strlen(data)),
                      sizeof expected);
    ck_assert_mem_eq(values, expected, sizeof expected);
}
END_TEST

START_TEST(barcodes_longer_than_zint_takes_have_their_full_width)
{
    const BarSizes sizes = {2, 5, 1};
    char data[255] = "";
    memset(data, '1', 254);
    Bars bars = bars_of(SYMBOLOGY_CODE_39, data);
    ck_assert_int_eq(bars_width_dots(&bars, sizes), 256 * (3 * 5 + 7 * 2) - 2);
    bars = bars_of(SYMBOLOGY_ITF, data);
    ck_assert_int_eq(bars_width_dots(&bars, sizes), 4 * 2 + 254 * (2 * 5 + 3 * 2) + 5 + 2 * 2);
    data[0] = data[253] = 'A';
    bars = bars_of(SYMBOLOGY_CODABAR, data);
    ck_assert_int_eq(bars_width_dots(&bars, sizes), 2 * 25 + 252 * 22 - 2);
    bars = bars_of(SYMBOLOGY_CODABAR, "AB");
    ck_assert_int_eq(bars_width_dots(&bars, sizes), 2 * 25 - 2);
}
END_TEST

START_TEST(the_hri_is_spread_or_centred)
{
    static const uint16_t blocks[] = {0x2588, 0x2588};
    const Bars bars = bars_of(SYMBOLOGY_EAN_8, "96385074");
    const BarSizes sizes = {2, 5, 10};
    Hri line = {blocks, 2, master_font(TYPEFACE_RECEIPT, MASTER_A), .below = true,
                .room_dots = 576};
    Bitmap picture = {0};

    ck_assert(bars_draw(&picture, &bars, sizes, &line));
    ck_assert_int_eq(picture.height, 34);
    ck_assert(!bitmap_has_ink(&picture, (Rect){0, 10, (134 - 24) / 2, 24}));
    ck_assert(bitmap_dot(&picture, 55, 10) && bitmap_dot(&picture, 78, 33));

    line.spread = true; /* Three gaps share 110 dots. */
    ck_assert(bars_draw(&picture, &bars, sizes, &line));
    ck_assert(!bitmap_has_ink(&picture, (Rect){48, 10, 37, 24}));
    ck_assert(bitmap_dot(&picture, 36, 10) && bitmap_dot(&picture, 85, 10));
    bitmap_free(&picture);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_wrong_check_digit_is_drawn_as_sent);
    tcase_add_test(tests, the_check_digit_of_upc_e_only_mirrors_digits);
    tcase_add_test(tests, upc_e_suppresses_zeros_by_the_first_rule_that_fits);
    tcase_add_test(tests, code_128_has_a_pattern_for_values_that_are_no_digits);
    tcase_add_test(tests, gs1_128_packs_runs_of_digits);
    tcase_add_test(tests, barcodes_longer_than_zint_takes_have_their_full_width);
    tcase_add_test(tests, the_hri_is_spread_or_centred);
}
