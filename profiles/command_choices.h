#ifndef PLATEN_PROFILES_COMMAND_CHOICES_H
#define PLATEN_PROFILES_COMMAND_CHOICES_H

#include "profiles/profile.h"

/* Adds a list such as "esc a, GS ( k", which it takes apart in place. A later choice replaces an
 * earlier one of the same name. After a failure only some of the names may have been added. */
bool command_choices_add(PlatenProfile *profile, char *list, bool present, const char *origin,
                         PlatenError *error);
/* Gives a profile that was copied by assignment choices of its own. After a failure it can only be
 * freed. */
bool command_choices_unshare(PlatenProfile *profile, PlatenError *error);
void command_choices_free(PlatenProfile *profile);

bool command_choices_have(const PlatenProfile *profile, const char *name);

/* The shortest account of the choices: all commands or none, but for the exceptions. */
bool command_choices_start_with_all(const PlatenProfile *profile);
/* Returns the next exception from `*position`, which starts as 0. NULL past the last. */
const char *command_choices_next_exception(const PlatenProfile *profile, size_t *position);

#endif
