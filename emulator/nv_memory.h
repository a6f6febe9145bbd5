#ifndef PLATEN_EMULATOR_NV_MEMORY_H
#define PLATEN_EMULATOR_NV_MEMORY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum NvKind {
    NV_IMAGE,       /* FS q. The key is its number, from 1. */
    NV_GRAPHIC,     /* GS ( L. The key is its two characters, the first in the high byte. */
    NV_USER_RECORD, /* GS ( C, keyed in the same way. */
    NV_USER_MEMORY, /* FS g. One record, with key 0. */
    NV_SETTING,     /* Memory switches, saved offsets and counters. */
    NV_KIND_COUNT,
} NvKind;

typedef struct NvRecord {
    NvKind kind;
    uint16_t key;
    int width, height; /* Pictures only: `data` is `height` rows of (width + 7) / 8 bytes. */
    const uint8_t *data;
    size_t length;
} NvRecord;

/* What a printer remembers while it is switched off. Owns each record's data. `{0}` is empty. */
typedef struct NvMemory {
    NvRecord *records; /* By kind, then key. */
    size_t count;
    size_t capacity;
    uint64_t revision; /* Grows with each change, so that its keeper knows when to save. */
} NvMemory;

const NvRecord *nv_memory_find(const NvMemory *memory, NvKind kind, uint16_t key);
/* Stores a copy, in place of any record of that kind and key. False when memory runs out. */
bool nv_memory_put(NvMemory *memory, const NvRecord *record);
void nv_memory_remove(NvMemory *memory, NvKind kind, uint16_t key);
void nv_memory_remove_all(NvMemory *memory, NvKind kind);
/* What the records of one kind take of a model's capacity, with `overhead_bytes` for each. */
size_t nv_memory_used(const NvMemory *memory, NvKind kind, size_t overhead_bytes);
/* Replaces what `memory` held. False when memory runs out. */
bool nv_memory_copy(NvMemory *memory, const NvMemory *source);
void nv_memory_free(NvMemory *memory);

#endif
