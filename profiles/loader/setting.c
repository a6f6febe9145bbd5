#include "profiles/loader/keys.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/ini_file.h"
#include "base/numbers.h"

#define NAMES(target, field) ((target)->key->offset == offsetof(PlatenProfile, field))

/* Only free text can hold a quote, so elsewhere they may stand around a value or its items. */
static char *drop_quotes(char *value)
{
    for (char *quote = value; (quote = strpbrk(quote, "\"'")) != NULL;) {
        *quote = ' ';
    }
    return trim_blanks(value);
}

static int follow_dpi(int units, int old_dpi, int new_dpi)
{
    return units == old_dpi ? new_dpi : units == 2 * old_dpi ? 2 * new_dpi : units;
}

bool setting_goes_first(const KeyTarget *target)
{
    return NAMES(target, paper.dpi) || NAMES(target, page.height) ||
           target->first_slot != target->last_slot;
}

bool setting_apply(PlatenProfile *profile, const KeyTarget *target, char *value, const char *origin,
                   PlatenError *error)
{
    const ProfileKey *key = target->key;
    if (key->type != KEY_TEXT) {
        value = drop_quotes(value);
    }
    if (key->type == KEY_COMMANDS) {
        return command_choices_add(profile, value, key->min != 0, origin, error);
    }
    const int old_dpi = profile->paper.dpi;
    if (!value_parse(profile, target, value, error)) {
        return false;
    }
    profile->units.horizontal = follow_dpi(profile->units.horizontal, old_dpi, profile->paper.dpi);
    profile->units.vertical = follow_dpi(profile->units.vertical, old_dpi, profile->paper.dpi);
    profile->origin.face_is_chosen |= NAMES(target, text.face);
    if (NAMES(target, page.height)) {
        profile->page.max_height = max_int(profile->page.max_height, profile->page.height);
    }
    return true;
}

bool setting_agrees(const PlatenProfile *profile, const KeyTarget *target, PlatenError *error)
{
    if (NAMES(target, page.max_height) && profile->page.max_height < profile->page.height) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "page.max_height is %d, below page.height, which is %d; lower that first",
                         profile->page.max_height, profile->page.height);
    }
    const int page = profile->text.code_page;
    const bool concerns_page =
        NAMES(target, text.code_page) ||
        (NAMES(target, code_pages) && target->first_slot <= page && page <= target->last_slot);
    if (concerns_page && profile->code_pages[page].kind == PAGE_ABSENT) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "the printer would start on code page %d, which it lacks; name a page in "
                         "code_pages.%d, or change text.code_page",
                         page, page);
    }
    return true;
}

bool platen_profile_set(PlatenProfile *profile, const char *key, const char *value,
                        PlatenError *error)
{
    KeyTarget target;
    if (!profile_key_find(key, &target, error)) {
        return false;
    }
    char *scratch = strdup(value);
    if (scratch == NULL) {
        return error_out_of_memory(error);
    }
    PlatenProfile *changed = profile_copy(profile, error);
    const bool done = changed != NULL && profile_keep_base(changed, error) &&
                      setting_apply(changed, &target, scratch, target.key->name, error) &&
                      setting_agrees(changed, &target, error) &&
                      profile_note_changes(changed, error);
    if (done) {
        const PlatenProfile before = *profile;
        *profile = *changed;
        *changed = before;
    }
    platen_profile_free(changed);
    free(scratch);
    return done;
}
