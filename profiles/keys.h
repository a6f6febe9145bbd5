#ifndef PLATEN_PROFILES_KEYS_H
#define PLATEN_PROFILES_KEYS_H

#include <stddef.h>

#include "platen.h"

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
    KEY_ENCODING,
    KEY_CODE_PAGE,
    KEY_COMMANDS,
} KeyType;

/* It holds no pointers, so the table costs nothing at start-up. */
typedef struct ProfileKey {
    char name[KEY_NAME_SIZE];
    KeyType type;
    size_t offset; /* Of its field in PlatenProfile. */
    int min, max;  /* Of a number, of each member of a set, or of a text's length. */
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

#endif
