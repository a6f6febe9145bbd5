#ifndef PLATEN_EMULATOR_STATE_NV_MEMORY_H
#define PLATEN_EMULATOR_STATE_NV_MEMORY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "platen.h"

/* Of GS ( L. FS q stops 8 dots short of this width. */
enum {
    STORED_PICTURE_MAX_WIDTH = 8192,
    STORED_PICTURE_MAX_HEIGHT = 2304,
};

/* What a printer remembers while it is switched off. Owns each record's data. `{0}` is empty. */
struct PlatenMemory {
    PlatenRecord *records; /* By kind, then key. */
    size_t count;
    size_t capacity;
    uint64_t revision; /* Grows with each change, so that its keeper knows when to save. */
};

/* Stores a copy, in place of any record of that kind and key. False when memory runs out. */
bool nv_memory_put(PlatenMemory *memory, const PlatenRecord *record);
void nv_memory_remove_all(PlatenMemory *memory, PlatenRecordKind kind);
/* What the records of one kind take of a model's capacity, with `overhead_bytes` for each. */
size_t nv_memory_used(const PlatenMemory *memory, PlatenRecordKind kind, size_t overhead_bytes);
/* Replaces what `memory` held; the two may be one. False, with no change, when memory runs out. */
bool nv_memory_copy(PlatenMemory *memory, const PlatenMemory *source);
void nv_memory_free(PlatenMemory *memory);

#endif
