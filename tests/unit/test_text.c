#include <string.h>

#include "base/array.h"
#include "base/error.h"
#include "base/saved_text.h"
#include "base/utf8.h"
#include "tests/support/support.h"

#define BYTES(text) (const uint8_t *)(text), sizeof(text) - 1

static const struct {
    const uint8_t *bytes;
    size_t length;
    const char *text;
} saved[] = {
    {BYTES(""), ""},
    {BYTES("a\r\nb\rc\n"), "a\nb\nc\n"},
    {BYTES("\xef\xbb\xbf\xc3\xa9"), "é"},
    {BYTES("caf\xe9"), "caf\xe9"},
    {BYTES("\xff\xfe\xe9\0\r\0\n\0"), "é\n"},
    {BYTES("\xfe\xff\xd8\x3d\xde\x00"), "\xf0\x9f\x98\x80"},
    {BYTES("\xff\xfe\x3d\xd8x\0y"), "\xef\xbf\xbdx\xef\xbf\xbd"},
    {BYTES("x\0y\0"), "xy"},
    {BYTES("\0x\0y"), "xy"},
    {BYTES("\xff\xfe\0\0x\0\0\0"), "x"},
};

START_TEST(text_reads_the_same_however_it_was_saved)
{
    Buffer text = {0};
    saved_text_decode(saved[_i].bytes, saved[_i].length, &text);
    ck_assert_str_eq(buffer_text(&text), saved[_i].text);
    buffer_free(&text);
}
END_TEST

START_TEST(utf8_takes_only_the_shortest_whole_form)
{
    ck_assert(utf8_is_valid(BYTES("a\xc3\xa9\xe2\x82\xac\xf4\x8f\xbf\xbf")));
    ck_assert(!utf8_is_valid(BYTES("\xe0\x80\xaf")));
    ck_assert(!utf8_is_valid(BYTES("\xed\xa0\x80")));
    ck_assert(!utf8_is_valid(BYTES("\xf4\x90\x80\x80")));
    ck_assert(!utf8_is_valid(BYTES("\xe2\x82")));
    ck_assert(!utf8_is_valid(BYTES("\xc3(")));
}
END_TEST

START_TEST(printable_text_cannot_steer_a_terminal)
{
    Buffer text = {0};
    utf8_append_printable(&text, BYTES("é\x1b[2J\xc2\x9b\xff\n"));
    ck_assert_str_eq(buffer_text(&text), "é\\x1b[2J\\xc2\\x9b\\xff\\x0a");
    buffer_free(&text);
}
END_TEST

START_TEST(a_buffer_formats_text_of_any_length)
{
    Buffer text = {0};
    buffer_printf(&text, "ab%1000d", 7);
    buffer_drop_front(&text, 1);
    ck_assert_uint_eq(text.length, 1001);
    ck_assert_str_eq(buffer_text(&text) + 999, " 7");
    ck_assert_ptr_null(buffer_extend(&text, SIZE_MAX - 1));
    ck_assert_ptr_null(buffer_take_text(&text));
}
END_TEST

START_TEST(an_error_gains_its_place)
{
    PlatenError error;
    ck_assert(!error_set(&error, PLATEN_ERROR_INVALID, "line %d: no", 2));
    error_prefix(&error, "%s: ", "job.hex");
    ck_assert_str_eq(error.message, "job.hex: line 2: no");
    ck_assert_int_eq(error.status, PLATEN_ERROR_INVALID);
}
END_TEST

START_TEST(an_error_is_printable_whatever_it_quotes)
{
    PlatenError error;
    error_format(&error, PLATEN_ERROR_INVALID, "no %s", "\xff\n");
    error_prefix(&error, "%s: ", "\x1b");
    ck_assert_str_eq(error.message, "\\x1b: no \\xff\\x0a");
    error_format(&error, PLATEN_ERROR_INVALID, "%1018sé", "");
    ck_assert_uint_eq(strlen(error.message), 1018);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, text_reads_the_same_however_it_was_saved, 0, ARRAY_LENGTH(saved));
    tcase_add_test(tests, utf8_takes_only_the_shortest_whole_form);
    tcase_add_test(tests, printable_text_cannot_steer_a_terminal);
    tcase_add_test(tests, a_buffer_formats_text_of_any_length);
    tcase_add_test(tests, an_error_gains_its_place);
    tcase_add_test(tests, an_error_is_printable_whatever_it_quotes);
}
