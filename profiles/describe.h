#ifndef PLATEN_PROFILES_DESCRIBE_H
#define PLATEN_PROFILES_DESCRIBE_H

#include <jansson.h>

#include "base/buffer.h"
#include "profiles/profile.h"

/* Appends a file that sets every key, and so loads as the same profile. */
void profile_append_ini(const PlatenProfile *profile, Buffer *out);
/* An object of sections, for the caller to release. NULL when memory runs out. */
json_t *profile_to_json(const PlatenProfile *profile);
/* Appends the reference of all keys, as a Markdown table. */
void profile_append_key_table(Buffer *out);

#endif
