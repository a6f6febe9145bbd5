
#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>

#include "base/buffer.h"
#include "base/bytes.h"
#include "base/numbers.h"
#include "emulator/paper/receipt.h"
#include "emulator/state/nv_memory.h"
#include "profiles/loader/keys.h"

enum {
    STATE_FORMAT_VERSION = 1,
    /* Of GS ( L. FS q stops 8 dots short of this width. */
    STORED_PICTURE_MAX_WIDTH = 8192,
    STORED_PICTURE_MAX_HEIGHT = 2304,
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

PlatenMemory *platen_memory_load(const void *bytes, size_t length, PlatenError *error)
{
    PlatenMemory *memory = platen_memory_new(NULL, error);
    if (memory != NULL && !decode_memory(bytes, length, memory, error)) {
        platen_memory_free(memory);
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

/* Logos, and the room for them */

size_t platen_memory_logo_bytes(const PlatenMemory *memory, const PlatenProfile *profile)
{
    const size_t overhead = (size_t)profile->memory.image_overhead;
    return nv_memory_used(memory, PLATEN_RECORD_IMAGE, overhead) +
           nv_memory_used(memory, PLATEN_RECORD_GRAPHIC, overhead);
}

bool platen_memory_fits(const PlatenMemory *memory, const PlatenProfile *profile,
                        PlatenError *error)
{
    const size_t images = platen_memory_logo_bytes(memory, profile);
    if (images > (size_t)profile->memory.image_bytes) {
        return error_set(error, PLATEN_ERROR_LIMIT,
                         "logos of %zu bytes pass the limit of %d that %s can store; remove one "
                         "with 'platen state remove', or raise memory.image_bytes",
                         images, profile->memory.image_bytes, profile->model.name);
    }
    /* A model with no user memory has no command that reads it, so there it does no harm. */
    const size_t capacity = (size_t)profile->memory.user_bytes;
    const size_t used = max_size(nv_memory_used(memory, PLATEN_RECORD_USER, 0),
                                 nv_memory_used(memory, PLATEN_RECORD_USER_MEMORY, 0));
    return capacity == 0 || used <= capacity ||
           error_set(error, PLATEN_ERROR_LIMIT,
                     "user data of %zu bytes passes the limit of %zu that %s can store; use "
                     "another folder, or raise memory.user_bytes",
                     used, capacity, profile->model.name);
}

static int round_up(int dots, int step)
{
    return (dots + step - 1) / step * step;
}

static bool require_model(PlatenRecordKind kind, const PlatenProfile *profile, PlatenError *error)
{
    const char *command = kind == PLATEN_RECORD_IMAGE ? "FS p" : "GS ( L";
    return command_choices_have(profile, command) ||
           error_set(error, PLATEN_ERROR_INVALID,
                     "%s has no %s, so it could never print this logo; use %s, or another model",
                     profile->model.name, command,
                     kind == PLATEN_RECORD_IMAGE ? "a graphic's key" : "an image's number");
}

static bool require_size(PlatenRecordKind kind, const Bitmap *dots, PlatenError *error)
{
    const int max_width = STORED_PICTURE_MAX_WIDTH - (kind == PLATEN_RECORD_IMAGE ? 8 : 0);
    return (dots->width <= max_width && dots->height <= STORED_PICTURE_MAX_HEIGHT) ||
           error_set(error, PLATEN_ERROR_LIMIT,
                     "%d x %d dots pass the limit of %d x %d that a printer can store; scale the "
                     "picture down",
                     dots->width, dots->height, max_width, STORED_PICTURE_MAX_HEIGHT);
}

static bool require_room(const PlatenMemory *memory, size_t bytes, const PlatenProfile *profile,
                         PlatenError *error)
{
    const size_t needed = bytes + (size_t)profile->memory.image_overhead;
    const size_t used = platen_memory_logo_bytes(memory, profile);
    return used + needed <= (size_t)profile->memory.image_bytes ||
           error_set(error, PLATEN_ERROR_LIMIT,
                     "this logo's %zu bytes and the %zu of the others pass the limit of %d that %s "
                     "can store; scale it down, remove a logo, or raise memory.image_bytes",
                     needed, used, profile->memory.image_bytes, profile->model.name);
}

bool platen_memory_add_logo(PlatenMemory *memory, PlatenRecordKind kind, uint16_t key,
                            const PlatenReceipt *picture, const PlatenProfile *profile,
                            PlatenError *error)
{
    const Bitmap *dots = &picture->dots;
    if (kind != PLATEN_RECORD_IMAGE && kind != PLATEN_RECORD_GRAPHIC) {
        return error_set(error, PLATEN_ERROR_INVALID, "a logo is an image or a graphic");
    }
    if (!require_model(kind, profile, error) || !require_size(kind, dots, error)) {
        return false;
    }
    const int step = kind == PLATEN_RECORD_IMAGE ? 8 : 1;
    Bitmap padded = {0};
    if (!bitmap_reset(&padded, round_up(dots->width, step), round_up(dots->height, step))) {
        return error_out_of_memory(error);
    }
    bitmap_draw(&padded, 0, 0, dots, bitmap_bounds(dots));
    const PlatenRecord record = {
        .kind = kind,
        .key = key,
        .width = padded.width,
        .height = padded.height,
        .data = padded.bits,
        .length = padded.row_bytes * (size_t)padded.height,
    };
    platen_memory_remove(memory, kind, key);
    const bool done = require_room(memory, record.length, profile, error) &&
                      (nv_memory_put(memory, &record) || error_out_of_memory(error));
    bitmap_free(&padded);
    return done;
}
