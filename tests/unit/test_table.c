/* What the decoder, the trace and the assembler all assume of the command table. */
#include <string.h>

#include "emulator/commands/table.h"
#include "emulator/printer.h"
#include "emulator/state/command_set.h"
#include "tests/support/support.h"

/* Counts through all families. NULL past the last. */
static const CommandSpec *row_at(size_t index)
{
    const CommandFamily *family = NULL;
    for (size_t number = 0; (family = command_family_at(number)) != NULL; number++) {
        if (index < family->count) {
            return &family->commands[index];
        }
        index -= family->count;
    }
    return NULL;
}

static void append_spelling(Buffer *name, uint8_t byte)
{
    static const char *const controls[SP + 1] = {
        [4] = "EOT",  [5] = "ENQ",  [8] = "BS",   [9] = "HT",   [10] = "LF",  [12] = "FF",
        [13] = "CR",  [16] = "DLE", [18] = "DC2", [20] = "DC4", [22] = "SYN", [24] = "CAN",
        [27] = "ESC", [28] = "FS",  [29] = "GS",  [32] = "SP",
    };
    const char character[] = {(char)byte, '\0'};
    const char *word = byte <= SP     ? controls[byte]
                       : byte == 0xF9 ? "0xF9"
                       : byte == ';'  ? "0x3B"
                                      : character;
    ck_assert_ptr_nonnull(word);
    buffer_printf(name, "%s%s", name->length > 0 ? " " : "", word);
}

START_TEST(each_name_spells_its_prefix)
{
    const CommandSpec *spec = NULL;
    for (size_t row = 0; (spec = row_at(row)) != NULL; row++) {
        Buffer name = {0};
        for (size_t index = 0; index < spec->prefix_length; index++) {
            append_spelling(&name, spec->prefix[index]);
        }
        ck_assert_str_eq(spec->name, buffer_text(&name));
        ck_assert_uint_lt(spec->prefix[0], SP);
        buffer_free(&name);
    }
}
END_TEST

START_TEST(no_prefix_is_or_starts_another)
{
    for (size_t first = 0; row_at(first) != NULL; first++) {
        for (size_t second = 0; second < first; second++) {
            const CommandSpec *a = row_at(first);
            const CommandSpec *b = row_at(second);
            const size_t shared =
                a->prefix_length < b->prefix_length ? a->prefix_length : b->prefix_length;
            ck_assert_msg(memcmp(a->prefix, b->prefix, shared) != 0, "%s and %s", a->name, b->name);
        }
    }
}
END_TEST

START_TEST(the_index_holds_every_row_and_default_has_them_all)
{
    PlatenProfile *profile = platen_profile_load("default", NULL);
    CommandSet set = {0};
    ck_assert(command_set_init(&set, profile, NULL));
    ck_assert_ptr_null(row_at(set.count));
    for (size_t row = 0; row < set.count; row++) {
        const CommandSpec *spec = row_at(row);
        bool undecided = false;
        const CommandEntry *entry =
            command_set_match(&set, spec->prefix, spec->prefix_length, &undecided);
        ck_assert_msg(entry != NULL && entry->spec == spec && entry->supported, "%s", spec->name);
        ck_assert_ptr_eq(command_find(spec->name), spec);
    }
    platen_profile_free(profile);
}
END_TEST

START_TEST(each_row_is_consistent)
{
    const CommandSpec *spec = NULL;
    for (size_t row = 0; (spec = row_at(row)) != NULL; row++) {
        const bool counted = spec->prefix_length == 3 && spec->prefix[1] == '(';
        ck_assert_msg(strspn(spec->params, "bwd") == strlen(spec->params), "%s", spec->name);
        ck_assert_msg(spec->run != NULL || spec->effect == EFFECT_ACCEPTED,
                      "%s claims an effect and has no handler", spec->name);
        ck_assert_msg(!counted ||
                          (spec->length == counted_length && strcmp(spec->params, "w") == 0),
                      "%s must be as long as it says", spec->name);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_name_spells_its_prefix);
    tcase_add_test(tests, no_prefix_is_or_starts_another);
    tcase_add_test(tests, the_index_holds_every_row_and_default_has_them_all);
    tcase_add_test(tests, each_row_is_consistent);
}
