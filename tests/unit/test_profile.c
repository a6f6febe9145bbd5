#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "base/ini_file.h"
#include "base/os/file.h"
#include "profiles/loader/builtin.h"
#include "profiles/loader/keys.h"
#include "profiles/profile.h"
#include "tests/support/support.h"

static const char sample_path[] = "testdata/formats/profile-1.ini";

static const char *write_bytes(const char *name, const void *bytes, size_t length)
{
    const char *path = scratch_path(name);
    ck_assert(file_write(path, bytes, length, SURVIVES_KILL, NULL));
    return path;
}

static const char *write_text(const char *name, const char *text)
{
    return write_bytes(name, text, strlen(text));
}

static PlatenProfile *load(const char *name)
{
    PlatenError error = {0};
    PlatenProfile *profile = platen_profile_load(name, &error);
    ck_assert_msg(profile != NULL, "%s", error.message);
    return profile;
}

static void expect_message(const PlatenError *error, const char *wanted)
{
    ck_assert_msg(strstr(error->message, wanted) != NULL, "no '%s' in: %s", wanted, error->message);
}

static void expect_refusal(const char *name, const char *wanted)
{
    PlatenError error;
    ck_assert_ptr_null(platen_profile_load(name, &error));
    expect_message(&error, wanted);
}

static void expect_same(const PlatenProfile *first, const PlatenProfile *second)
{
    ck_assert_mem_eq(first, second, offsetof(PlatenProfile, commands));
    ck_assert_mem_eq(&first->limits, &second->limits, sizeof first->limits);
    Buffer texts[2] = {0};
    platen_profile_ini(first, &texts[0]);
    platen_profile_ini(second, &texts[1]);
    ck_assert(strcmp(buffer_text(&texts[0]), buffer_text(&texts[1])) == 0);
    buffer_free(&texts[0]);
    buffer_free(&texts[1]);
}

static void expect_round_trip(const PlatenProfile *profile)
{
    Buffer text = {0};
    platen_profile_ini(profile, &text);
    PlatenProfile *again = load(write_text("shown.ini", buffer_text(&text)));
    expect_same(profile, again);
    platen_profile_free(again);
    buffer_free(&text);
}

START_TEST(version_1_opens)
{
    PlatenProfile *profile = load(sample_path);
    ck_assert_str_eq(profile->model.name, "front-till");
    ck_assert_str_eq(profile->model.title, "Café; till #2");
    ck_assert_int_eq(profile->paper.width, 360);
    ck_assert_int_eq(profile->paper.dpi, 180);
    ck_assert(!profile->paper.near_end_sensor);
    ck_assert_int_eq(profile->cutter.kind, CUTTER_FULL_AND_PARTIAL);
    ck_assert(byte_set_has(&profile->cutter.modes, 1) && !byte_set_has(&profile->cutter.modes, 65));
    ck_assert_str_eq(profile->code_pages[17].table->name, "cp1251");
    ck_assert_int_eq(profile->code_pages[30].kind, PAGE_ABSENT);
    ck_assert_int_eq(profile->code_pages[252].kind, PAGE_MULTIBYTE);
    ck_assert_int_eq(profile->code_pages[252].encoding, ENCODING_BIG5);
    ck_assert_int_eq(profile->code_pages[255].kind, PAGE_BLANK);
    ck_assert_int_eq(profile->kanji.encoding, ENCODING_EUC_KR);
    ck_assert_mem_eq(profile->status.realtime_masks, "\x0c\x6c\x68\x60", 4);
    ck_assert(command_choices_have(profile, "DC2 #") && command_choices_have(profile, "GS ( L"));
    ck_assert(!command_choices_have(profile, "GS ( k") && !command_choices_have(profile, "ESC Z"));
    expect_round_trip(profile);
    platen_profile_free(profile);
}
END_TEST

