#ifndef PLATEN_BASE_ARRAY_H
#define PLATEN_BASE_ARRAY_H

#include <stddef.h>

#define ARRAY_LENGTH(array) (sizeof(array) / sizeof((array)[0]))

/* Returns `items`, moved if need be so that it has room for `needed` entries, and updates
 * `capacity`. NULL, with both unchanged, when memory runs out. */
void *array_grow(void *items, size_t *capacity, size_t needed, size_t item_size);

#endif
