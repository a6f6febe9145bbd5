#include "golden/pattern_size.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_PARTS = 600,
    /* The time doubles with each of these, if nothing need stand between them. */
    PARTS_PER_ANCHOR = 40,
};

/* Of {m}, {m,} or {m,n}. */
static long copies_of(const char *bound)
{
    char *end = NULL;
    long copies = strtol(bound + 1, &end, 10);
    if (*end == ',' && copies <= MAX_PARTS) {
        copies = end[1] == '}' ? copies + 1 : strtol(end + 1, NULL, 10);
    }
    return copies < 1 ? 1 : copies > MAX_PARTS ? MAX_PARTS + 1 : copies;
}

static bool is_anchor(const char *text)
{
    return text[0] == '\\' && text[1] != '\0' && strchr("bB<>", text[1]) != NULL;
}

bool pattern_size_add(PatternSize *size, const char *text, PlatenError *error)
{
    const long last = size->parts - size->last_start;
    if (*text == '(' && size->depth < PATTERN_MAX_DEPTH) {
        size->starts[size->depth++] = size->parts;
    } else if (*text == '(') {
        size->parts = MAX_PARTS + 1;
    } else if (*text == ')' && size->depth > 0) {
        size->last_start = size->starts[--size->depth];
    } else if (*text == '{') {
        size->parts += last * (copies_of(text) - 1);
    } else if (*text == '+') {
        size->parts += last;
    } else if (strchr("*?}]", *text) == NULL) {
        size->last_start = size->parts;
        size->parts += is_anchor(text) ? PARTS_PER_ANCHOR : 1;
    }
    return size->parts <= MAX_PARTS ||
           error_set(error, PLATEN_ERROR_LIMIT,
                     "it is past the fixed limit of %d parts with its repeats written out, or %d "
                     "levels of brackets; use * for a long run, or several expressions",
                     MAX_PARTS, PATTERN_MAX_DEPTH);
}
