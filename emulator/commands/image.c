/* Images that print as they arrive. */

#include <stdlib.h>

#include "base/numbers.h"
#include "emulator/commands/macro.h"
#include "emulator/commands/pictures.h"
#include "emulator/commands/table.h"
#include "emulator/layout/layout.h"
#include "emulator/state/state.h"

enum {
    BAND_DOTS = 24,
    DOUBLE_DENSITY = 0x01,
    TALL_BAND = 0x20,
    RASTER_HEADER_BYTES = 5,
    CLONE_ROW_BYTES = 48,
};

static bool is_column_mode(uint8_t mode)
{
    return (mode & ~(DOUBLE_DENSITY | TALL_BAND)) == 0;
}

static size_t column_image_length(const Printer *printer, const uint8_t *params, size_t available)
{
    (void)available;
    const int columns = read_word(params + 1);
    if (!is_column_mode(params[0])) {
        return 1;
    }
    if (columns > printer->profile->images.max_columns) {
        return 3;
    }
    return 3 + (size_t)columns * ((params[0] & TALL_BAND) != 0 ? 3 : 1);
}

static bool require_column_image(Printer *printer, const Command *command)
{
    const int most = printer->profile->images.max_columns;
    if (!is_column_mode(command->params[0])) {
        report_bad_parameter(printer, command,
                             "a mode of 0, 1, 32 or 33, or else the rest prints as text");
        report_spill(printer, command, 0);
        return false;
    }
    const int columns = read_word(command->params + 1);
    if (columns > most) {
        report(printer, DIAGNOSTIC_BAD_PARAMETER, span_of(command),
               "ESC * with %d columns was ignored, and its dots print as text\n"
               "This model takes up to %d columns.",
               columns, most);
        report_spill(printer, command,
                     (size_t)columns * ((command->params[0] & TALL_BAND) != 0 ? 3 : 1));
    }
    return columns > 0 && columns <= most;
}

static void add_column_image(Printer *printer, const Command *command)
{
    if (!require_column_image(printer, command)) {
        return;
    }
    const uint8_t mode = command->params[0];
    const int rows = (mode & TALL_BAND) != 0 ? BAND_DOTS : 8;
    const int down = printer->profile->quirks.flat_bands ? 1 : BAND_DOTS / rows;
    Images *images = &printer->images;
    Line *line = &printer->line;
    if (!require_memory(printer, bitmap_from_columns(&images->decoded, command->params + 3,
                                                     read_word(command->params + 1), rows) &&
                                     bitmap_scale(&images->scaled, &images->decoded,
                                                  (mode & DOUBLE_DENSITY) != 0 ? 1 : 2, down))) {
        return;
    }
    if (layout_room(printer) == 0 && !line_is_at_start(line)) {
        layout_new_line(printer);
    }
    const Bitmap *band = &images->scaled;
    const bool widens = printer->profile->images.columns_widen_area && !printer->page.active;
    const int room = widens ? printer->modes.printable_dots - line->x : layout_room(printer);
    if (bitmap_has_ink(band, (Rect){room, 0, band->width - room, band->height})) {
        picture_report_clipped(printer, span_of(command), band->width, room);
    }
    if (room > 0 && require_item_limit(printer, 1)) {
        require_memory(printer,
                       line_add_image(line, band, min_int(band->width, room), span_of(command)));
    }
}

static bool has_too_many_rows(const Printer *printer, const uint8_t *params)
{
    return read_word(params + 3) > printer->profile->images.max_raster_rows;
}

static size_t raster_data_length(const uint8_t *params)
{
    return (size_t)read_word(params + 1) * (size_t)read_word(params + 3);
}

static size_t raster_length(const Printer *printer, const uint8_t *params, size_t available)
{
    (void)available;
    return RASTER_HEADER_BYTES +
           (has_too_many_rows(printer, params) ? 0 : raster_data_length(params));
}

/* Also takes a command that has only its first rows. */
static void print_raster(Printer *printer, const Command *command)
{
    const uint8_t *params = command->params;
    const int row_bytes = read_word(params + 1);
    Picture picture = {params + RASTER_HEADER_BYTES, 8 * row_bytes, read_word(params + 3),
                       .source = "raster", .ignores_upside_down = true};
    macro_abandon_recording(printer);
    if (has_too_many_rows(printer, params)) {
        report(printer, DIAGNOSTIC_BAD_PARAMETER, span_of(command),
               "GS v 0 with %d rows was ignored, and its dots print as text\n"
               "Send the image in parts of up to %d rows.",
               picture.height, printer->profile->images.max_raster_rows);
        report_spill(printer, command, raster_data_length(params));
    } else if (raster_data_length(params) == 0) {
        report_bad_parameter(printer, command, "a width and a height of at least 1");
    } else if (printer->page.active && !printer->profile->page.raster_images) {
        report_wrong_mode(printer, command);
    } else if (picture_read_scale(printer, command, params[0], &picture.scale)) {
        picture.height = (int)((command->param_count - RASTER_HEADER_BYTES) / (size_t)row_bytes);
        picture_print(printer, &picture, span_of(command));
        printer->images.raster_end = command->offset + command->length;
    }
}

