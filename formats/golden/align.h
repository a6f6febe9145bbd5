#ifndef PLATEN_FORMATS_GOLDEN_ALIGN_H
#define PLATEN_FORMATS_GOLDEN_ALIGN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Finds what two sequences of keys have in common, in about linear time. The result is the best
 * there is when they differ in few places, and a good one otherwise. */

typedef struct Slice {
    size_t first, count;
} Slice;

/* `{0}` is empty. */
typedef struct Alignment {
    size_t *partners; /* For each old key, 1 + the index of its new key; 0 if it has none. */
    size_t old_count, new_count;
} Alignment;

/* One key that both have, or all that stands between two such keys. */
typedef struct Hunk {
    Slice old, new;
    bool equal;
} Hunk;

/* False when memory runs out. */
bool align_keys(Alignment *alignment, const uint64_t *old_keys, size_t old_count,
                const uint64_t *new_keys, size_t new_count);
/* Steps through both sequences from a hunk that is `{0}`. False at their end. */
bool alignment_next(const Alignment *alignment, Hunk *hunk);
void alignment_free(Alignment *alignment);

/* Build a key from 0 with these. Keys only guide the alignment: no verdict rests on them. */
uint64_t key_add(uint64_t key, uint64_t value);
uint64_t key_add_bytes(uint64_t key, const void *bytes, size_t length);

#endif
