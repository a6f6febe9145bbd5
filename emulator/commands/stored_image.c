/* The older commands that keep an image in the printer: one downloaded image, and NV images. */

#include <string.h>

#include "emulator/commands/pictures.h"
#include "emulator/commands/reset.h"
#include "emulator/commands/table.h"
#include "emulator/layout/layout.h"
#include "emulator/state/state.h"

enum {
    NV_HEADER_BYTES = 4
};

static bool is_download_size(const uint8_t *params)
{
    return params[0] >= 1 && params[1] >= 1 && params[1] <= 48 && params[0] * params[1] <= 1536;
}

static size_t download_length(const Printer *printer, const uint8_t *params, size_t available)
{
    (void)printer;
    (void)available;
    return 2 + 8 * (size_t)params[0] * params[1];
}

static void define_downloaded(Printer *printer, const Command *command)
{
    const uint8_t *params = command->params;
    if (!is_download_size(params)) {
        report_bad_parameter(printer, command,
                             "x of 1 to 255 and y of 1 to 48, with x * y up to 1536");
        return;
    }
    require_memory(printer, bitmap_from_columns(&printer->images.downloaded, params + 2,
                                                8 * params[0], 8 * params[1]));
    memset(printer->modes.user_glyph_defined, 0, sizeof printer->modes.user_glyph_defined);
}

static size_t mid_line_mode_length(const Printer *printer, const uint8_t *params, size_t available)
{
    (void)params;
    (void)available;
    return printer->profile->images.mid_line_mode_is_data ? 0 : 1;
}

static void print_downloaded(Printer *printer, const Command *command)
{
    const Bitmap *image = &printer->images.downloaded;
    Picture picture = {image->bits, image->width, image->height, .source = "downloaded"};
    if (!picture_read_scale(printer, command, command->params[0], &picture.scale)) {
        return;
    }
    if (image->height == 0) {
        report(printer, DIAGNOSTIC_MISSING_IMAGE, span_of(command),
               "GS / printed nothing, because no image is downloaded\n"
               "Define one with GS * first. ESC @ and ESC & clear it.");
        return;
    }
    picture_print(printer, &picture, span_of(command));
}

/* The bytes of dots that follow an NV image's header; 0 if the header is out of range. */
static size_t nv_data_length(const uint8_t *header)
{
    const size_t across = (size_t)read_word(header);
    const size_t down = (size_t)read_word(header + 2);
    return across <= 1023 && down <= 288 ? 8 * across * down : 0;
}

/* How far a list of NV images is good. It ends after a header that is out of range, or that asks
 * for more memory than is left. */
typedef struct NvList {
    size_t length;
    int good_count;
    size_t free_bytes;    /* After the good images. */
    size_t refused_bytes; /* Of the dots that did not fit. */
} NvList;

static NvList measure_nv_list(const Printer *printer, const uint8_t *params, size_t available)
{
    const size_t overhead = (size_t)printer->profile->memory.image_overhead;
    NvList list = {.length = 1, .free_bytes = (size_t)printer->profile->memory.image_bytes};
    for (; list.good_count < params[0]; list.good_count++) {
        const size_t header = list.length;
        list.length += NV_HEADER_BYTES;
        const size_t data = list.length <= available ? nv_data_length(params + header) : 0;
        if (data == 0 || data + overhead > list.free_bytes) {
            list.refused_bytes = data;
            break;
        }
        list.length += data;
        list.free_bytes -= data + overhead;
    }
    return list;
}

static size_t nv_list_length(const Printer *printer, const uint8_t *params, size_t available)
{
    return measure_nv_list(printer, params, available).length;
}

static void report_short_nv_list(Printer *printer, const Command *command, const NvList *list)
{
    const PlatenProfile *profile = printer->profile;
    if (list->refused_bytes > 0) {
        report(printer, DIAGNOSTIC_MEMORY_FULL, span_of(command),
               "image %d, of %zu bytes, was not stored, because %s has %zu of its %d free; its "
               "dots print as text\nMake the images smaller, or store fewer.",
               list->good_count + 1, list->refused_bytes + (size_t)profile->memory.image_overhead,
               profile->model.name, list->free_bytes, profile->memory.image_bytes);
    } else {
        report_bad_parameter(
            printer, command,
            "1 to 255 images, each 1 to 1023 bytes across and 1 to 288 down. Those "
            "before a bad one are kept, and the rest may print as text");
    }
    report_spill(printer, command, list->refused_bytes);
}

