/* The file of a printer's memory. */

#include <libdeflate.h>
#include <string.h>

#include "base/buffer.h"
#include "base/bytes.h"
#include "base/numbers.h"
#include "emulator/state/nv_memory.h"

enum {
    STATE_FORMAT_VERSION = 1,
    SIGNATURE_BYTES = 8,
    HEADER_BYTES = SIGNATURE_BYTES + 4,
    RECORD_HEADER_BYTES = 11,
    CHECKSUM_BYTES = 4,
};

_Static_assert(PLATEN_RECORD_IMAGE == 0 && PLATEN_RECORD_GRAPHIC == 1 && PLATEN_RECORD_USER == 2 &&
                   PLATEN_RECORD_USER_MEMORY == 3 && PLATEN_RECORD_SETTING == 4,
               "files hold these numbers, so a change needs a new STATE_FORMAT_VERSION");

static const char signature[] = "PLATENNV";

static void append_number(Buffer *file, size_t number, size_t size)
{
    for (size_t index = 0; index < size; index++) {
        buffer_append_byte(file, (uint8_t)(number >> 8 * index));
    }
}

void platen_memory_save(const PlatenMemory *memory, Buffer *file)
{
    const size_t start = file->length;
    buffer_append_text(file, signature);
    append_number(file, STATE_FORMAT_VERSION, 4);
    for (size_t index = 0; index < memory->count; index++) {
        const PlatenRecord *record = &memory->records[index];
        append_number(file, record->kind, 1);
        append_number(file, record->key, 2);
        append_number(file, (size_t)record->width, 2);
        append_number(file, (size_t)record->height, 2);
        append_number(file, record->length, 4);
        buffer_append(file, record->data, record->length);
    }
    append_number(file, libdeflate_crc32(0, buffer_text(file) + start, file->length - start),
                  CHECKSUM_BYTES);
}

static bool damaged(const char *cause, PlatenError *error)
{
    return error_set(error, PLATEN_ERROR_INVALID,
                     "the state is damaged: %s; it was left as it is, so restore it from a copy, "
                     "or move it away to start with an empty memory",
                     cause);
}

static bool is_well_formed(const PlatenRecord *record)
{
    if (record->kind != PLATEN_RECORD_IMAGE && record->kind != PLATEN_RECORD_GRAPHIC) {
        return record->kind <= PLATEN_RECORD_SETTING;
    }
    return record->width <= STORED_PICTURE_MAX_WIDTH &&
           record->height <= STORED_PICTURE_MAX_HEIGHT && record->length > 0 &&
           record->length == (size_t)(record->width + 7) / 8 * (size_t)record->height;
}

static bool comes_next(const PlatenMemory *memory, const PlatenRecord *record)
{
    if (memory->count == 0) {
        return true;
    }
    const PlatenRecord *last = &memory->records[memory->count - 1];
    return last->kind < record->kind || (last->kind == record->kind && last->key < record->key);
}

static bool decode_records(const uint8_t *at, const uint8_t *end, PlatenMemory *memory,
                           PlatenError *error)
{
    while (at < end) {
        if (end - at < RECORD_HEADER_BYTES) {
            return damaged("a record is cut short", error);
        }
        const PlatenRecord record = {
            .kind = (PlatenRecordKind)at[0],
            .key = (uint16_t)read_low_first(at + 1, 2),
            .width = (int)read_low_first(at + 3, 2),
            .height = (int)read_low_first(at + 5, 2),
            .length = read_low_first(at + 7, 4),
            .data = at + RECORD_HEADER_BYTES,
        };
        if (record.length > (size_t)(end - record.data) || !is_well_formed(&record) ||
            !comes_next(memory, &record)) {
            return damaged("a record makes no sense", error);
        }
        if (!nv_memory_put(memory, &record)) {
            return error_out_of_memory(error);
        }
        at = record.data + record.length;
    }
    return true;
}

static bool decode_memory(const uint8_t *file, size_t length, PlatenMemory *memory,
                          PlatenError *error)
{
    if (length > 0 && memcmp(file, signature, min_size(length, SIGNATURE_BYTES)) != 0) {
        return damaged("it does not start as Platen's state files do", error);
    }
    const uint32_t version = length >= HEADER_BYTES ? read_low_first(file + SIGNATURE_BYTES, 4) : 0;
    if (version > STATE_FORMAT_VERSION) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "state format version %lu is newer than this Platen, which reads version "
                         "%d; it was left as it is, so upgrade Platen or use another folder",
                         (unsigned long)version, STATE_FORMAT_VERSION);
    }
    if (length < HEADER_BYTES + CHECKSUM_BYTES) {
        return damaged("it is cut short", error);
    }
    const size_t checked = length - CHECKSUM_BYTES;
    if (version == 0 ||
        libdeflate_crc32(0, file, checked) != read_low_first(file + checked, CHECKSUM_BYTES)) {
        return damaged("its checksum is wrong", error);
    }
    return decode_records(file + HEADER_BYTES, file + checked, memory, error);
}

PlatenMemory *platen_memory_load(const void *bytes, size_t length, PlatenError *error)
{
    PlatenMemory *memory = platen_memory_new(NULL, error);
    if (memory != NULL && !decode_memory(bytes, length, memory, error)) {
        platen_memory_free(memory);
        return NULL;
    }
    return memory;
}
