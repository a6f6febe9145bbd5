/* Forms as people type them. tests/cli/test_inputs.py has those that tools write. */
#include <string.h>

#include "base/array.h"
#include "base/buffer.h"
#include "platen.h"
#include "tests/support/support.h"

static const char job[] = "\x1b@\x1b"
                          "E\x01Hi\xe9\n";

static const char *const spellings[] = {
    "1b401b45014869e90a",
    "1B 40 1B 45 01\n\n48 69 E9 0A\n",
    "1B-40-1B-45-01-48-69-E9-0A",
    "1b40 1b45 0148 69e9 0a",
    "0x1b401b45014869e90a",
    "0x1b0x400x1b0x450x010x480x690xe90x0a",
    "1Bh 40h 1Bh 45h 01h 48h 69h E9h 0Ah",
    "[1b, 40, 1b, 45, 1, 48, 69, e9, a]",
    "<Buffer 1b 40 1b 45 01 48 69 e9 0a>",
    "1b 40 # reset\n1b 45 01 // bold\n48 69 e9 0a",
    "Till 3, 12 May 10:45\n1b 40 1b 45 01 48 69 e9 0a",
    "Чек\n\n1b 40 1b 45 01 48 69 e9 0a",
    "```text\n1b 40 1b\u00a045 01 48 69 e9 0a\n```\n",
    "bytes.fromhex('1b401b45014869e90a')",
    "0x1b, 0x40, 0x1b, 0x45, 0x1, 0x48, 0x69, 0xe9, 0xa",
    "27,64,27,69,1,72,105,233,10",
    "[27 64 27 69 1 72 105 233 10]",
    "const uint8_t job[9] = {033, '@', /* bold */ ESC, 'E', 1u, 72, 'i', '\\xe9', '\\n'};",
    "byte[] job = new byte[] {0x1B, 0x40, 27, 69, 1, 72, 105, (byte) 0xE9, 10};",
    "byteArrayOf(27, 64, 27, 69, 1, 72, 105, 0xE9.toByte(), 10)",
    "Uint8Array(9) [\n  27, 64, 27, 69, 1,\n  72, 105, 233, 10\n]",
    "[[27, 64], [27, 69, 1], [72, 105, -23, 10]]",
    "{\"0\":27,\"1\":64,\"2\":27,\"3\":69,\"4\":1,\"5\":72,\"6\":105,\"7\":233,\"8\":10}",
    "{&H1B, &H40, &H1B, &H45, &H1, &H48, &H69, &HE9, &HA}",
    "b'\\x1b@\\x1bE\\x01Hi\\xe9\\n'",
    "job = (b\"\\x1b@\"  # reset\n       b'\\x1bE\\1Hi\\351\\n')",
    "\"\\u001b@\\u001bE\\u0001Hié\\n\"",
    "String job = \"\\033@\" + \"\\033E\\001\"\n    + \"Hi\\u00e9\\n\";",
    "$job = chr(27) . \"@\\eE\" . chr(1) . \"Hi\\xE9\\n\";",
    "Buffer.from('\\x1B@\\u{1b}E\\x01Hi\\xe9\\n', 'latin1')",
    "\"\\x1b@\\x1bE\\x01Hi\\xe9\\n\".encode(\"latin-1\")",
    "Bob's till\n\"\"\"\\x1b@\\x1bE\\x01Hi\\xe9\n\"\"\"",
    "{\"printer\": \"the kitchen's own\", \"data\": \"\\u001b@\\u001bE\\u0001Hi\\u00e9\\n\"}",
    "{\"id\": 7, \"data\": \"G0AbRQFIaekK\"}",
    "\"\\\\x1b@\\\\x1bE\\\\x01Hi\\\\xe9\\\\n\"",
    "\\x1b@\\x1bE\\x01Hi\\xe9\\n\n",
    "Failed job\n\\x1b\\x40\\x1b\\x45\\x01\n\\x48\\x69\\xe9\\x0a\n",
    "\\033@\\033E\\001Hi\\351\n",
    "%1B%40%1BE%01Hi%E9%0A",
    "Receipt\n%1b@%1bE%01Hi%e9%0a\n",
    "G0AbRQFIaekK",
    "Test\nG0AbRQFI\naekK\n",
    "G0A=\nG0UB\nSGnpCg==\n",
    "data:application/octet-stream;base64,G0AbRQFIaekK",
    "ESC @ ESC E 1 \"Hi\" 0xe9 LF",
    "Order 12, kitchen\n\n# reset\nESC @\r\nESC E 1\r\ncp1252\"Hié\" LF\r\n",
    "# Platen listing 1\n<1b401b45014869e90a> # \x1b[31mred\n",
    "00000000: 1b40 1b45 0148 69e9 0a .@.E.Hi..",
    "00000000: 1b40 1b45 0148 69e9 0a                   .@.E.old.",
    "0000   1b 40 1b 45 01 48 69 e9 0a   ·@·E·Hi··",
    "0000  1b 40 1b 45 01  .@.E.\n    0000  16  .\n0005  48 69 e9 0a  Hi..\n",
    "00000000  1b 40 1b 45 01 48 69 e9  0a                       |.@.E.Hi..|\n",
    "\t0x0000:  1b40 1b45 0148 69e9 0a                   .@.E.Hi..",
};

