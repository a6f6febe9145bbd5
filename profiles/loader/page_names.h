#ifndef PLATEN_PROFILES_LOADER_PAGE_NAMES_H
#define PLATEN_PROFILES_LOADER_PAGE_NAMES_H

/* What profiles call encodings and code pages. Reading ignores letter case. */

#include "profiles/profile.h"

bool encoding_parse(const char *name, Encoding *encoding);
const char *encoding_name(Encoding encoding);

/* Takes the usual other spellings too: 437, PC437, Windows-1252, ISO_8859-7, CP932. */
bool page_slot_parse(const char *name, PageSlot *slot);
const char *page_slot_name(const PageSlot *slot);

#endif
