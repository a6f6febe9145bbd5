#ifndef PLATEN_PROFILES_VALUES_H
#define PLATEN_PROFILES_VALUES_H

/* Reads and writes the value of each type of key but KEY_COMMANDS. */

#include "base/buffer.h"
#include "profiles/keys.h"
#include "profiles/profile.h"

/* `text` has no quotes, comment or outer blanks. An error says what the key takes. */
bool value_parse(PlatenProfile *profile, const KeyTarget *target, const char *text,
                 PlatenError *error);
/* Appends what value_parse reads back. */
void value_format(const PlatenProfile *profile, const KeyTarget *target, Buffer *out);
/* Appends what a key of any type takes, such as "8 to 4096". */
void value_describe(const ProfileKey *key, Buffer *out);
/* The field that a key names; for code pages, the first slot's. */
const void *value_field(const PlatenProfile *profile, const KeyTarget *target);

#endif