static void define_nv_images(Printer *printer, const Command *command)
{
    const NvList list = measure_nv_list(printer, command->params, command->param_count);
    if (list.good_count == 0 || list.good_count < command->params[0]) {
        report_short_nv_list(printer, command, &list);
    }
    if (list.good_count == 0) {
        return;
    }
    printer->log.refused = false; /* The good ones are kept. */
    nv_memory_remove_all(&printer->memory, PLATEN_RECORD_IMAGE);
    nv_memory_remove_all(&printer->memory, PLATEN_RECORD_GRAPHIC);
    const uint8_t *header = command->params + 1;
    Bitmap *dots = &printer->images.decoded;
    for (int number = 1; number <= list.good_count; number++) {
        if (!require_memory(printer, bitmap_from_columns(dots, header + NV_HEADER_BYTES,
                                                         8 * read_word(header),
                                                         8 * read_word(header + 2))) ||
            !picture_store(printer, command, &printer->memory, PLATEN_RECORD_IMAGE,
                           (uint16_t)number, dots)) {
            return;
        }
        header += NV_HEADER_BYTES + nv_data_length(header);
    }
    restart_by(printer, command);
}

static void print_nv_image(Printer *printer, const Command *command)
{
    const PlatenProfile *profile = printer->profile;
    const uint8_t number = command->params[0];
    const PlatenRecord *record = platen_memory_find(&printer->memory, PLATEN_RECORD_IMAGE, number);
    Scale scale;
    if (!picture_read_scale(printer, command, command->params[1], &scale)) {
        return;
    }
    if (number == 0) {
        report_bad_parameter(printer, command, "an image number from 1");
    } else if (printer->page.active && !profile->page.stored_images) {
        report_wrong_mode(printer, command);
    } else if (record == NULL) {
        report(printer, DIAGNOSTIC_MISSING_IMAGE, span_of(command),
               "stored image %d was left out, because this printer's memory does not hold it\n"
               "Load a logo into the printer's memory as image %d, and print with that memory.",
               number, number);
    } else if (profile->images.drop_wide_stored &&
               record->width * scale.across > layout_room(printer)) {
        report(printer, DIAGNOSTIC_IMAGE_TOO_WIDE, span_of(command),
               "stored image %d printed nothing, because it takes %d dots and only %d fit\n"
               "Store a narrower one, or print it at normal width.",
               number, record->width * scale.across, layout_room(printer));
    } else {
        const Picture picture = picture_of_record(record, scale, "stored");
        picture_print(printer, &picture, span_of(command));
    }
}

static const CommandSpec rows[] = {
    {"FS p", PREFIX(FS, 'p'), "bb", "Print an NV image", print_nv_image,
     .applies = APPLIES_ON_EMPTY_LINE, .traits = TOUCHES_PAPER,
     .meaning = "number %b, " SCALE_MEANING},
    {"FS q", PREFIX(FS, 'q'), "b", "Define the NV images", define_nv_images, nv_list_length,
     APPLIES_AT_STANDARD_LINE_START, .traits = ENDS_LINE,
     .meaning = "%b in all, the first %W x %W dots"},
    {"GS *", PREFIX(GS, '*'), "bb", "Define the downloaded image", define_downloaded,
     download_length, .meaning = "%B x %B dots"},
    {"GS /", PREFIX(GS, '/'), "b", "Print the downloaded image", print_downloaded,
     .applies = APPLIES_ON_EMPTY_LINE, .mid_line_length = mid_line_mode_length,
     .traits = TOUCHES_PAPER, .meaning = SCALE_MEANING},
};

const CommandFamily stored_image_commands = COMMAND_FAMILY("Stored images", rows);
