/* How a profile differs from the built-in model under it. A golden keeps this, so that its job can
 * be printed again with no file and no option. */

#include <stdlib.h>
#include <string.h>

#include "base/ini_file.h"
#include "profiles/loader/keys.h"

/* A golden records name and face by themselves, and must not raise the limits of who checks it. */
static bool is_recorded(const ProfileKey *key)
{
    return strncmp(key->name, "model.", 6) != 0 && strncmp(key->name, "limits.", 7) != 0 &&
           key->type != KEY_TYPEFACE && key->type != KEY_COMMANDS;
}

/* The base takes each value too, since other keys may follow it. */
static void append_value(const PlatenProfile *profile, PlatenProfile *base, const KeyTarget *target,
                         Buffer *text)
{
    const ProfileKey *key = target->key;
    Buffer value = {0};
    Buffer usual = {0};
    value_format(profile, target, &value);
    value_format(base, target, &usual);
    text->failed |= value.failed || usual.failed;
    if (!text->failed && strcmp(buffer_text(&value), buffer_text(&usual)) != 0) {
        if (key->type == KEY_CODE_PAGE) {
            buffer_printf(text, "code_pages.%d = %s", target->first_slot, buffer_text(&value));
        } else if (key->type == KEY_TEXT) {
            buffer_printf(text, "%s = ", key->name);
            append_ini_text(text, value_field(profile, target));
        } else {
            buffer_printf(text, "%s = %s", key->name, buffer_text(&value));
        }
        buffer_append_byte(text, '\n');
        text->failed |= setting_goes_first(target) &&
                        !setting_apply(base, target, (char *)value.data, NULL, NULL);
    }
    buffer_free(&value);
    buffer_free(&usual);
}

static void append_values(const PlatenProfile *profile, PlatenProfile *base, bool leaders,
                          Buffer *text)
{
    const ProfileKey *key = NULL;
    for (size_t index = 0; (key = profile_key_at(index)) != NULL; index++) {
        const int last = key->type == KEY_CODE_PAGE ? key->max : 0;
        for (int slot = 0; slot <= last; slot++) {
            const KeyTarget target = {key, slot, slot};
            if (memcmp(value_field(profile, &target), value_field(base, &target), key->size) != 0 &&
                is_recorded(key) && setting_goes_first(&target) == leaders) {
                append_value(profile, base, &target, text);
            }
        }
    }
}

static void append_choice(Buffer *text, const char *name, bool present)
{
    buffer_printf(text, "commands.%s = %s\n", present ? "add" : "remove", name);
}

static void append_choices(const PlatenProfile *profile, const PlatenProfile *base, Buffer *text)
{
    const bool usual = command_choices_start_with_all(profile);
    const bool starts_anew = usual != command_choices_start_with_all(base);
    if (starts_anew) {
        append_choice(text, "all", usual);
    }
    const char *name = NULL;
    for (size_t at = 0; (name = command_choices_next_exception(profile, &at)) != NULL;) {
        if (starts_anew || command_choices_have(base, name) == usual) {
            append_choice(text, name, !usual);
        }
    }
    for (size_t at = 0; !starts_anew && (name = command_choices_next_exception(base, &at));) {
        if (command_choices_have(profile, name) == usual) {
            append_choice(text, name, usual);
        }
    }
}

bool profile_keep_base(PlatenProfile *profile, PlatenError *error)
{
    if (profile->origin.base == NULL) {
        profile->origin.base = profile_copy(profile, error);
    }
    return profile->origin.base != NULL;
}

bool profile_note_changes(PlatenProfile *profile, PlatenError *error)
{
    PlatenProfile base = *profile->origin.base;
    Buffer text = {0};
    buffer_printf(&text, "inherits = %s\n", base.model.name);
    const size_t heading = text.length;
    append_values(profile, &base, true, &text);
    append_values(profile, &base, false, &text);
    if (profile->commands.origins.length > base.commands.origins.length) {
        append_choices(profile, &base, &text);
    }
    const bool done = buffer_ok(&text, error);
    const bool is_base =
        text.length == heading && strcmp(profile->model.name, base.model.name) == 0;
    free(profile->origin.changes);
    profile->origin.changes = is_base ? NULL : buffer_take_text(&text);
    buffer_free(&text);
    return done;
}
