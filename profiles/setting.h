#ifndef PLATEN_PROFILES_SETTING_H
#define PLATEN_PROFILES_SETTING_H

#include "profiles/keys.h"
#include "profiles/profile.h"

/* Sets one key, and those that follow it. `value` has no comment, and is taken apart in place;
 * `origin` is kept with commands. After a failure the profile can only be freed. */
bool setting_apply(PlatenProfile *profile, const KeyTarget *target, char *value, const char *origin,
                   PlatenError *error);
/* Whether a key changes others, so that a file's own values for those must come after it. */
bool setting_goes_first(const KeyTarget *target);
/* Whether a key that was set agrees with the others. */
bool setting_check(const PlatenProfile *profile, const KeyTarget *target, PlatenError *error);

#endif
