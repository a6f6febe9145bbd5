/* The calls of platen.h that take or give a whole job. */

#include <jansson.h>
#include <string.h>

#include "formats/output/png.h"
#include "tests/support/support.h"

static PlatenProfile *profile;

static void load_profile(void)
{
    profile = platen_profile_load(platen_profile_builtin(0), NULL);
    ck_assert_ptr_nonnull(profile);
}

static void free_profile(void)
{
    platen_profile_free(profile);
}

static PlatenReceipt *render(const char *job, unsigned flags)
{
    PlatenError error = {0};
    PlatenReceipt *receipt = platen_render(profile, job, strlen(job), flags, &error);
    ck_assert_msg(receipt != NULL, "%s", error.message);
    return receipt;
}

START_TEST(text_with_no_feed_prints_only_with_flush)
{
    PlatenReceipt *kept = render("Tea", 0);
    ck_assert_ptr_null(platen_receipt_item(kept, 0));
    ck_assert_str_eq(platen_receipt_diagnostic(kept, 0)->code, "unprinted-text");
    PlatenReceipt *flushed = render("Tea", PLATEN_RENDER_FLUSH);
    char *text = platen_receipt_text(flushed, NULL);
    ck_assert_str_eq(text, "Tea\n");
    platen_text_free(text);
    platen_receipt_free(flushed);
    platen_receipt_free(kept);
}
END_TEST

START_TEST(no_bytes_give_one_blank_row)
{
    PlatenReceipt *receipt = platen_render(profile, NULL, 0, 0, NULL);
    ck_assert_int_eq(platen_receipt_height(receipt), 1);
    size_t length = 1;
    ck_assert_ptr_nonnull(platen_receipt_replies(receipt, &length));
    ck_assert_uint_eq(length, 0);
    platen_receipt_free(receipt);

    PlatenPrinter *printer = platen_printer_new(profile, NULL);
    ck_assert(platen_printer_feed(printer, NULL, 0, NULL));
    ck_assert_uint_eq(platen_printer_read(printer, NULL, 0), 0);
    platen_printer_free(printer);
}
END_TEST

START_TEST(a_flag_of_a_later_release_is_refused)
{
    PlatenError error;
    ck_assert_ptr_null(platen_render(profile, "A\n", 2, 2, &error));
    ck_assert_int_eq(error.status, PLATEN_ERROR_INVALID);
    ck_assert_ptr_null(platen_render(profile, "A\n", 2, 2, NULL));
}
END_TEST

START_TEST(a_receipt_keeps_replies_that_were_read)
{
    PlatenPrinter *printer = platen_printer_new(profile, NULL);
    uint8_t first = 0;
    ck_assert(platen_printer_feed(printer, "\x10\x04\x01\x10\x04\x02", 6, NULL));
    ck_assert_uint_eq(platen_printer_read(printer, &first, 1), 1);
    PlatenReceipt *receipt = platen_printer_take_receipt(printer, NULL);
    platen_printer_free(printer);
    size_t length = 0;
    const uint8_t *replies = platen_receipt_replies(receipt, &length);
    ck_assert_uint_eq(length, 2);
    ck_assert_mem_eq(replies, "\x16\x12", 2);
    platen_receipt_free(receipt);
}
END_TEST

START_TEST(a_printer_restarts_with_its_own_memory)
{
    static const char job[] = "\034q\1\1\0\1\0abcdefgh";
    PlatenPrinter *printer = platen_printer_new(profile, NULL);
    ck_assert(platen_printer_feed(printer, job, sizeof job - 1, NULL));
    ck_assert(platen_printer_load_memory(printer, platen_printer_memory(printer), NULL));
    ck_assert_ptr_nonnull(
        platen_memory_find(platen_printer_memory(printer), PLATEN_RECORD_IMAGE, 1));
    platen_printer_free(printer);
}
END_TEST

START_TEST(json_and_png_hold_the_receipt)
{
    PlatenReceipt *receipt = render("Tea\n", 0);
    char *text = platen_receipt_json(receipt, NULL);
    json_t *report = json_loads(text, 0, NULL);
    ck_assert_int_eq(json_integer_value(json_object_get(report, "width")), 576);
    json_decref(report);
    platen_text_free(text);

    size_t length = 0;
    uint8_t *png = platen_receipt_png(receipt, &length, NULL);
    Bitmap dots = {0};
    ck_assert(decode_png(png, length, &dots, NULL, NULL));
    ck_assert_int_eq(dots.height, 30);
    for (int y = 0; y < dots.height; y++) {
        ck_assert_mem_eq(bitmap_row(&dots, y), platen_receipt_row(receipt, y), 576 / 8);
    }
    bitmap_free(&dots);
    platen_bytes_free(png);
    platen_receipt_free(receipt);
}
END_TEST

START_TEST(a_profile_from_text_reads_no_file)
{
    static const char narrow[] = "inherits = tm-t88v\r\n[paper]\r\nwidth = 360\r\n";
    PlatenError error;
    PlatenProfile *parsed = platen_profile_parse("till", narrow, strlen(narrow), &error);
    ck_assert_str_eq(platen_profile_text(parsed, "model.name"), "till");
    ck_assert_int_eq(platen_profile_number(parsed, "paper.dpi"), 180);
    ck_assert_int_eq(platen_profile_columns(parsed), 30);
    ck_assert_int_eq(platen_profile_number(parsed, "model.name"), -1);
    platen_profile_free(parsed);
    static const char heir[] = "inherits = profiles/a10plus.ini";
    ck_assert_ptr_null(platen_profile_parse("till", heir, strlen(heir), &error));
    ck_assert_ptr_nonnull(strstr(error.message, "till:1: a profile given as text"));
}
END_TEST

START_TEST(a_listing_assembles_and_its_receipt_keeps_the_bytes)
{
    PlatenBuffer job = {0};
    PlatenBuffer written = {0};
    ck_assert(platen_assemble("ESC E 1 \"A\"\r\nLF", 15, &job, NULL));
    PlatenReceipt *receipt = render((const char *)job.data, PLATEN_RENDER_KEEP_BYTES);
    const PlatenSink sink = platen_buffer_sink(&written);
    ck_assert(platen_receipt_write(receipt, "bin", NULL, sink, NULL));
    ck_assert_str_eq((const char *)written.data, "\033E\001A\n");
    ck_assert(!platen_receipt_write(receipt, "gif", NULL, sink, NULL));
    ck_assert(!platen_receipt_write(receipt, "png", &(PlatenOutput){.sheet = 2}, sink, NULL));
    platen_receipt_free(receipt);
    platen_buffer_free(&job);
    platen_buffer_free(&written);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_profile_from_text_reads_no_file);
    tcase_add_test(tests, a_listing_assembles_and_its_receipt_keeps_the_bytes);
    tcase_add_checked_fixture(tests, load_profile, free_profile);
    tcase_add_test(tests, text_with_no_feed_prints_only_with_flush);
    tcase_add_test(tests, no_bytes_give_one_blank_row);
    tcase_add_test(tests, a_flag_of_a_later_release_is_refused);
    tcase_add_test(tests, a_receipt_keeps_replies_that_were_read);
    tcase_add_test(tests, a_printer_restarts_with_its_own_memory);
    tcase_add_test(tests, json_and_png_hold_the_receipt);
}
