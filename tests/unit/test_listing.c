#include <string.h>

#include "base/array.h"
#include "base/os/file.h"
#include "formats/input/listing.h"
#include "tests/support/support.h"

static void check_assembles(const char *listing, const char *hex)
{
    Buffer bytes = {0};
    Buffer shown = {0};
    PlatenError error = {0};
    ck_assert_msg(listing_assemble(listing, strlen(listing), &bytes, &error), "%s", error.message);
    for (size_t at = 0; at < bytes.length; at++) {
        buffer_printf(&shown, "%02x", bytes.data[at]);
    }
    ck_assert_str_eq(buffer_text(&shown), hex);
    buffer_free(&shown);
    buffer_free(&bytes);
}

/* The bytes of text are those that Python's codecs give. */
static const char *const listings[][2] = {
    {"", ""},
    {"ESC a 1 \"Hi\" LF # and \"more\"\nHT", "1b610148690a09"},
    {"ESC 3 40 ESC 3 3 ESC 2", "1b33281b33031b32"},
    {"GS v 0 0 ESC c 5 1 GS 8 L FS 2 2", "1d7630001b6335011d384c1c3202"},
    {"GS v 48 0 ESC 64 27 0x40", "1d7630001b401b40"},
    {"DLE EOT 1 DLE DC4 1 0 1 ESC SP 2 ESC FF", "10040110140100011b20021b0c"},
    {"DC2 # 5 # density", "122305"},
    {"ESC # alone\n7", "1b07"},
    {"ESC * 0 GS < ESC { 1 ESC \\ w-50 FS .", "1b2a001d3c1b7b011b5cceff1c2e"},
    {"ESC y ESC 7 GS ( z", "1b791b371d287a"},
    {"w300 w0x1234 w65535 d300 d-1", "2c013412ffff2c010000ffffffff"},
    {"\"#\\\"\\\\\\n\\r\\t\\e\\x00\\xFf0\"", "23225c0a0d091b00ff30"},
    {"<00 ff\n  Ab # note\n cd>", "00ffabcd"},
    {"0*3 \"ab\"*2 <0102>*3 LF*2 w1*2 9*0 7*1", "000000616261620102010201020a0a0100010007"},
    {"GS k 73 b[ \"{B1\" ] w[b[1 2]\n3] d[ ]", "1d6b49037b423104000201020300000000"},
    {"cp1252\"é€\" cp437\"é\" utf8\"é\" cp866\"Я\\x41\"", "e98082c3a99f41"},
    {"shift-jis\"日ｱ\" gb18030\"中\" big5\"中\" euc-kr\"한\"", "93fab1d6d0a4a4c7d1"},
    {"ESC\u00a0a\t1\"x\"LF", "1b6101780a"},
};

START_TEST(a_listing_gives_its_bytes)
{
    check_assembles(listings[_i][0], listings[_i][1]);
}
END_TEST

static const char *const mistakes[][3] = {
    {"LF\n\n  ESC a 256", "line 3, column 9: ", "w256"},
    {"utf8\"éé\" Total", "line 1, column 10: ", "double quotes"},
    {"\"Café\"", "line 1, column 5: ", "cp1252\""},
    {"\"Caf\xe9\"", "line 1, column 5: ", "not UTF-8"},
    {"cp437\"€\"", "line 1, column 7: ", "cp437"},
    {"klingon\"a\"", "line 1, column 1: ", "encoding"},
    {"\u201cHi\u201d", "line 1, column 1: ", "straight"},
    {"LF \"open\nLF\"", "line 1, column 4: ", "closing quote"},
    {"\"\\q\"", "line 1, column 2: ", "escape"},
    {"\"\\x4\"", "line 1, column 2: ", "two hex digits"},
    {"esc @", "line 1, column 1: ", "capitals"},
    {"1b 40", "line 1, column 1: ", "0x"},
    {"27, 64", "line 1, column 1: ", "spaces"},
    {"033", "line 1, column 1: ", "octal"},
    {"w65536", "line 1, column 1: ", "65535"},
    {"w-32769", "line 1, column 1: ", "-32768"},
    {"GS v 1", "line 1, column 6: ", "0x01"},
    {"<abc>", "line 1, column 4: ", "pairs"},
    {"LF <ab", "line 1, column 4: ", "never closed"},
    {"LF w[ 1", "line 1, column 4: ", "never closed"},
    {"1 ]", "line 1, column 3: ", "closes nothing"},
    {"1 [ 2 ]", "line 1, column 3: ", "w["},
    {"b[ 0*256 ]", "line 1, column 1: ", "255"},
    {"b[b[b[b[b[b[b[b[b[", "line 1, column 17: ", "too many"},
    {"0 *4", "line 1, column 3: ", "touches"},
    {"0*", "line 1, column 2: ", "count"},
    {"0*999999999999", "line 1, column 2: ", "limit"},
    {"0*30000000 0*30000000", "line 1, column 13: ", "limit"},
    {"\x1b[2J", "line 1, column 1: ", "w["},
    {"a\x1b", "line 1, column 1: ", "'a\\x1b'"},
    {LISTING_HEADING " 2\nLF", "line 1, column 18: ", "version 2"},
};

START_TEST(a_mistake_names_place_and_cure)
{
    const char *const *mistake = mistakes[_i];
    Buffer bytes = {0};
    PlatenError error = {0};
    ck_assert(!listing_assemble(mistake[0], strlen(mistake[0]), &bytes, &error));
    ck_assert_msg(strstr(error.message, mistake[1]) == error.message, "%s", error.message);
    ck_assert_msg(strstr(error.message, mistake[2]) != NULL, "%s", error.message);
    buffer_free(&bytes);
}
END_TEST

START_TEST(version_1_is_read)
{
    Buffer text = {0};
    ck_assert(file_read("testdata/formats/listing-1.listing", 4096, &text, NULL));
    check_assembles(buffer_text(&text), "1b401b242c011b5cceff61225ce9820a1d286b05003150305152"
                                        "1d76300002000600a55affffffffffffffffffff");
    buffer_free(&text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_listing_gives_its_bytes, 0, ARRAY_LENGTH(listings));
    tcase_add_loop_test(tests, a_mistake_names_place_and_cure, 0, ARRAY_LENGTH(mistakes));
    tcase_add_test(tests, version_1_is_read);
}
