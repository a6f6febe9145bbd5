#include <stdlib.h>
#include <string.h>

#include "app/golden_file.h"
#include "emulator/paper/receipt.h"
#include "formats/golden/compare.h"
#include "formats/golden/golden.h"
#include "tests/support/support.h"

static PlatenReceipt *open_sample(void)
{
    PlatenError error = {0};
    PlatenReceipt *sample = golden_read("testdata/formats/golden-1.png", &error);
    ck_assert_msg(sample != NULL, "%s", error.message);
    return sample;
}

/* A receipt with the sample's dots and this record, or NULL if that is refused. */
static PlatenReceipt *with_record(const PlatenReceipt *sample, const uint8_t *record, size_t length,
                                  PlatenError *error)
{
    PlatenReceipt *receipt = calloc(1, sizeof *receipt);
    ck_assert(receipt != NULL &&
              bitmap_crop(&receipt->dots, &sample->dots, bitmap_bounds(&sample->dots)));
    if (!record_read(record, length, receipt, error)) {
        platen_receipt_free(receipt);
        return NULL;
    }
    return receipt;
}

START_TEST(version_1_opens)
{
    PlatenReceipt *sample = open_sample();
    ck_assert_str_eq(sample->profile_name, "default-58");
    ck_assert_int_eq(sample->dots.width, 384);
    char *text = platen_receipt_text(sample, NULL);
    ck_assert_str_eq(text, "            Café 42\n"
                           "[barcode EAN-8 96385074]\n"
                           "[symbol QR 42]\n"
                           "[image 8x1]\n"
                           "[cut]\n"
                           "Copy 42\n"
                           "[drawer pin 2, 50 ms on, 100 ms off]\n");
    platen_text_free(text);
    const PlatenItem *title = platen_receipt_item(sample, 0);
    ck_assert(title->style.emphasis && title->advance == 12 && title->width == 7 * 12);
    ck_assert_int_eq(title->x, (384 - 7 * 12) / 2);
    ck_assert_uint_eq(sample->sheet_count, 2);
    ck_assert_int_eq(sample->sheets[0].cut, PLATEN_CUT_PARTIAL);
    platen_receipt_free(sample);
}
END_TEST

START_TEST(a_record_cut_short_or_extended_is_refused)
{
    PlatenReceipt *sample = open_sample();
    Buffer record = {0};
    ck_assert(record_write(sample, true, &record, NULL));
    for (size_t length = 0; length <= record.length + 1; length++) {
        PlatenError error = {0};
        PlatenReceipt *receipt = with_record(sample, record.data, length, &error);
        ck_assert((receipt != NULL) == (length == record.length));
        ck_assert(receipt != NULL || strstr(error.message, "damaged") != NULL);
        platen_receipt_free(receipt);
    }
    buffer_free(&record);
    platen_receipt_free(sample);
}
END_TEST

START_TEST(a_newer_record_is_refused_by_its_version)
{
    PlatenReceipt *sample = open_sample();
    PlatenError error;
    ck_assert_ptr_null(with_record(sample, (const uint8_t *)"\3", 1, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "format version 3"));
    platen_receipt_free(sample);
}
END_TEST

/* Returns whether they differ. */
static bool tell_apart(const PlatenReceipt *old, const PlatenReceipt *new,
                       const PlatenIgnore *rules, bool draws)
{
    PlatenComparison *comparison = platen_compare(old, new, rules, NULL);
    ck_assert(comparison != NULL);
    const bool differ = !platen_comparison_same(comparison);
    if (differ) {
        Buffer output = {0};
        platen_comparison_explain(comparison, &output);
        ck_assert_uint_gt(output.length, 0);
        ck_assert(!draws || platen_comparison_draw(comparison, platen_buffer_sink(&output), NULL));
        buffer_free(&output);
    }
    platen_comparison_free(comparison);
    return differ;
}

/* An edited dot must fail whatever the record says, unless the record puts a mask on it. */
START_TEST(any_record_that_is_accepted_can_be_compared)
{
    PlatenReceipt *sample = open_sample();
    PlatenIgnore *rules = platen_ignore_new(NULL, NULL);
    ck_assert(platen_ignore_add(rules, PLATEN_IGNORE_TEXT, "\\d+", NULL) &&
              platen_ignore_add(rules, PLATEN_IGNORE_CODE, ".", NULL));
    Chance chance = {1};
    int accepted = 0;
    for (int round = 0; round < 3000; round++) {
        Buffer record = {0};
        ck_assert(record_write(sample, true, &record, NULL));
        for (int change = 0; change <= round % 3; change++) {
            record.data[chance_below(&chance, (int)record.length)] =
                (uint8_t)chance_below(&chance, 160);
        }
        PlatenReceipt *receipt = with_record(sample, record.data, record.length, NULL);
        if (receipt != NULL) {
            receipt->dots.bits[0] ^= 0x80;
            ck_assert(tell_apart(receipt, sample, NULL, false));
            tell_apart(receipt, sample, rules, round % 16 == 0);
            tell_apart(sample, receipt, rules, false);
            accepted++;
        }
        platen_receipt_free(receipt);
        buffer_free(&record);
    }
    ck_assert_int_gt(accepted, 500);
    platen_ignore_free(rules);
    platen_receipt_free(sample);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, version_1_opens);
    tcase_add_test(tests, a_record_cut_short_or_extended_is_refused);
    tcase_add_test(tests, a_newer_record_is_refused_by_its_version);
    tcase_add_test(tests, any_record_that_is_accepted_can_be_compared);
}
