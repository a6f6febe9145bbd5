#include "profiles/profile.h"

#include <stdio.h>
#include <string.h>

#include "base/ini_file.h"
#include "base/json.h"

#include "profiles/loader/keys.h"
#include "profiles/loader/page_names.h"

enum {
    LIST_COLUMNS = 84
};

static size_t section_length(const ProfileKey *key)
{
    return strcspn(key->name, ".");
}

static bool starts_section(size_t index)
{
    const ProfileKey *key = profile_key_at(index);
    return index == 0 ||
           strncmp(key->name, profile_key_at(index - 1)->name, section_length(key) + 1) != 0;
}

static void append_code_pages(const PlatenProfile *profile, Buffer *out)
{
    buffer_append_text(out, "all = none\n");
    for (int slot = 0; slot <= UINT8_MAX; slot++) {
        if (profile->code_pages[slot].kind != PAGE_ABSENT) {
            buffer_printf(out, "%d = %s\n", slot, page_slot_name(&profile->code_pages[slot]));
        }
    }
}

static void append_commands(const PlatenProfile *profile, Buffer *out)
{
    const bool all = command_choices_start_with_all(profile);
    buffer_append_text(out, "; Applied in order.\n");
    buffer_append_text(out, all ? "add = all" : "remove = all");
    size_t line_start = 0;
    size_t position = 0;
    for (const char *name; (name = command_choices_next_exception(profile, &position)) != NULL;) {
        if (line_start == 0 || out->length - line_start > LIST_COLUMNS) {
            line_start = out->length;
            buffer_printf(out, "\n%s = %s", all ? "remove" : "add", name);
        } else {
            buffer_printf(out, ", %s", name);
        }
    }
    buffer_append_byte(out, '\n');
}

static void append_key(const PlatenProfile *profile, const ProfileKey *key, Buffer *out)
{
    const KeyTarget target = {key};
    buffer_printf(out, "; %s.\n", key->description);
    if (key->type == KEY_CODE_PAGE) {
        append_code_pages(profile, out);
        return;
    }
    buffer_printf(out, "%s = ", profile_key_leaf(key));
    if (key->type == KEY_TEXT) {
        append_ini_text(out, value_field(profile, &target));
    } else {
        value_format(profile, &target, out);
    }
    buffer_append_byte(out, '\n');
}

void platen_profile_ini(const PlatenProfile *profile, Buffer *out)
{
    buffer_printf(out, "version = %d\n", PROFILE_FORMAT_VERSION);
    const ProfileKey *key = NULL;
    for (size_t index = 0; (key = profile_key_at(index)) != NULL; index++) {
        if (starts_section(index)) {
            buffer_printf(out, "\n[%.*s]\n", (int)section_length(key), key->name);
        }
        if (key->type != KEY_COMMANDS) {
            append_key(profile, key, out);
        } else if (starts_section(index)) {
            append_commands(profile, out);
        }
    }
}

static json_t *byte_set_to_json(const ByteSet *set)
{
    json_t *array = json_array();
    for (int value = 0; value <= UINT8_MAX; value++) {
        if (byte_set_has(set, (uint8_t)value)) {
            array = with_entry(array, json_integer(value));
        }
    }
    return array;
}

static json_t *code_pages_to_json(const PlatenProfile *profile)
{
    json_t *pages = json_object();
    for (int slot = 0; slot <= UINT8_MAX; slot++) {
        const PageSlot *page = &profile->code_pages[slot];
        if (page->kind != PAGE_ABSENT) {
            char number[12];
            snprintf(number, sizeof number, "%d", slot);
            pages = with_member(pages, number, json_string(page_slot_name(page)));
        }
    }
    return pages;
}

static json_t *commands_to_json(const PlatenProfile *profile)
{
    json_t *names = json_array();
    size_t position = 0;
    for (const char *name; (name = command_choices_next_exception(profile, &position)) != NULL;) {
        names = with_entry(names, json_string(name));
    }
    return with_member(json_object(), command_choices_start_with_all(profile) ? "all_but" : "only",
                       names);
}

static json_t *value_to_json(const PlatenProfile *profile, const ProfileKey *key)
{
    const KeyTarget target = {key};
    const void *field = value_field(profile, &target);
    const uint8_t *masks = field;
    switch (key->type) {
    case KEY_NUMBER:
        return json_integer(*(const int *)field);
    case KEY_FLAG:
        return json_boolean(*(const bool *)field);
    case KEY_BYTE_SET:
        return byte_set_to_json(field);
    case KEY_MASKS:
        return json_pack("[iiii]", masks[0], masks[1], masks[2], masks[3]);
    default: {
        Buffer text = {0};
        value_format(profile, &target, &text);
        json_t *string = text.failed ? NULL : json_string(buffer_text(&text));
        buffer_free(&text);
        return string;
    }
    }
}

static json_t *section_to_json(const PlatenProfile *profile, size_t index)
{
    const ProfileKey *key = profile_key_at(index);
    if (key->type == KEY_CODE_PAGE) {
        return code_pages_to_json(profile);
    }
    json_t *section = key->type == KEY_COMMANDS ? commands_to_json(profile) : json_object();
    do {
        if (key->type != KEY_COMMANDS) {
            section = with_member(section, profile_key_leaf(key), value_to_json(profile, key));
        }
    } while ((key = profile_key_at(++index)) != NULL && !starts_section(index));
    return section;
}

void platen_profile_json(const PlatenProfile *profile, PlatenBuffer *out)
{
    json_t *root = json_pack("{si}", "version", PROFILE_FORMAT_VERSION);
    const ProfileKey *key = NULL;
    for (size_t index = 0; (key = profile_key_at(index)) != NULL; index++) {
        if (starts_section(index)) {
            char name[KEY_NAME_SIZE] = {0};
            memcpy(name, key->name, section_length(key));
            root = with_member(root, name, section_to_json(profile, index));
        }
    }
    append_json(out, root);
}

void platen_profile_keys(Buffer *out)
{
    buffer_append_text(out, "| Key | Meaning | Takes |\n|---|---|---|\n");
    const ProfileKey *key = NULL;
    for (size_t index = 0; (key = profile_key_at(index)) != NULL; index++) {
        buffer_printf(out, "| `%s` | %s | ", key->name, key->description);
        value_describe(key, out);
        buffer_append_text(out, " |\n");
    }
    buffer_append_text(out, "\nCode pages:");
    for (size_t index = 0; code_page_at(index) != NULL; index++) {
        buffer_printf(out, "%s%s`%s`", index > 0 ? "," : "", index % 8 == 7 ? "\n" : " ",
                      code_page_at(index)->name);
    }
    buffer_append_text(out, ".\n");
}

static const void *find_value(const PlatenProfile *profile, const char *key, KeyType type)
{
    KeyTarget target;
    return profile_key_find(key, &target, NULL) && target.key->type == type
               ? (const char *)profile + target.key->offset
               : NULL;
}

const char *platen_profile_text(const PlatenProfile *profile, const char *key)
{
    return find_value(profile, key, KEY_TEXT);
}

int platen_profile_number(const PlatenProfile *profile, const char *key)
{
    const int *number = find_value(profile, key, KEY_NUMBER);
    return number != NULL ? *number : -1;
}

int platen_profile_columns(const PlatenProfile *profile)
{
    return profile_line_dots(profile, PLATEN_FONT_A) / profile_font(profile, PLATEN_FONT_A).width;
}