static bool decode(const char *text, Buffer *content, const char **recognised, PlatenError *error)
{
    buffer_append_text(content, text);
    return platen_input_decode(content, NULL, recognised, error);
}

START_TEST(a_spelling_gives_the_job)
{
    Buffer content = {0};
    PlatenError error = {0};
    const char *recognised = NULL;
    ck_assert_msg(decode(spellings[_i], &content, &recognised, &error), "%s: %s", spellings[_i],
                  error.message);
    ck_assert_msg(recognised != NULL, "not recognised: %s", spellings[_i]);
    ck_assert_msg(content.length == strlen(job) && strcmp(buffer_text(&content), job) == 0,
                  "misread as %s: %s", recognised, spellings[_i]);
    buffer_free(&content);
}
END_TEST

static const char *const plain_jobs[] = {
    "",
    "\n",
    "Hello\n",
    "HULK\n",
    "27,64\n",
    "10 04 01\n",
    "100 CR\n",
    "\"Thank you\"\n",
    "DEAD BEEF\n0123 4567\n",
    "Flat 1b 40 High Street\n",
    "Corner Shop\nGS A Series   10.00\nTea   2.50\nMilk   1.00\nTotal   13.50\n",
    "0001 Tea    2.50\n0002 Milk   1.00\n",
    "2024 27 64 27 97\n",
    "Save 10%1Day only, on all teas\n",
    "Saved in C:\\temp\\new\n",
    "BMW Service\n",
    "P4\n12 30\n",
    "Table (2, 3)\nSoup [1, 2]\n",
    "3f2504e0-4f89-11d3-9a0c-0305e82c3301\n",
    "\x1b@1b 40 1b 61 01\n",
    "1b 40 1b 61 01\n\x1dV1",
    "\xff\xfe\x1b@",
};

START_TEST(a_plain_job_is_left_alone)
{
    Buffer content = {0};
    PlatenError error = {0};
    const char *recognised = NULL;
    ck_assert_msg(decode(plain_jobs[_i], &content, &recognised, &error), "%s: %s", plain_jobs[_i],
                  error.message);
    ck_assert_msg(recognised == NULL, "read as %s: %s", recognised, plain_jobs[_i]);
    ck_assert_str_eq(buffer_text(&content), plain_jobs[_i]);
    buffer_free(&content);
}
END_TEST

#define ROW "1b40 1b45 0148 690a 1b40 1b45 0148 690a  .@.E.Hi..@.E.Hi.\n"

static const char *const damaged[][3] = {
    {"1b 40 1b 45 01\n48 6g 0a\n", "line 2: ", "'6g'"},
    {"1g 40 1b 45 01\n1b 40 48 69 0a\n", "line 1: ", "'1g'"},
    {"job 1b 40 1b 45 01\n1b 40 48 69 0a\n", "line 1: ", "'job'"},
    {"Title\n1b 40 1b 45 01 4 0a\n", "line 2: ", "half a byte"},
    {"1b401b450148690", "line 1: ", "odd"},
    {"1b 40 1b 45 01 48 ... 9 more bytes", "line 1: ", "9 more"},
    {"[\n27, 64, 27, 69, 1,\n... 300 more items\n]", "line 3: ", "300 more"},
    {"{27, 64, 27, 69, 1,\n 72, 105,", "line 2: ", "closing bracket"},
    {"[27, 64, 27, 69, 1,\n 720, 10]", "line 2: ", "'720'"},
    {"a = [27, 64];\nb = [27, 69, 1];", "line 2: ", "second list"},
    {"char a[] = {0x1b, 0x40, 0x0a};\nint a_len = 15;", "line 2: ", "15"},
    {"b'\\x1b@\\x1bE\\x01Hi", "line 1: ", "closing quote"},
    {"'\\x1b@\\x1bE\\x01Hi'... 80 more characters", "line 1: ", "80 more"},
    {"\"\\x1b@\\x1bE\\x01\"\n + name + \"\\n\"", "line 2: ", "'name'"},
    {"\"\\x1b@\\x1bE\\x01 5 \\u20ac\"", "line 1: ", "encoding"},
    {"\"\\x1b@\\x1bE\\x01 \\xZZ\"", "line 1: ", "escape"},
    {"%1B%40%1BE%01Hi%E", "line 1: ", "two hex digits"},
    {"G0AbRQFIaekKG0AbRQFIaekK\nG0AbRQ!IaekK", "line 2: ", "base64"},
    {"G0AbRQFIaekKG0AbRQFIaekKG", "line 1: ", "lost"},
    {"00000000: " ROW "00000020: " ROW, "line 2: ", "16 bytes are missing"},
    {"00000000: " ROW "00000010: " ROW "00000010: " ROW, "line 3: ", "goes back"},
    {"00000010: " ROW "00000020: " ROW, "line 1: ", "start is missing"},
    {"00000000: " ROW "00000010: 1b40 1b", "line 2: ", "cut"},
    {"00000000: " ROW "00000010: 1b40 1x45  .@.E", "line 2: ", "'1x45'"},
    {"00000000: " ROW "...\n00000040: " ROW, "line 2: ", "shortened"},
    {"00000000: " ROW "00000010: 2020 2020 ...", "line 2: ", "shortened"},
    {"00000000: " ROW "00000010: 1b40 1b45 0148 690a 1b40 1b45 0148 690a  .@.E", "line 2: ", "cut"},
    {"0000000 401b 451b 48010a69\n0000008\n", "line 1: ", "'48010a69'"},
    {"00000000: " ROW "*\n", "line 2: ", "shortened"},
    {"00000000: " ROW "*\nfffffff0: " ROW, "line 2: ", "limit"},
    {"00000000: " ROW "*\n01a00000: " ROW "*\n03c00000: " ROW, "line 4: ", "limit"},
    {"ESC @\nESC a 1\nTotal LF\n", "line 3, column 1: ", "quotes"},
    {"Title\nESC @\nESC a 300\n", "line 3, column 7: ", "not a byte"},
    {"EXC @\nESC a 1\n\"Total\" LF\n", "line 1, column 1: ", "'EXC'"},
    {"HT Tea\nESC a 1\n\"Total\" LF\n", "line 1, column 4: ", "'Tea'"},
    {"4g e9 # the name\n1b 40 1b 45 01 0a\n", "line 1: ", "'4g'"},
    {"JVBERi0xLjcKJeLjz9MKMSAwIG9iago=", "read as base64", "PDF"},
    {"\xff\xd8\xff\xe0", "this is", "JPEG"},
    {"GIF89a", "this is", "GIF"},
    {"P4\n8 2\n\xff\xff", "this is", "PBM"},
};