START_TEST(every_built_in_profile_loads_as_it_is_shown)
{
    for (size_t index = 0; platen_profile_builtin(index) != NULL; index++) {
        PlatenProfile *profile = load(platen_profile_builtin(index));
        ck_assert_str_eq(profile->model.name, platen_profile_builtin(index));
        expect_round_trip(profile);
        platen_profile_free(profile);
    }
}
END_TEST

START_TEST(default_gives_every_key_a_value)
{
    IniFile file = {0};
    buffer_append_text(&file.text, builtin_profile_at(0).content);
    ck_assert(parse_ini_file(&file, "default", NULL));
    const ProfileKey *key = NULL;
    for (size_t index = 0; (key = profile_key_at(index)) != NULL; index++) {
        bool found = strcmp(key->name, "commands.remove") == 0;
        for (size_t entry = 0; entry < file.count; entry++) {
            KeyTarget target;
            found |= profile_key_find(file.entries[entry].key, &target, NULL) && target.key == key;
        }
        ck_assert_msg(found, "default.ini lacks %s", key->name);
        ck_assert_uint_lt(strnlen(key->name, sizeof key->name), sizeof key->name);
        ck_assert_uint_lt(strnlen(key->description, sizeof key->description),
                          sizeof key->description);
    }
    free_ini_file(&file);
}
END_TEST

static const char plain[] = "inherits = pos-58\n[paper]\nwidth = 400\nnear_end_sensor = no\n"
                            "[code_pages]\n16 = cp1251\n[commands]\nremove = ESC a, GS V\n"
                            "add = DC2 #\n[id]\nname = Till #2\n";

static const char *const spellings[] = {
    "\xef\xbb\xbfinherits = pos-58\r\n[paper]\r\nwidth = 400\r\nnear_end_sensor = no\r\n"
    "[code_pages]\r\n16 = cp1251\r\n[commands]\r\nremove = ESC a, GS V\r\nadd = DC2 #\r\n"
    "[id]\r\nname = Till #2",

    "INHERITS=POS-58\n[PAPER]\nWidth=0X190\nNear-End-Sensor=FALSE\n[Code Pages]\n"
    "0x10=Windows-1251\n[COMMANDS]\nREMOVE=esc a,gs  V,\nADD=dc2 #\n[ID]\nNAME=Till #2\n",

    "  inherits = \"pos-58\" ; a\n\t[ paper ] # b\n\t\twidth = '400' # c\n"
    "\t\t\tnear_end_sensor : off;d\n[code_pages]\n   16 = \"1251\"\n   [commands]\n"
    "   remove = \"ESC a\", \"GS V\" # e\n   add = DC2 # # f\n[id]\n name = Till #2 # g\n",

    /* As pasted from a web page, with no-break spaces. */
    "paper.width\xc2\xa0=\xc2\xa0 400\xc2\xa0\npaper.near_end_sensor = 0\ncode_pages.16 = CP1251\n"
    "commands.remove = ESC a\ncommands.remove = GS\xc2\xa0V\ncommands.add = DC2 # ; h\n"
    "id.name = \"Till #2\"\n[model]\ninherits = pos-58\nversion = 1\n",
};

START_TEST(spellings_read_the_same)
{
    PlatenProfile *wanted = load(write_text("till.ini", plain));
    ck_assert_int_eq(wanted->paper.width, 400);
    ck_assert_str_eq(wanted->id.name, "Till #2");
    ck_assert(command_choices_have(wanted, "DC2 #") && !command_choices_have(wanted, "ESC a"));
    PlatenProfile *profile = load(write_text("till.ini", spellings[_i]));
    expect_same(profile, wanted);
    platen_profile_free(profile);
    platen_profile_free(wanted);
}
END_TEST

START_TEST(utf16_reads_the_same)
{
    Buffer wide = {0};
    buffer_append_text(&wide, "\xff\xfe");
    for (const char *letter = plain; *letter != '\0'; letter++) {
        buffer_append(&wide, (char[]){*letter, 0}, 2);
    }
    PlatenProfile *wanted = load(write_text("till.ini", plain));
    PlatenProfile *profile = load(write_bytes("till.ini", wide.data, wide.length));
    expect_same(profile, wanted);
    platen_profile_free(profile);
    platen_profile_free(wanted);
    buffer_free(&wide);
}
END_TEST

