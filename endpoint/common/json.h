#ifndef PLATEN_ENDPOINT_JSON_H
#define PLATEN_ENDPOINT_JSON_H

#include <jansson.h>

#include "base/buffer.h"

/* Appends a value with jansson's flags. NULL, from a failed allocation, fails the buffer. */
void json_append_as(Buffer *text, const json_t *value, size_t flags);
/* The same on one line, and releases the value. */
void json_append(Buffer *text, json_t *value);
/* A string of any bytes; those that are not printable UTF-8 become \xNN. */
json_t *json_printable(const void *bytes, size_t length);
json_t *json_hex(const uint8_t *bytes, size_t length);

#endif
