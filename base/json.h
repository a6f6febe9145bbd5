#ifndef PLATEN_BASE_JSON_H
#define PLATEN_BASE_JSON_H

#include <jansson.h>

#include "base/buffer.h"

/* Parses an object or a list, however an editor saved it. `*value` is for the caller to release;
 * for bad JSON it is NULL, and `problem`, which may be NULL, says why. False only when memory runs
 * out. */
bool read_json(const uint8_t *bytes, size_t length, json_t **value, json_error_t *problem,
               PlatenError *error);
/* Appends a value with jansson's flags. NULL, from a failed allocation, fails the buffer. */
void append_json_as(Buffer *text, const json_t *value, size_t flags);
/* The same on one line, and releases the value. */
void append_json(Buffer *text, json_t *value);
/* The same with no spaces. */
void append_compact_json(Buffer *text, json_t *value);

/* Each of these returns a new reference, or NULL when memory runs out. json_pack's "o" and
 * append_json take such a NULL and fail in their turn, so one check at the end is enough. */

/* A string from any bytes. If they are not UTF-8, each is the character of its number. */
json_t *bytes_to_json(const void *bytes, size_t length);
/* The same, but bytes that are not printable UTF-8 become \xNN. */
json_t *printable_to_json(const void *bytes, size_t length);
/* A list with a string for each line. */
json_t *lines_to_json(const char *text);
json_t *hex_to_json(const uint8_t *bytes, size_t length);
/* Sets a member, and takes both references. */
json_t *with_member(json_t *object, const char *key, json_t *value);
/* The same for the next entry of a list. */
json_t *with_entry(json_t *array, json_t *entry);

#endif
