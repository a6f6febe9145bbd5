#include "storage/state_format.h"

#include <libdeflate.h>
#include <string.h>

#include "base/numbers.h"

enum {
    SIGNATURE_BYTES = 8,
    HEADER_BYTES = SIGNATURE_BYTES + 4,
    RECORD_HEADER_BYTES = 11,
    CHECKSUM_BYTES = 4,
};

_Static_assert(NV_IMAGE == 0 && NV_GRAPHIC == 1 && NV_USER_RECORD == 2 && NV_USER_MEMORY == 3 &&
                   NV_SETTING == 4 && NV_KIND_COUNT == 5,
               "files hold these numbers, so a change needs a new STATE_FORMAT_VERSION");

static const char signature[] = "PLATENNV";

static void append_number(Buffer *file, size_t number, size_t size)
{
    for (size_t index = 0; index < size; index++) {
        buffer_append_byte(file, (uint8_t)(number >> 8 * index));
    }
}

static uint32_t read_number(const uint8_t *bytes, size_t size)
{
    uint32_t number = 0;
    while (size-- > 0) {
        number = number << 8 | bytes[size];
    }
    return number;
}

void state_encode(const NvMemory *memory, Buffer *file)
{
    buffer_append_text(file, signature);
    append_number(file, STATE_FORMAT_VERSION, 4);
    for (size_t index = 0; index < memory->count; index++) {
        const NvRecord *record = &memory->records[index];
        append_number(file, record->kind, 1);
        append_number(file, record->key, 2);
        append_number(file, (size_t)record->width, 2);
        append_number(file, (size_t)record->height, 2);
        append_number(file, record->length, 4);
        buffer_append(file, record->data, record->length);
    }
    append_number(file, libdeflate_crc32(0, file->data, file->length), CHECKSUM_BYTES);
}

static bool damaged(const char *cause, PlatenError *error)
{
    return error_set(error, PLATEN_ERROR_INVALID,
                     "the state is damaged: %s; it was left as it is, so restore it from a copy, "
                     "or move it away to start with an empty memory",
                     cause);
}

static bool is_well_formed(const NvRecord *record)
{
    if (record->kind != NV_IMAGE && record->kind != NV_GRAPHIC) {
        return record->kind < NV_KIND_COUNT;
    }
    return record->width <= STORED_PICTURE_MAX_WIDTH &&
           record->height <= STORED_PICTURE_MAX_HEIGHT && record->length > 0 &&
           record->length == (size_t)(record->width + 7) / 8 * (size_t)record->height;
}

static bool comes_next(const NvMemory *memory, const NvRecord *record)
{
    if (memory->count == 0) {
        return true;
    }
    const NvRecord *last = &memory->records[memory->count - 1];
    return last->kind < record->kind || (last->kind == record->kind && last->key < record->key);
}

static bool decode_records(const uint8_t *at, const uint8_t *end, NvMemory *memory,
                           PlatenError *error)
{
    while (at < end) {
        if (end - at < RECORD_HEADER_BYTES) {
            return damaged("a record is cut short", error);
        }
        const NvRecord record = {
            .kind = (NvKind)at[0],
            .key = (uint16_t)read_number(at + 1, 2),
            .width = (int)read_number(at + 3, 2),
            .height = (int)read_number(at + 5, 2),
            .length = read_number(at + 7, 4),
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

bool state_decode(const uint8_t *file, size_t length, NvMemory *memory, PlatenError *error)
{
    if (length > 0 && memcmp(file, signature, min_size(length, SIGNATURE_BYTES)) != 0) {
        return damaged("it does not start as Platen's state files do", error);
    }
    const uint32_t version = length >= HEADER_BYTES ? read_number(file + SIGNATURE_BYTES, 4) : 0;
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
        libdeflate_crc32(0, file, checked) != read_number(file + checked, CHECKSUM_BYTES)) {
        return damaged("its checksum is wrong", error);
    }
    return decode_records(file + HEADER_BYTES, file + checked, memory, error);
}
