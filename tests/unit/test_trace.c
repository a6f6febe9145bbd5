#include <string.h>

#include "base/array.h"
#include "base/utf8.h"
#include "emulator/commands/table.h"
#include "emulator/state/command.h"
#include "formats/input/listing.h"
#include "platen.h"
#include "tests/support/support.h"

static PlatenProfile *load_profile(const char *name)
{
    PlatenProfile *profile = platen_profile_load(name, NULL);
    ck_assert_ptr_nonnull(profile);
    return profile;
}

static bool note_entry(void *context, const PlatenTraceEntry *entry, PlatenError *error)
{
    (void)error;
    buffer_printf(context, "%s|%s|%s|%s\n", entry->name, entry->status, entry->notation,
                  entry->meaning);
    return true;
}

/* A job, the start of one of its entries, and the end of that entry's meaning. */
static const char *const entries[][3] = {
    {"ESC a 49", "ESC a|ok|ESC a 49|", ": centre"},
    {"ESC t 16", "ESC t|ok|ESC t 16|", ": 16 (cp1252)"},
    {"ESC ! 0x38", "ESC !|ok|ESC ! 56|", ": emphasis, double height, double width"},
    {"GS ! 0x21", "GS !|ok|GS ! 33|", ": width x3, height x2"},
    {"ESC $ 44 1", "ESC $|ok|ESC $ w300|", ": 300 units"},
    {"HT ESC \\ 206 255", "ESC \\|ok|ESC \\ w-50|", ": -50 units"},
    {"ESC \\ 206 255", "ESC \\|ignored|ESC \\ w-50|", ": -50 units"},
    {"ESC M 5", "ESC M|ignored|ESC M 5|", ": value 5"},
    {"ESC p 0 50 10", "ESC p|ok|ESC p 0 50 10|", "on 100 ms, off 100 ms"},
    {"GS V 98 5", "GS V|ok|GS V 98 5|",
     "partial, once the paper has been fed to the blade and 5 units more"},
    {"GS 8 L d2 48 51", "GS 8 L|ok|", ": send the free NV space"},
    {"ESC p 1 25 250", "ESC p|ok|ESC p 1 25 250|", ": pin 5, on 50 ms, off 500 ms"},
    {"GS ( k 5 0 49 80 48 65 66", "GS ( k|ok|GS ( k w[ 49 80 48 \"AB\" ]|", ": QR store, 2 bytes"},
    {"GS k 69 2 65 66", "GS k|ok|GS k 69 b[ \"AB\" ]|", ": Code 39"},
    {"GS k 4 65 0", "GS k|ok|GS k 4 \"A\" NUL|", ": Code 39"},
    {"GS v 0 0 w2 w1 1 2", "GS v 0|ok|GS v 0 0 w2 w1 <0102>|", "16 x 1 dots"},
    {"\"Caf\" 0x82 LF", "text|ok|\"Caf\\x82\"|", "Text: Café"},
    {"ESC R 2 \"[\"", "text|ok|\"[\"|", "Text: Ä"},
    {"FS ( C w[ 48 2 ] utf8\"a\u202e\u202c\"", "text|ok|\"a\\xe2\\x80\\xae\\xe2\\x80\\xac\"|",
     "\\xac"},
    {"\"A\" ESC a 2", "ESC a|ignored|ESC a 2|Ignored here", ": right"},
    {"ESC y", "unknown|unknown|ESC y|", "dropped"},
    {"ESC $ 1", "ESC $|truncated|ESC $ 1|Cut short", ""},
    {"GS ( A w[ 0 1 ] LF", "data|deselected|LF|Not obeyed", "GS ( A"},
    {"0*20", "NUL|ok|0*20|", "Padding"},
};

START_TEST(an_entry_is_written_and_explained)
{
    PlatenProfile *profile = load_profile("default");
    Buffer bytes = {0};
    Buffer noted = {0};
    ck_assert(listing_assemble(entries[_i][0], strlen(entries[_i][0]), &bytes, NULL));
    ck_assert(platen_trace(profile, NULL, bytes.data, bytes.length, note_entry, &noted, NULL));
    const char *line = strstr(buffer_text(&noted), entries[_i][1]);
    ck_assert_msg(line != NULL, "%s", buffer_text(&noted));
    const char *ending = line + strcspn(line, "\n") - strlen(entries[_i][2]);
    ck_assert_msg(strstr(ending, entries[_i][2]) == ending, "%s", line);
    buffer_free(&noted);
    buffer_free(&bytes);
    platen_profile_free(profile);
}
END_TEST

