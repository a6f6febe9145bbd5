#include "emulator/commands/pictures.h"

#include <string.h>

#include "base/numbers.h"
#include "emulator/layout/layout.h"
#include "emulator/state/state.h"

bool picture_read_scale(Printer *printer, const Command *command, uint8_t mode, Scale *scale)
{
    const int bits = small_number(mode);
    if (bits > 3) {
        report_bad_parameter(printer, command, "a mode of 0 to 3, or 48 to 51");
        return false;
    }
    *scale = (Scale){1 + (bits & 1), 1 + (bits >> 1)};
    return true;
}

Picture picture_of_record(const PlatenRecord *record, Scale scale, const char *source)
{
    return (Picture){record->data, record->width, record->height, scale, source};
}

void picture_report_clipped(Printer *printer, Span bytes, int width, int room)
{
    report(printer, DIAGNOSTIC_IMAGE_TOO_WIDE, bytes,
           "an image of %d dots lost its right side, because only %d fit\n"
           "Scale it to %d dots or fewer, or choose wider paper with another profile or the "
           "profile setting paper.width=DOTS.",
           width, room, room);
}

/* White padding past the edge is no loss, and clients often send it. */
static bool has_ink_from(const Picture *picture, int x)
{
    const size_t row_bytes = ((size_t)picture->width + 7) / 8;
    const uint8_t last_mask = last_byte_mask(picture->width);
    for (int y = 0; y < picture->height && x < picture->width; y++) {
        const uint8_t *row = picture->rows + (size_t)y * row_bytes;
        uint8_t mask = (uint8_t)(0xFF >> x % 8);
        for (size_t index = (size_t)x / 8; index < row_bytes; index++, mask = 0xFF) {
            if ((row[index] & mask & (index + 1 < row_bytes ? 0xFF : last_mask)) != 0) {
                return true;
            }
        }
    }
    return false;
}

static int least_width_of(const Printer *printer, Scale scale)
{
    const bool grows = printer->profile->images.keep_one_column && !printer->page.active &&
                       line_is_at_start(&printer->line);
    return grows ? scale.across : 0;
}

void picture_print(Printer *printer, const Picture *picture, Span bytes)
{
    Images *images = &printer->images;
    const Scale scale = picture->scale;
    const int least_width = least_width_of(printer, scale);
    const int room = max_int(layout_room(printer), least_width);
    if (!charge_work(printer, work_for_dots(picture->width, picture->height))) {
        return;
    }
    if (has_ink_from(picture, room / scale.across)) {
        picture_report_clipped(printer, bytes, picture->width * scale.across, room);
    }
    const bool is_scaled = scale.across > 1 || scale.down > 1;
    const int width = min_int(picture->width, room / scale.across + 1);
    if (!require_memory(printer, bitmap_from_rows(&images->decoded, picture->rows,
                                                  ((size_t)picture->width + 7) / 8, width,
                                                  picture->height) &&
                                     (!is_scaled || bitmap_scale(&images->scaled, &images->decoded,
                                                                 scale.across, scale.down)))) {
        return;
    }
    const Block block = {.dots = is_scaled ? &images->scaled : &images->decoded,
                         .item = {.type = PLATEN_ITEM_IMAGE,
                                  .data = picture->source,
                                  .data_length = strlen(picture->source)},
                         .bytes = bytes,
                         .ignores_upside_down = picture->ignores_upside_down,
                         .least_width = least_width,
                         .keeps_position = picture->keeps_position};
    layout_print_block(printer, &block);
}

void picture_print_buffered(Printer *printer, Span bytes)
{
    Bitmap *buffered = &printer->images.buffered;
    if (buffered->height == 0) {
        return;
    }
    const size_t start = min_size(printer->images.buffered_bytes.offset, bytes.offset);
    /* Printer drivers stack graphics on a page by moving the baseline alone. */
    const Picture picture = {.rows = buffered->bits,
                             .width = buffered->width,
                             .height = buffered->height,
                             .scale = {1, 1},
                             .source = "graphics",
                             .ignores_upside_down = true,
                             .keeps_position = true};
    picture_print(printer, &picture, (Span){start, bytes.offset + bytes.length - start});
    buffered->height = 0;
}

static size_t capacity_of(const Printer *printer, const PlatenMemory *memory)
{
    const PlatenProfile *profile = printer->profile;
    return (size_t)(memory == &printer->memory ? profile->memory.image_bytes
                                               : profile->memory.download_bytes);
}

size_t picture_free_bytes(const Printer *printer, const PlatenMemory *memory)
{
    const size_t used = platen_memory_logo_bytes(memory, printer->profile);
    return capacity_of(printer, memory) - min_size(used, capacity_of(printer, memory));
}

bool picture_store(Printer *printer, const Command *command, PlatenMemory *memory,
                   PlatenRecordKind kind, uint16_t key, const Bitmap *dots)
{
    const size_t overhead = (size_t)printer->profile->memory.image_overhead;
    const PlatenRecord record = {kind,         key,        dots->width,
                                 dots->height, dots->bits, dots->row_bytes * (size_t)dots->height};
    const PlatenRecord *replaced = platen_memory_find(memory, kind, key);
    const size_t free_bytes =
        picture_free_bytes(printer, memory) + (replaced != NULL ? replaced->length + overhead : 0);
    if (record.length + overhead > free_bytes) {
        report(printer, DIAGNOSTIC_MEMORY_FULL, span_of(command),
               "an image of %zu bytes was not stored, because %s has %zu of its %zu free\n"
               "Make it smaller, or delete other images first.",
               record.length + overhead, printer->profile->model.name, free_bytes,
               capacity_of(printer, memory));
        return false;
    }
    return charge_work(printer, memory->count / 8) &&
           require_memory(printer, nv_memory_put(memory, &record));
}