START_TEST(long_lines_are_whole_and_count_once)
{
    Buffer text = {0};
    buffer_printf(&text, "; %0999d\n[paper] ;%0999d\nwidth%999s=%999s400\n", 0, 0, "", "");
    buffer_printf(&text, "[commands]\nremove = ESC a,%999s GS V\n", "");
    PlatenProfile *profile = load(write_text("long.ini", buffer_text(&text)));
    ck_assert_int_eq(profile->paper.width, 400);
    ck_assert(!command_choices_have(profile, "GS V"));
    buffer_append_text(&text, "oops\n");
    expect_refusal(write_text("long.ini", buffer_text(&text)), "long.ini:6: ");
    platen_profile_free(profile);
    buffer_free(&text);
}
END_TEST

static const char *const mistakes[][2] = {
    {"[paper]\n\nwidht = 384", "bad.ini:3: unknown key \"paper.widht\"; did you mean paper.width?"},
    {"; Nothing.\n", "bad.ini: sets no key"},
    {"width = 384", "bad.ini:1: unknown key \"width\"; did you mean paper.width?"},
    {"[x]\ny\x1b = 1", "bad.ini:2: unknown key \"x.y\\x1"},
    {"[paper]\nwidth = 80mm", "bad.ini:2: paper.width cannot be \"80mm\"; it takes a whole number "
                              "from 8 to 4096"},
    {"paper.width = 4097", "bad.ini:1: paper.width"},
    {"paper.width = 4294967680", "bad.ini:1: paper.width"},
    {"paper.width = -8", "bad.ini:1: paper.width"},
    {"paper.width =", "bad.ini:1: paper.width"},
    {"drawer.present = maybe", "yes or no"},
    {"cutter.kind = sharp", "none, partial or full"},
    {"cutter.modes = 5-1", "bad.ini:1: cutter.modes"},
    {"cutter.modes = 1, 256", "bad.ini:1: cutter.modes"},
    {"status.realtime_masks = 1, 2, 3", "four numbers"},
    {"code_pages.256 = cp437", "0 to 255"},
    {"code_pages.3 = cp9", "cp437, katakana"},
    {"id.name = caf\xe9", "UTF-8"},
    {"id.name = \"open", "bad.ini:1: quotes"},
    {"[paper] width = 384", "bad.ini:1: expected"},
    {"[commands]\nadd = ESC a,\n  ESC d", "bad.ini:3: expected"},
    {"commands.add = ESC a ESC d ESC t ESC E", "commas"},
    {"\nversion = 2\nnew.key = 1", "bad.ini:2: profile format version 2 is newer"},
    {"version = one", "write version = 1"},
    {"[paper]\ninherits = pos-58", "bad.ini:2: move inherits"},
    {"inherits = tm-t88", "bad.ini:1: unknown profile \"tm-t88\""},
    {"inherits = gone.ini", "gone.ini: cannot read"},
    {"inherits = bad.ini", "bad.ini:1: inherits leads in a circle"},
    {"text.code_page = 9", "bad.ini:1: the printer would start on code page 9"},
    {"\ncode_pages.all = none", "bad.ini:2: the printer would start on code page 0"},
    {"page.max_height = 900\npage.height = 1000", "bad.ini:1: page.max_height is 900"},
};

START_TEST(a_mistake_is_named_with_its_line)
{
    expect_refusal(write_text("bad.ini", mistakes[_i][0]), mistakes[_i][1]);
}
END_TEST

START_TEST(an_unknown_name_lists_the_known_ones)
{
    for (size_t index = 0; platen_profile_builtin(index) != NULL; index++) {
        expect_refusal("nonesuch", platen_profile_builtin(index));
    }
    expect_refusal("tm-t88", "did you mean tm-t88v?");
    expect_refusal("-", "unknown profile");
    expect_refusal("", "unknown profile");
}
END_TEST