static void check_round_trip(const Buffer *job, const PlatenProfile *profile, PlatenStatus *status)
{
    Buffer text = {0};
    PlatenError error = {0};
    const bool finished =
        platen_trace_write(profile, NULL, job->data, job->length, PLATEN_TRACE_LISTING,
                           platen_buffer_sink(&text), &error);
    ck_assert_msg(finished || error.status == PLATEN_ERROR_LIMIT, "%s", error.message);
    *status = error.status;
    ck_assert(utf8_is_valid(text.data, text.length));
    size_t controls = 0;
    for (size_t at = 0; at < text.length; at++) {
        controls += (text.data[at] < ' ' && text.data[at] != '\n') || text.data[at] == 0x7F;
    }
    ck_assert_uint_eq(controls, 0);
    const char *recognised = NULL;
    Buffer bytes = {0};
    buffer_append(&bytes, text.data, text.length);
    ck_assert_msg(platen_input_decode(&bytes, NULL, &recognised, &error), "%s", error.message);
    ck_assert_pstr_eq(recognised, "a listing");
    ck_assert_msg(bytes.length == job->length &&
                      memcmp(buffer_text(&bytes), buffer_text(job), job->length) == 0,
                  "%.2000s", buffer_text(&text));
    buffer_free(&bytes);
    buffer_free(&text);
}

/* Real prefixes, whole or cut, among small numbers and the characters that the syntax uses. */
static void add_noise(Chance *chance, Buffer *job)
{
    static const char awkward[] = "\x1b\x1c\x1d\x10\x12\"#[]<>*\\( 01258wdbkcv\n\xe9\xff";
    const CommandFamily *family = command_family_at((size_t)chance_below(chance, 24));
    if (family != NULL) {
        const CommandSpec *spec = &family->commands[chance_below(chance, (int)family->count)];
        buffer_append(job, spec->prefix,
                      spec->prefix_length - (size_t)(chance_below(chance, 5) == 0));
    }
    for (int count = chance_below(chance, 8); count > 0; count--) {
        const int kinds[] = {0, chance_below(chance, 10), chance_below(chance, 256),
                             awkward[chance_below(chance, sizeof awkward - 1)]};
        buffer_append_byte(job, (uint8_t)kinds[chance_below(chance, ARRAY_LENGTH(kinds))]);
    }
}

START_TEST(noise_assembles_back)
{
    static const char *const names[] = {"default", "pos-58", "lk-p30", "tm-t88v"};
    PlatenProfile *profile = load_profile(names[_i]);
    Chance chance = {(uint64_t)_i + 1};
    for (int round = 0; round < 1500; round++) {
        Buffer job = {0};
        PlatenStatus status = PLATEN_OK;
        for (int count = chance_below(&chance, 12); count > 0; count--) {
            add_noise(&chance, &job);
        }
        check_round_trip(&job, profile, &status);
        buffer_free(&job);
    }
    platen_profile_free(profile);
}
END_TEST

START_TEST(a_job_past_a_limit_is_still_whole)
{
    PlatenProfile *profile = load_profile("default");
    ck_assert(platen_profile_set(profile, "limits.paper_metres", "1", NULL));
    Buffer job = {0};
    for (int line = 0; line < 400; line++) {
        buffer_append_text(&job, "line\n");
    }
    chance_fill(&(Chance){9}, buffer_extend(&job, 5000), 5000);
    buffer_append_repeated(&job, 0, 100000);
    PlatenStatus status = PLATEN_OK;
    check_round_trip(&job, profile, &status);
    ck_assert_int_eq(status, PLATEN_ERROR_LIMIT);
    buffer_free(&job);
    platen_profile_free(profile);
}
END_TEST

START_TEST(every_name_assembles_to_its_prefix)
{
    const CommandFamily *family = NULL;
    for (size_t index = 0; (family = command_family_at(index)) != NULL; index++) {
        for (size_t row = 0; row < family->count; row++) {
            const CommandSpec *spec = &family->commands[row];
            Buffer bytes = {0};
            ck_assert_msg(listing_assemble(spec->name, strlen(spec->name), &bytes, NULL) &&
                              bytes.length == spec->prefix_length &&
                              memcmp(bytes.data, spec->prefix, bytes.length) == 0,
                          "%s", spec->name);
            buffer_free(&bytes);
        }
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_entry_is_written_and_explained, 0, ARRAY_LENGTH(entries));
    tcase_add_loop_test(tests, noise_assembles_back, 0, 4);
    tcase_add_test(tests, a_job_past_a_limit_is_still_whole);
    tcase_add_test(tests, every_name_assembles_to_its_prefix);
}
