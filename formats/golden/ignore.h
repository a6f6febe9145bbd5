#ifndef PLATEN_FORMATS_GOLDEN_IGNORE_H
#define PLATEN_FORMATS_GOLDEN_IGNORE_H

#include "platen.h"
#include "render/bitmap.h"

typedef struct IgnoreRule IgnoreRule;

/* Steps through the areas from a `*rule` of NULL. `ignore` may be NULL. False at their end. */
bool ignore_next_area(const PlatenIgnore *ignore, const IgnoreRule **rule, Rect *area);

/* These fail when memory runs out, or at PCRE2's limits. The text is UTF-8; `ignore` may be NULL.
 */

/* Sets `marks[i]` for each byte of the text that a text rule matches. */
bool ignore_mark_text(const PlatenIgnore *ignore, const char *text, bool *marks,
                      PlatenError *error);
/* Sets `*is_marked` if a code rule matches any part of the data. */
bool ignore_mark_code(const PlatenIgnore *ignore, const char *data, bool *is_marked,
                      PlatenError *error);

#endif
