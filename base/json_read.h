#ifndef PLATEN_BASE_JSON_READ_H
#define PLATEN_BASE_JSON_READ_H

#include <jansson.h>

#include "base/buffer.h"

/* Parses an object or a list, however an editor saved it. `*value` is for the caller to release;
 * for bad JSON it is NULL, and `problem`, which may be NULL, says why. False only when memory runs
 * out. */
bool json_read(const uint8_t *bytes, size_t length, json_t **value, json_error_t *problem,
               PlatenError *error);

#endif