START_TEST(damage_is_named)
{
    Buffer content = {0};
    PlatenError error = {0};
    const char *recognised = NULL;
    ck_assert_msg(!decode(damaged[_i][0], &content, &recognised, &error), "taken: %s",
                  damaged[_i][0]);
    ck_assert_msg(strstr(error.message, damaged[_i][1]) == error.message &&
                      strstr(error.message, damaged[_i][2]) != NULL,
                  "%s: %s", damaged[_i][0], error.message);
    ck_assert_str_eq(buffer_text(&content), damaged[_i][0]);
    buffer_free(&content);
}
END_TEST

START_TEST(a_form_that_is_asked_for_needs_no_commands)
{
    static const char *const asked[][2] = {
        {"hex", "48 69"},
        {"base64", "SGk="},
        {"array", "72 105"},
        {"url", "H%69"},
        {"string", "'H\\x69'"},
        {"listing", "\"Hi\""},
        {"xxd", "00000040: 4869  Hi"},
        {"raw", "Hi"},
    };
    for (size_t index = 0; index < ARRAY_LENGTH(asked); index++) {
        const PlatenInputForm *form = NULL;
        const char *recognised = NULL;
        Buffer content = {0};
        PlatenError error = {0};
        buffer_append_text(&content, asked[index][1]);
        ck_assert(platen_input_form_find(asked[index][0], &form, NULL));
        ck_assert_msg(platen_input_decode(&content, form, &recognised, &error), "%s",
                      error.message);
        ck_assert_str_eq(buffer_text(&content), "Hi");
        buffer_free(&content);
    }
}
END_TEST

/* Splices and edits of the samples: each is read or refused in words, and the sanitizers watch. */
START_TEST(mangled_text_is_read_or_refused)
{
    Chance chance = {5};
    for (int round = 0; round < 20000; round++) {
        Buffer content = {0};
        for (int parts = 1 + chance_below(&chance, 2); parts > 0; parts--) {
            const char *sample = chance_below(&chance, 2)
                                     ? spellings[chance_below(&chance, ARRAY_LENGTH(spellings))]
                                     : damaged[chance_below(&chance, ARRAY_LENGTH(damaged))][0];
            buffer_append(&content, sample, 1 + (size_t)chance_below(&chance, (int)strlen(sample)));
        }
        ck_assert_ptr_nonnull(content.data);
        content.data[chance_below(&chance, (int)content.length)] =
            (uint8_t)chance_below(&chance, 256);
        const char *recognised = NULL;
        PlatenError error = {0};
        const PlatenInputForm *form = platen_input_form((size_t)chance_below(&chance, 20));
        if (!platen_input_decode(&content, form, &recognised, &error)) {
            ck_assert_msg(error.status != PLATEN_ERROR_MEMORY &&
                              strchr(error.message, ';') != NULL &&
                              strpbrk(error.message, "\n\x1b") == NULL,
                          "%s", error.message);
        }
        buffer_free(&content);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_spelling_gives_the_job, 0, ARRAY_LENGTH(spellings));
    tcase_add_loop_test(tests, a_plain_job_is_left_alone, 0, ARRAY_LENGTH(plain_jobs));
    tcase_add_loop_test(tests, damage_is_named, 0, ARRAY_LENGTH(damaged));
    tcase_add_test(tests, a_form_that_is_asked_for_needs_no_commands);
    tcase_add_test(tests, mangled_text_is_read_or_refused);
}
