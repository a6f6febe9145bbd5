#ifndef PLATEN_PROFILES_LOADER_KEYS_H
#define PLATEN_PROFILES_LOADER_KEYS_H

#include <stddef.h>

#include "base/buffer.h"
#include "platen.h"
#include "profiles/profile.h"

enum {
    PROFILE_FORMAT_VERSION = 1,
    KEY_NAME_SIZE = 32,
};

typedef enum KeyType {
    KEY_NUMBER,
    KEY_FLAG,
    KEY_TEXT,
    KEY_BYTE_SET,
    KEY_MASKS,
    KEY_CUTTER,
    KEY_TYPEFACE,
    KEY_FONT_CELLS,
    KEY_ENCODING,
    KEY_NUMBERED_VALUES,
    KEY_LACKING,
    KEY_CODE_PAGE,
    KEY_COMMANDS,
} KeyType;

/* It holds no pointers, so the table costs nothing at start-up. */
typedef struct ProfileKey {
    char name[KEY_NAME_SIZE];
    KeyType type;
    size_t offset, size; /* Of its field in PlatenProfile; for code pages, of the first slot. */
    int min, max;        /* Of a number, of each member of a set, or of a text's length. */
    char description[96];
} ProfileKey;

/* A key as someone named it: code_pages.16 is the row code_pages.N with slots 16 to 16. */
typedef struct KeyTarget {
    const ProfileKey *key;
    int first_slot, last_slot;
} KeyTarget;

/* Keys of one section are neighbours. NULL past the last. */
const ProfileKey *profile_key_at(size_t index);
/* Ignores letter case, and takes "-" and " " for "_". An error suggests what was meant. */
bool profile_key_find(const char *name, KeyTarget *target, PlatenError *error);
/* What follows the section's name and the dot. */
const char *profile_key_leaf(const ProfileKey *key);

/* Reads and writes the value of each type of key but KEY_COMMANDS. */

/* `text` has no quotes, comment or outer blanks. An error says what the key takes. */
bool value_parse(PlatenProfile *profile, const KeyTarget *target, const char *text,
                 PlatenError *error);
/* Appends what value_parse reads back. */
void value_format(const PlatenProfile *profile, const KeyTarget *target, Buffer *out);
/* Appends what a key of any type takes, such as "8 to 4096". */
void value_describe(const ProfileKey *key, Buffer *out);
/* The field that a key names; for code pages, the first slot's. */
const void *value_field(const PlatenProfile *profile, const KeyTarget *target);

/* Sets one key, and those that follow it. `value` has no comment, and is taken apart in place;
 * `origin` is kept with commands. After a failure the profile can only be freed. */
bool setting_apply(PlatenProfile *profile, const KeyTarget *target, char *value, const char *origin,
                   PlatenError *error);
/* Whether a key changes others, so that a file's own values for those must come after it. */
bool setting_goes_first(const KeyTarget *target);
/* Whether a key that was set agrees with the others. */
bool setting_agrees(const PlatenProfile *profile, const KeyTarget *target, PlatenError *error);

PlatenProfile *profile_copy(const PlatenProfile *profile, PlatenError *error);
/* Call the first before a file or a setting changes a profile, and the second after. They fill
 * its `origin`. */
bool profile_keep_base(PlatenProfile *profile, PlatenError *error);
bool profile_note_changes(PlatenProfile *profile, PlatenError *error);

/* Adds a list such as "esc a, GS ( k", which it takes apart in place. A later choice replaces an
 * earlier one of the same name. After a failure only some of the names may have been added. */
bool command_choices_add(PlatenProfile *profile, char *list, bool present, const char *origin,
                         PlatenError *error);

bool command_choices_have(const PlatenProfile *profile, const char *name);

/* The shortest account of the choices: all commands or none, but for the exceptions. */
bool command_choices_start_with_all(const PlatenProfile *profile);
/* Returns the next exception from `*position`, which starts as 0. NULL past the last. */
const char *command_choices_next_exception(const PlatenProfile *profile, size_t *position);

#endif
