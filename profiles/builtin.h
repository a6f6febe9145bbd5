#ifndef PLATEN_PROFILES_BUILTIN_H
#define PLATEN_PROFILES_BUILTIN_H

/* The .ini files of this folder, which embed.py turns into C. */

#include <stdbool.h>
#include <stddef.h>

/* Both give NULL past the last. The first is "default". */
const char *builtin_profile_name(size_t index);
const char *builtin_profile_text(size_t index);
/* Ignores letter case, as loading does. */
bool builtin_profile_exists(const char *name);

#endif