START_TEST(a_parent_is_found_beside_its_heir)
{
    ck_assert(folder_make(scratch_path("shop"), NULL));
    write_text("base.ini", "inherits = lk-p30\nmodel.name = base\npaper.width = 480");
    write_text("shop/middle.ini", "inherits = ../base.ini\ntext.line_spacing = 40");
    PlatenProfile *profile = load(write_text("shop/Till.INI", "inherits = middle"));
    ck_assert_str_eq(profile->model.name, "Till");
    ck_assert_str_eq(profile->model.title, "");
    ck_assert_int_eq(profile->paper.width, 480);
    ck_assert_int_eq(profile->text.line_spacing, 40);
    ck_assert(profile->card_reader.present);
    platen_profile_free(profile);
    write_text("base.ini", "\ninherits = shop/middle.ini");
    expect_refusal(scratch_path("shop/Till.INI"), "base.ini:2: inherits leads in a circle");
}
END_TEST

START_TEST(a_long_chain_meets_a_limit)
{
    for (int link = 0; link < 40; link++) {
        char name[24];
        char text[32];
        snprintf(name, sizeof name, "%d.ini", link);
        snprintf(text, sizeof text, "inherits = %d.ini", link + 1);
        write_text(name, text);
    }
    expect_refusal(scratch_path("0.ini"), "limit");
}
END_TEST

START_TEST(the_order_of_lines_does_not_matter)
{
    PlatenProfile *profile = load(write_text(
        "late.ini", "units.vertical = 203\npaper.dpi = 300\ncode_pages.0 = cp850\n"
                    "code_pages.all = none\npage.max_height = 500\npage.height = 400\n"));
    ck_assert_int_eq(profile->units.horizontal, 300);
    ck_assert_int_eq(profile->units.vertical, 203);
    ck_assert_str_eq(profile->code_pages[0].table->name, "cp850");
    ck_assert_int_eq(profile->code_pages[2].kind, PAGE_ABSENT);
    ck_assert_int_eq(profile->page.max_height, 500);
    platen_profile_free(profile);
}
END_TEST

START_TEST(setting_a_key_moves_those_that_follow_it)
{
    PlatenProfile *profile = load("default");
    ck_assert(platen_profile_set(profile, "paper.dpi", "180", NULL));
    ck_assert_int_eq(profile->units.horizontal, 180);
    ck_assert_int_eq(profile->units.vertical, 360);
    ck_assert(platen_profile_set(profile, "Page.Height", " 5000 ", NULL));
    ck_assert_int_eq(profile->page.max_height, 5000);
    ck_assert(platen_profile_set(profile, "id.name", " \"a\" ; b' ", NULL));
    ck_assert_str_eq(profile->id.name, " \"a\" ; b' ");
    ck_assert(platen_profile_set(profile, "commands.remove", "esc a", NULL));
    ck_assert(!command_choices_have(profile, "ESC a") && command_choices_have(profile, "ESC A"));
    expect_round_trip(profile);
    platen_profile_free(profile);
}
END_TEST

START_TEST(a_page_is_named_in_any_letter_case)
{
    PlatenProfile *profile = load("default");
    for (size_t index = 0; code_page_at(index) != NULL; index++) {
        CodePage page = *code_page_at(index);
        for (char *letter = page.name; *letter != '\0'; letter++) {
            *letter = (char)toupper((unsigned char)*letter);
        }
        ck_assert(platen_profile_set(profile, "code_pages.1", page.name, NULL));
        ck_assert_ptr_eq(profile->code_pages[1].table, code_page_at(index));
    }
    platen_profile_free(profile);
}
END_TEST

