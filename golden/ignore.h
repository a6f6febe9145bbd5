#ifndef PLATEN_GOLDEN_IGNORE_H
#define PLATEN_GOLDEN_IGNORE_H

#include "base/buffer.h"

typedef enum IgnoreTarget {
    IGNORE_TEXT,
    IGNORE_CODE, /* The data of barcodes and 2D symbols. */
} IgnoreTarget;

/* A list of regular expressions; NULL is empty. Lists may share their tails. */
typedef struct IgnoreRule IgnoreRule;

/* Puts a rule at the head of a list. The pattern is a POSIX extended expression, which may also
 * use \d, \s, \w, their opposites, \b, (?:...) and a leading (?i). */
bool ignore_add(IgnoreRule **rules, IgnoreTarget target, const char *pattern, PlatenError *error);
/* Frees the rules that were added since the list was `tail`. */
void ignore_free(IgnoreRule *rules, const IgnoreRule *tail);

/* These two give false when memory runs out. */

/* Sets `marks[i]` for each byte of the text that a text rule matches. */
bool ignore_mark_text(const IgnoreRule *rules, const char *text, bool *marks);
/* Sets `*mark` if a code rule matches any part of the data. */
bool ignore_mark_code(const IgnoreRule *rules, const char *data, bool *mark);

#endif