static size_t columns_length(const Printer *printer, const uint8_t *params, size_t available)
{
    (void)printer;
    (void)available;
    return RASTER_HEADER_BYTES + raster_data_length(params);
}

static void print_columns(Printer *printer, const Command *command)
{
    const uint8_t *params = command->params;
    Picture picture = {NULL, read_word(params + 1), 8 * read_word(params + 3), .source = "raster",
                       .ignores_upside_down = true};
    Bitmap dots = {0};
    if (picture.width < 1 || picture.width > 4256 || picture.height < 1 || picture.height > 128) {
        report_bad_parameter(printer, command, "1 to 4256 columns of 1 to 16 bytes");
    } else if (picture_read_scale(printer, command, params[0], &picture.scale) &&
               require_memory(printer, bitmap_from_columns(&dots, params + RASTER_HEADER_BYTES,
                                                           picture.width, picture.height))) {
        picture.rows = dots.bits;
        picture_print(printer, &picture, span_of(command));
    }
    bitmap_free(&dots);
}

static size_t clone_bitmap_length(const Printer *printer, const uint8_t *params, size_t available)
{
    (void)printer;
    (void)available;
    return 2 + (size_t)params[0] * params[1];
}

static void print_clone_picture(Printer *printer, const Command *command, const uint8_t *rows,
                                int row_bytes, int height)
{
    const Picture picture = {rows,   8 * row_bytes, height,
                             {1, 1}, "raster",      .ignores_upside_down = true};
    if (row_bytes > 0 && height > 0) {
        picture_print(printer, &picture, span_of(command));
    }
}

/* Guess: rows come before bytes in a row, as client libraries for these printers send them. */
static void print_clone_bitmap(Printer *printer, const Command *command)
{
    print_clone_picture(printer, command, command->params + 2, command->params[1],
                        command->params[0]);
}

static size_t full_rows_length(const Printer *printer, const uint8_t *params, size_t available)
{
    (void)printer;
    (void)available;
    return 2 + CLONE_ROW_BYTES * (size_t)read_word(params);
}

static void print_full_rows(Printer *printer, const Command *command)
{
    print_clone_picture(printer, command, command->params + 2, CLONE_ROW_BYTES,
                        read_word(command->params));
}

static void print_mirrored_rows(Printer *printer, const Command *command)
{
    const size_t length = command->param_count - 2;
    uint8_t *rows = malloc(length + 1);
    if (rows == NULL) {
        require_memory(printer, false);
        return;
    }
    for (size_t index = 0; index < length; index++) {
        rows[index] = mirror_byte(command->params[2 + index]);
    }
    print_clone_picture(printer, command, rows, CLONE_ROW_BYTES, read_word(command->params));
    free(rows);
}

static const CommandForm column_forms[] = {
    {{0, ANY}, "8-dot single density, %w columns"},
    {{1, ANY}, "8-dot double density, %w columns"},
    {{32, ANY}, "24-dot single density, %w columns"},
    {{33, ANY}, "24-dot double density, %w columns"},
    {{0}},
};

static const CommandSpec rows[] = {
    {"DC2 *", PREFIX(DC2, '*'), "bb", "Print a raster image (clones)", print_clone_bitmap,
     clone_bitmap_length, APPLIES_ON_EMPTY_LINE, .traits = TOUCHES_PAPER},
    {"DC2 V", PREFIX(DC2, 'V'), "w", "Print rows of 384 dots, high bit first (clones)",
     print_full_rows, full_rows_length, APPLIES_ON_EMPTY_LINE, .traits = TOUCHES_PAPER},
    {"DC2 v", PREFIX(DC2, 'v'), "w", "Print rows of 384 dots, low bit first (clones)",
     print_mirrored_rows, full_rows_length, APPLIES_ON_EMPTY_LINE, .traits = TOUCHES_PAPER},
    {"ESC *", PREFIX(ESC, '*'), "bw", "Put a column image in the line", add_column_image,
     column_image_length, .traits = TOUCHES_PAPER, .role = ROLE_COLUMN_IMAGE,
     .forms = column_forms},
    {"GS Q 0", PREFIX(GS, 'Q', '0'), "bww", "Print a column image of any height", print_columns,
     columns_length, APPLIES_ON_EMPTY_LINE, .mid_line_length = no_parameters,
     .traits = TOUCHES_PAPER, .meaning = SCALE_MEANING ", %w x %W dots"},
    {"GS v 0", PREFIX(GS, 'v', '0'), "bww", "Print a raster image", print_raster, raster_length,
     APPLIES_ON_EMPTY_LINE, .mid_line_length = no_parameters, .run_unfinished = print_raster,
     .traits = TOUCHES_PAPER, .meaning = SCALE_MEANING ", %W x %w dots"},
};

const CommandFamily image_commands = COMMAND_FAMILY("Images", rows);