START_TEST(the_changes_are_what_differs_from_the_model)
{
    PlatenProfile *profile = load("tm-t88v");
    ck_assert(platen_profile_set(profile, "paper.width", "360", NULL) &&
              platen_profile_set(profile, "commands.remove", "GS V", NULL));
    ck_assert_str_eq(profile->origin.changes,
                     "inherits = tm-t88v\npaper.width = 360\ncommands.remove = GS V\n");
    ck_assert(platen_profile_set(profile, "paper.width", "512", NULL) &&
              platen_profile_set(profile, "commands.add", "GS V", NULL));
    ck_assert_ptr_null(profile->origin.changes);
    platen_profile_free(profile);
}
END_TEST

START_TEST(a_failed_setting_changes_nothing)
{
    static const char *const settings[][2] = {
        {"paper.width", "5000"},    {"cutter.modes", "1, 2, x"},
        {"page.max_height", "1"},   {"code_pages.0", "none"},
        {"model.name", ""},         {"commands.remove", "LF, ESC a ESC d ESC t ESC E"},
        {"inherits", "default-58"}, {"commands.remove", "#\"GS ( k"},
        {"commands.add", "ESC ;"},  {"commands.add", "DC2 # #"},
    };
    PlatenProfile *wanted = load("a10plus");
    PlatenProfile *profile = load("a10plus");
    for (size_t index = 0; index < ARRAY_LENGTH(settings); index++) {
        ck_assert(!platen_profile_set(profile, settings[index][0], settings[index][1], NULL));
        expect_same(profile, wanted);
    }
    platen_profile_free(profile);
    platen_profile_free(wanted);
}
END_TEST

START_TEST(a_damaged_file_is_refused_or_can_be_shown)
{
    static const char damage[] = "\n\n =:;#\"'[].,-019x\xc3\0";
    Chance chance = {3};
    Buffer sample = {0};
    ck_assert(file_read(sample_path, 4096, &sample, NULL));
    const char *path = scratch_path("damaged.ini");
    int loaded = 0;
    for (int round = 0; round < 600; round++) {
        uint8_t text[4096];
        memcpy(text, sample.data, sample.length);
        for (int hit = 0; hit <= round % 3; hit++) {
            text[chance_below(&chance, (int)sample.length)] =
                (uint8_t)damage[chance_below(&chance, sizeof damage - 1)];
        }
        ck_assert(file_write(path, text, sample.length, SURVIVES_KILL, NULL));
        PlatenError error;
        PlatenProfile *profile = platen_profile_load(path, &error);
        if (profile == NULL) {
            expect_message(&error, "damaged.ini:");
        } else if (loaded++ < 40) {
            expect_round_trip(profile);
        }
        platen_profile_free(profile);
    }
    ck_assert_int_gt(loaded, 40);
    buffer_free(&sample);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, version_1_opens);
    tcase_add_test(tests, every_built_in_profile_loads_as_it_is_shown);
    tcase_add_test(tests, default_gives_every_key_a_value);
    tcase_add_loop_test(tests, spellings_read_the_same, 0, ARRAY_LENGTH(spellings));
    tcase_add_test(tests, utf16_reads_the_same);
    tcase_add_test(tests, long_lines_are_whole_and_count_once);
    tcase_add_loop_test(tests, a_mistake_is_named_with_its_line, 0, ARRAY_LENGTH(mistakes));
    tcase_add_test(tests, an_unknown_name_lists_the_known_ones);
    tcase_add_test(tests, a_parent_is_found_beside_its_heir);
    tcase_add_test(tests, a_long_chain_meets_a_limit);
    tcase_add_test(tests, the_order_of_lines_does_not_matter);
    tcase_add_test(tests, setting_a_key_moves_those_that_follow_it);
    tcase_add_test(tests, a_page_is_named_in_any_letter_case);
    tcase_add_test(tests, the_changes_are_what_differs_from_the_model);
    tcase_add_test(tests, a_failed_setting_changes_nothing);
    tcase_add_test(tests, a_damaged_file_is_refused_or_can_be_shown);
}
