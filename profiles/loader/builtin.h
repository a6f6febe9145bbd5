#ifndef PLATEN_PROFILES_LOADER_BUILTIN_H
#define PLATEN_PROFILES_LOADER_BUILTIN_H

#include "base/embedded.h"

/* The .ini files of this folder; a profile's name is the stem. The first is "default". */
EmbeddedFile builtin_profile_at(size_t index);
/* Ignores letter case, as loading does. All zeros if there is no such profile. */
EmbeddedFile builtin_profile_find(const char *name);

#endif
