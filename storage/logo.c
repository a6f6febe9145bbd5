#include "storage/logo.h"

#include "profiles/command_choices.h"
#include "storage/state.h"
#include "storage/state_format.h"

static int round_up(int dots, int step)
{
    return (dots + step - 1) / step * step;
}

static bool check_model(LogoPlace place, const PlatenProfile *profile, PlatenError *error)
{
    const char *command = place.kind == NV_IMAGE ? "FS p" : "GS ( L";
    return command_choices_have(profile, command) ||
           error_set(error, PLATEN_ERROR_INVALID,
                     "%s has no %s, so it could never print this logo; use %s, or another model",
                     profile->model.name, command, place.kind == NV_IMAGE ? "--key" : "--image");
}

static bool check_size(LogoPlace place, const Bitmap *dots, PlatenError *error)
{
    const int max_width = STORED_PICTURE_MAX_WIDTH - (place.kind == NV_IMAGE ? 8 : 0);
    return (dots->width <= max_width && dots->height <= STORED_PICTURE_MAX_HEIGHT) ||
           error_set(error, PLATEN_ERROR_LIMIT,
                     "%d x %d dots pass the limit of %d x %d that a printer can store; scale the "
                     "picture down",
                     dots->width, dots->height, max_width, STORED_PICTURE_MAX_HEIGHT);
}

static bool check_room(const NvMemory *memory, size_t bytes, const PlatenProfile *profile,
                       PlatenError *error)
{
    const size_t needed = bytes + (size_t)profile->memory.image_overhead;
    const size_t used = state_image_bytes(memory, profile);
    return used + needed <= (size_t)profile->memory.image_bytes ||
           error_set(error, PLATEN_ERROR_LIMIT,
                     "this logo's %zu bytes and the %zu of the others pass the limit of %d that %s "
                     "can store; scale it down, remove a logo, or raise memory.image_bytes",
                     needed, used, profile->memory.image_bytes, profile->model.name);
}

bool logo_store(NvMemory *memory, LogoPlace place, const Bitmap *dots, const PlatenProfile *profile,
                PlatenError *error)
{
    if (!check_model(place, profile, error) || !check_size(place, dots, error)) {
        return false;
    }
    const int step = place.kind == NV_IMAGE ? 8 : 1;
    Bitmap padded = {0};
    if (!bitmap_reset(&padded, round_up(dots->width, step), round_up(dots->height, step))) {
        return error_out_of_memory(error);
    }
    bitmap_draw(&padded, 0, 0, dots, bitmap_bounds(dots));
    const NvRecord record = {
        .kind = place.kind,
        .key = place.key,
        .width = padded.width,
        .height = padded.height,
        .data = padded.bits,
        .length = padded.row_bytes * (size_t)padded.height,
    };
    nv_memory_remove(memory, place.kind, place.key);
    const bool done = check_room(memory, record.length, profile, error) &&
                      (nv_memory_put(memory, &record) || error_out_of_memory(error));
    bitmap_free(&padded);
    return done;
}
