/* Logos that are put in a memory from outside, and whether a model has room for them. */

#include "base/numbers.h"
#include "emulator/paper/receipt.h"
#include "emulator/state/nv_memory.h"
#include "profiles/loader/keys.h"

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
