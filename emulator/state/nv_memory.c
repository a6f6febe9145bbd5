#include "emulator/state/nv_memory.h"

#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/error.h"
#include "profiles/profile.h"

/* The index of the first record that is not before this kind and key. */
static size_t find_place(const PlatenMemory *memory, PlatenRecordKind kind, uint32_t key)
{
    size_t low = 0;
    size_t high = memory->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        const PlatenRecord *record = &memory->records[middle];
        if (record->kind < kind || (record->kind == kind && record->key < key)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

const PlatenRecord *platen_memory_find(const PlatenMemory *memory, PlatenRecordKind kind,
                                       uint16_t key)
{
    const size_t place = find_place(memory, kind, key);
    return place < find_place(memory, kind, key + 1U) ? &memory->records[place] : NULL;
}

static void remove_keys(PlatenMemory *memory, PlatenRecordKind kind, uint32_t first_key,
                        uint32_t last_key)
{
    const size_t first = find_place(memory, kind, first_key);
    const size_t end = find_place(memory, kind, last_key + 1);
    if (first == end) {
        return;
    }
    for (size_t index = first; index < end; index++) {
        free((void *)memory->records[index].data);
    }
    memmove(&memory->records[first], &memory->records[end],
            (memory->count - end) * sizeof *memory->records);
    memory->count -= end - first;
    memory->revision++;
}

void platen_memory_remove(PlatenMemory *memory, PlatenRecordKind kind, uint16_t key)
{
    remove_keys(memory, kind, key, key);
}

void nv_memory_remove_all(PlatenMemory *memory, PlatenRecordKind kind)
{
    remove_keys(memory, kind, 0, UINT16_MAX);
}

bool nv_memory_put(PlatenMemory *memory, const PlatenRecord *record)
{
    PlatenRecord *records =
        array_grow(memory->records, &memory->capacity, memory->count + 1, sizeof *records);
    if (records == NULL) {
        return false;
    }
    memory->records = records;
    uint8_t *data = malloc(record->length + 1);
    if (data == NULL) {
        return false;
    }
    if (record->length > 0) {
        memcpy(data, record->data, record->length);
    }
    platen_memory_remove(memory, record->kind, record->key);
    const size_t place = find_place(memory, record->kind, record->key);
    memmove(&records[place + 1], &records[place], (memory->count++ - place) * sizeof *records);
    records[place] = *record;
    records[place].data = data;
    memory->revision++;
    return true;
}

size_t nv_memory_used(const PlatenMemory *memory, PlatenRecordKind kind, size_t overhead_bytes)
{
    size_t used = 0;
    for (size_t index = 0; index < memory->count; index++) {
        if (memory->records[index].kind == kind) {
            used += memory->records[index].length + overhead_bytes;
        }
    }
    return used;
}

size_t platen_memory_logo_bytes(const PlatenMemory *memory, const PlatenProfile *profile)
{
    const size_t overhead = (size_t)profile->memory.image_overhead;
    return nv_memory_used(memory, PLATEN_RECORD_IMAGE, overhead) +
           nv_memory_used(memory, PLATEN_RECORD_GRAPHIC, overhead);
}

bool nv_memory_copy(PlatenMemory *memory, const PlatenMemory *source)
{
    PlatenMemory copy = {0};
    for (size_t index = 0; index < source->count; index++) {
        if (!nv_memory_put(&copy, &source->records[index])) {
            nv_memory_free(&copy);
            return false;
        }
    }
    copy.revision = source->revision;
    nv_memory_free(memory);
    *memory = copy;
    return true;
}

void nv_memory_free(PlatenMemory *memory)
{
    for (size_t index = 0; index < memory->count; index++) {
        free((void *)memory->records[index].data);
    }
    free(memory->records);
    *memory = (PlatenMemory){0};
}

PlatenMemory *platen_memory_new(const PlatenMemory *original, PlatenError *error)
{
    PlatenMemory *memory = calloc(1, sizeof *memory);
    if (memory == NULL || (original != NULL && !nv_memory_copy(memory, original))) {
        platen_memory_free(memory);
        error_out_of_memory(error);
        return NULL;
    }
    return memory;
}

void platen_memory_free(PlatenMemory *memory)
{
    if (memory != NULL) {
        nv_memory_free(memory);
        free(memory);
    }
}

const PlatenRecord *platen_memory_record(const PlatenMemory *memory, size_t index)
{
    return index < memory->count ? &memory->records[index] : NULL;
}
