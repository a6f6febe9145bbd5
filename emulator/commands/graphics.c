/* GS ( L and GS 8 L: one body, `48 fn ...`, behind a short or a long length. GS D defines the
 * same graphics from a file. */

#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "base/bytes.h"
#include "base/numbers.h"
#include "base/utf8.h"
#include "emulator/commands/params.h"
#include "emulator/commands/pictures.h"
#include "emulator/commands/table.h"
#include "emulator/state/state.h"
#include "emulator/status/transmit.h"
#include "render/bmp.h"

enum {
    ONE_TONE = 48,
    MULTI_TONE = 52,
    FIRST_COLOUR = 49,
    COLOUR_COUNT = 4,
    HEADER_BYTES = 8,
    BMP_HEADER_BYTES = 7,
    DEFINE_NV = 67,
    DEFINE_DOWNLOAD = 83,
};

typedef struct Function Function;

typedef struct GraphicsCall {
    const Command *command;
    const Function *function;
    const uint8_t *args; /* What follows fn. */
    size_t length;
} GraphicsCall;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): in the order that rows read best. */
struct Function {
    uint8_t number;
    uint8_t arg_bytes; /* The least, for those that carry dots. */
    void (*run)(Printer *printer, const GraphicsCall *call);
    bool downloads; /* It works on download graphics, not NV graphics. */
    bool by_column;
};

/* One colour of a picture, or one bit of its tones. */
typedef struct Plane {
    int width, height;
    uint8_t tones;
    uint8_t colour;
    const uint8_t *data;
} Plane;

static PlatenMemory *memory_of(Printer *printer, const GraphicsCall *call)
{
    return call->function->downloads ? &printer->images.by_key : &printer->memory;
}

static size_t plane_bytes(const GraphicsCall *call, int width, int height)
{
    return call->function->by_column ? (size_t)width * (((size_t)height + 7) / 8)
                                     : (((size_t)width + 7) / 8) * (size_t)height;
}

/* The planes of a tone weigh 8, 4, 2 and 1. Each inks its own share of a 4 by 4 tile, so together
 * they make a halftone; the last also takes the spare dot, so that the darkest tone is solid. */
static void screen_plane(Bitmap *dots, uint8_t colour)
{
    static const uint8_t screens[COLOUR_COUNT][4] = {
        {0xAA, 0x55, 0xAA, 0x55}, {0, 0xAA, 0, 0xAA}, {0x44, 0, 0x11, 0}, {0x11, 0, 0x44, 0}};
    for (int y = 0; y < dots->height; y++) {
        uint8_t *row = bitmap_row(dots, y);
        for (size_t index = 0; index < dots->row_bytes; index++) {
            row[index] &= screens[colour - FIRST_COLOUR][y % 4];
        }
    }
}

static bool require_plane(Printer *printer, const GraphicsCall *call, const Plane *plane)
{
    const bool valid = plane->width > 0 && plane->height > 0 &&
                       (plane->tones == ONE_TONE || plane->tones == MULTI_TONE) &&
                       plane->colour >= FIRST_COLOUR && plane->colour < FIRST_COLOUR + COLOUR_COUNT;
    if (!valid) {
        report_bad_parameter(printer, call->command,
                             "a tone of 48 or 52, a colour of 49 to 52, and a size of at least 1");
    }
    return valid;
}

static bool decode_plane(Printer *printer, const GraphicsCall *call, const Plane *plane,
                         Bitmap *dots)
{
    const bool decoded = call->function->by_column
                             ? bitmap_from_columns(dots, plane->data, plane->width, plane->height)
                             : bitmap_from_rows(dots, plane->data, ((size_t)plane->width + 7) / 8,
                                                plane->width, plane->height);
    if (decoded && plane->tones == MULTI_TONE) {
        screen_plane(dots, plane->colour);
    }
    return require_memory(printer, decoded);
}

/* False if there are too few bytes to use. */
static bool require_length(Printer *printer, const GraphicsCall *call, const Plane *plane,
                           size_t needed)
{
    if (call->length != needed) {
        report(printer, DIAGNOSTIC_LENGTH_MISMATCH, span_of(call->command),
               "%s gives its length as %zu, but a picture of %d by %d dots needs %zu, so %s\n"
               "Count all that follows the length field, and %s.",
               call->command->spec->name, call->length + 2, plane->width, plane->height, needed + 2,
               call->length < needed ? "it was dropped" : "the bytes after it were lost",
               call->length < needed ? "send the count's high byte too"
                                     : "check the picture's size");
    }
    if (call->length < needed) {
        report_spill(printer, call->command, 0);
    }
    return call->length >= needed;
}

static bool read_scale(Printer *printer, const GraphicsCall *call, const uint8_t *bytes,
                       Scale *scale)
{
    *scale = (Scale){bytes[0], bytes[1]};
    const bool valid = bytes[0] >= 1 && bytes[0] <= 2 && bytes[1] >= 1 && bytes[1] <= 2;
    if (!valid) {
        report_bad_parameter(printer, call->command, "scales of 1 or 2");
    }
    return valid;
}

static bool add_to_buffer(Images *images, const Bitmap *dots)
{
    Bitmap *buffered = &images->buffered;
    if (buffered->height == 0) {
        return bitmap_turn(buffered, dots, TURN_NONE);
    }
    const Rect both = rect_union(bitmap_bounds(buffered), bitmap_bounds(dots));
    Bitmap joined = {0};
    if (!bitmap_crop(&joined, buffered, both)) {
        return false;
    }
    bitmap_draw(&joined, 0, 0, dots, bitmap_bounds(dots));
    bitmap_free(buffered);
    *buffered = joined;
    return true;
}

static void buffer_graphics(Printer *printer, const GraphicsCall *call)
{
    const uint8_t *args = call->args;
    const Plane plane = {read_word(args + 4), read_word(args + 6), args[0], args[3],
                         args + HEADER_BYTES};
    Images *images = &printer->images;
    Scale scale;
    if (!require_plane(printer, call, &plane) || !read_scale(printer, call, args + 1, &scale) ||
        !require_length(printer, call, &plane,
                        HEADER_BYTES + plane_bytes(call, plane.width, plane.height)) ||
        !decode_plane(printer, call, &plane, &images->decoded)) {
        return;
    }
    if (images->buffered.height == 0) {
        images->buffered_bytes = span_of(call->command);
    }
    /* A wide plane and a tall one would together need memory that neither has paid for. */
    const int width = max_int(images->buffered.height > 0 ? images->buffered.width : 0,
                              plane.width * scale.across);
    const int height = max_int(images->buffered.height, plane.height * scale.down);
    if (require_command_limit(printer, (size_t)width / 8 * (size_t)height / 4) &&
        charge_work(printer, work_for_dots(width, height)) &&
        require_memory(printer,
                       bitmap_scale(&images->scaled, &images->decoded, scale.across, scale.down) &&
                           add_to_buffer(images, &images->scaled)) &&
        printer->page.active) {
        picture_print_buffered(printer, span_of(call->command));
    }
}

static bool require_line_is_empty(Printer *printer, const GraphicsCall *call)
{
    const bool empty = printer->page.active || !line_has_data(&printer->line);
    if (!empty) {
        report_mid_line(printer, call->command);
    }
    return empty;
}

static void print_buffered(Printer *printer, const GraphicsCall *call)
{
    if (require_line_is_empty(printer, call)) {
        picture_print_buffered(printer, span_of(call->command));
    } else {
        /* Guess: graphics that missed their turn do not wait for the next print command. */
        printer->images.buffered.height = 0;
    }
}

/* The old kind of stored image shares its memory with the new. */
static void store_graphics(Printer *printer, const Command *command, bool downloads, uint16_t key,
                           const Bitmap *dots)
{
    if (downloads) {
        printer->images.downloaded.height = 0;
    } else {
        nv_memory_remove_all(&printer->memory, PLATEN_RECORD_IMAGE);
    }
    picture_store(printer, command, downloads ? &printer->images.by_key : &printer->memory,
                  PLATEN_RECORD_GRAPHIC, key, dots);
}

static void define_graphics(Printer *printer, const GraphicsCall *call)
{
    const uint8_t *args = call->args;
    const int plane_count = args[3];
    Plane plane = {read_word(args + 4), read_word(args + 6), args[0], FIRST_COLOUR};
    const size_t each = 1 + plane_bytes(call, plane.width, plane.height);
    uint16_t key = 0;
    if (!read_key(printer, call->command, args + 1, &key) ||
        !require_plane(printer, call, &plane)) {
        return;
    }
    if (plane_count < 1 || plane_count > COLOUR_COUNT || plane.width > STORED_PICTURE_MAX_WIDTH ||
        plane.height > STORED_PICTURE_MAX_HEIGHT) {
        report_bad_parameter(printer, call->command, "1 to 4 colours of up to 8192 by 2304 dots");
        return;
    }
    Images *images = &printer->images;
    if (!require_length(printer, call, &plane, HEADER_BYTES + (size_t)plane_count * each) ||
        !require_memory(printer, bitmap_reset(&images->scaled, plane.width, plane.height))) {
        return;
    }
    for (size_t index = 0; index < (size_t)plane_count; index++) {
        plane.colour = args[HEADER_BYTES + index * each];
        plane.data = args + HEADER_BYTES + index * each + 1;
        if (!require_plane(printer, call, &plane) ||
            !decode_plane(printer, call, &plane, &images->decoded)) {
            return;
        }
        bitmap_draw(&images->scaled, 0, 0, &images->decoded, bitmap_bounds(&images->decoded));
    }
    store_graphics(printer, call->command, call->function->downloads, key, &images->scaled);
}

/* The file's own header is the only length. */
static size_t bmp_length(const Printer *printer, const uint8_t *params, size_t available)
{
    (void)printer;
    const size_t size =
        available >= BMP_HEADER_BYTES + BMP_SIZE_END ? bmp_file_size(params + BMP_HEADER_BYTES) : 0;
    return BMP_HEADER_BYTES + max_size(min_size(size, SIZE_MAX / 2), BMP_SIZE_END);
}

static void define_from_bmp(Printer *printer, const Command *command)
{
    const uint8_t *params = command->params;
    const Body file = body_of(command);
    uint16_t key = 0;
    Bmp bmp;
    if (params[0] != 48 || (params[1] != DEFINE_NV && params[1] != DEFINE_DOWNLOAD) ||
        params[2] != 48 || (params[5] != ONE_TONE && params[5] != MULTI_TONE) ||
        params[6] != FIRST_COLOUR) {
        report_bad_parameter(printer, command,
                             "48, function 67 or 83, 48, a key, a tone of 48 or 52, and 49");
    } else if (!bmp_open(&bmp, file.bytes, file.length) || bmp.width > STORED_PICTURE_MAX_WIDTH ||
               bmp.height > STORED_PICTURE_MAX_HEIGHT) {
        report_bad_parameter(printer, command,
                             "a whole, uncompressed Windows BMP file of 1, 4, 8, 24 or 32 bits "
                             "and up to 8192 by 2304 dots");
        report_spill(printer, command, 0);
    } else if (read_key(printer, command, params + 3, &key) &&
               require_memory(printer,
                              bmp_draw(&bmp, params[5] == MULTI_TONE, &printer->images.scaled))) {
        store_graphics(printer, command, params[1] == DEFINE_DOWNLOAD, key,
                       &printer->images.scaled);
    }
}

static bool is_plain_in_a_shell(uint8_t byte)
{
    return is_ascii_digit(byte) || is_ascii_letter(byte);
}

/* As the value of --key, in a form that any shell passes on unchanged. */
static Phrase key_as_argument(const uint8_t *key)
{
    Phrase phrase = {{(char)key[0], (char)key[1]}};
    if (!is_plain_in_a_shell(key[0]) || !is_plain_in_a_shell(key[1])) {
        snprintf(phrase.text, sizeof phrase.text, "%d,%d", key[0], key[1]);
    }
    return phrase;
}

static void report_missing(Printer *printer, const GraphicsCall *call)
{
    const Phrase key = quoted(call->args, 2);
    if (call->function->downloads) {
        report(printer, DIAGNOSTIC_MISSING_IMAGE, span_of(call->command),
               "download graphics %s were left out, because none have that key\n"
               "Define them first, with function 83 of GS ( L.",
               key.text);
        return;
    }
    report(printer, DIAGNOSTIC_MISSING_IMAGE, span_of(call->command),
           "stored graphics %s were left out, because this printer's memory does not hold them\n"
           "Load a logo into the printer's memory with the key %s, and print with that memory.",
           key.text, key_as_argument(call->args).text);
}

static void print_by_key(Printer *printer, const GraphicsCall *call)
{
    uint16_t key = 0;
    Scale scale;
    if (!read_key(printer, call->command, call->args, &key) ||
        !read_scale(printer, call, call->args + 2, &scale) ||
        !require_line_is_empty(printer, call)) {
        return;
    }
    const PlatenRecord *record =
        platen_memory_find(memory_of(printer, call), PLATEN_RECORD_GRAPHIC, key);
    if (record == NULL) {
        report_missing(printer, call);
        return;
    }
    const Picture picture =
        picture_of_record(record, scale, call->function->downloads ? "downloaded" : "stored");
    picture_print(printer, &picture, span_of(call->command));
}

static void delete_by_key(Printer *printer, const GraphicsCall *call)
{
    uint16_t key = 0;
    if (read_key(printer, call->command, call->args, &key)) {
        platen_memory_remove(memory_of(printer, call), PLATEN_RECORD_GRAPHIC, key);
    }
}

static void delete_all(Printer *printer, const GraphicsCall *call)
{
    if (memcmp(call->args, "CLR", 3) != 0) {
        report_bad_parameter(printer, call->command, "\"CLR\" after this function");
        return;
    }
    nv_memory_remove_all(memory_of(printer, call), PLATEN_RECORD_GRAPHIC);
}

static void send_keys(Printer *printer, const GraphicsCall *call)
{
    if (memcmp(call->args, "KC", 2) != 0) {
        report_bad_parameter(printer, call->command, "\"KC\" after this function");
        return;
    }
    send_key_list(printer, call->function->downloads ? REPLY_DOWNLOAD_KEYS : REPLY_NV_KEYS,
                  memory_of(printer, call), PLATEN_RECORD_GRAPHIC);
}

static void send_capacity(Printer *printer, const GraphicsCall *call)
{
    (void)call;
    send_reply_text(printer, REPLY_HEADER "%d", REPLY_NV_CAPACITY,
                    printer->profile->memory.image_bytes);
}

static void send_free_space(Printer *printer, const GraphicsCall *call)
{
    const PlatenMemory *memory = memory_of(printer, call);
    charge_work(printer, memory->count / 8);
    send_reply_text(printer, REPLY_HEADER "%zu",
                    call->function->downloads ? REPLY_DOWNLOAD_SPACE_FREE : REPLY_NV_SPACE_FREE,
                    picture_free_bytes(printer, memory));
}

static const Function functions[] = {
    {48, 0, send_capacity},
    {49, 2, NULL}, /* The reference density: a dot stays a dot. */
    {50, 0, print_buffered},
    {51, 0, send_free_space},
    {52, 0, send_free_space, .downloads = true},
    {64, 2, send_keys},
    {65, 3, delete_all},
    {66, 2, delete_by_key},
    {67, HEADER_BYTES, define_graphics},
    {68, HEADER_BYTES, define_graphics, .by_column = true},
    {69, 4, print_by_key},
    {80, 2, send_keys, .downloads = true},
    {81, 3, delete_all, .downloads = true},
    {82, 2, delete_by_key, .downloads = true},
    {83, HEADER_BYTES, define_graphics, .downloads = true},
    {84, HEADER_BYTES, define_graphics, .downloads = true, .by_column = true},
    {85, 4, print_by_key, .downloads = true},
    {112, HEADER_BYTES, buffer_graphics},
    {113, HEADER_BYTES, buffer_graphics, .by_column = true},
};

static void run_function(Printer *printer, const Command *command)
{
    const Body body = body_of(command);
    for (size_t index = 0; body.length >= 2 && index < ARRAY_LENGTH(functions); index++) {
        const Function *function = &functions[index];
        const GraphicsCall call = {command, function, body.bytes + 2, body.length - 2};
        if (body.bytes[0] == 48 && small_number(function->number) == small_number(body.bytes[1]) &&
            call.length >= function->arg_bytes) {
            if (function->run != NULL) {
                function->run(printer, &call);
            }
            return;
        }
    }
    report_bad_parameter(printer, command,
                         "48, a function (48 to 52, 64 to 69, 80 to 85, 112 or 113) and all of "
                         "that function's values");
}

static size_t long_length(const Printer *printer, const uint8_t *params, size_t available)
{
    (void)printer;
    (void)available;
    return 4 + min_size(read_low_first(params, 4), SIZE_MAX / 2);
}

static const CommandForm graphics_forms[] = {
    {{48, 2}, "print the buffered image", TOUCHES_PAPER},
    {{48, 50}, "print the buffered image", TOUCHES_PAPER},
    {{48, 65}, "delete all NV images"},
    {{48, 66}, "delete NV image %b %b"},
    {{48, 67}, "define NV image %_%b %b, %_%w x %w dots"},
    {{48, 68}, "define NV image %_%b %b, %_%w x %w dots"},
    {{48, 69}, "print NV image %b %b, scaled %b x %b", TOUCHES_PAPER},
    {{48, 83}, "define download image %_%b %b, %_%w x %w dots"},
    {{48, 84}, "define download image %_%b %b, %_%w x %w dots"},
    {{48, 85}, "print download image %b %b, scaled %b x %b", TOUCHES_PAPER},
    {{48, 112}, "buffer a raster image, scaled %_%b x %b, %_%w x %w dots"},
    {{48, 113}, "buffer a column image, scaled %_%b x %b, %_%w x %w dots"},
    {{48, 0}, "send the NV capacity", ONLY_ASKS},
    {{48, 48}, "send the NV capacity", ONLY_ASKS},
    {{48, 3}, "send the free NV space", ONLY_ASKS},
    {{48, 51}, "send the free NV space", ONLY_ASKS},
    {{48, 4}, "send the free download space", ONLY_ASKS},
    {{48, 52}, "send the free download space", ONLY_ASKS},
    {{48, 64}, "send the NV keys", ONLY_ASKS},
    {{48, 80}, "send the download keys", ONLY_ASKS},
    {{0}},
};

static const CommandForm bmp_forms[] = {
    {{48, DEFINE_NV}, "NV image %_%b %b"},
    {{48, DEFINE_DOWNLOAD}, "download image %_%b %b"},
    {{0}},
};

static const CommandSpec rows[] = {
    {"GS ( L", PREFIX(GS, '(', 'L'), "w", "Define and print graphics", run_function, counted_length,
     .role = ROLE_GRAPHICS, .forms = graphics_forms},
    {"GS 8 L", PREFIX(GS, '8', 'L'), "d", "Define and print large graphics", run_function,
     long_length, .role = ROLE_GRAPHICS, .forms = graphics_forms},
    {"GS D", PREFIX(GS, 'D'), "bbbbbbb", "Define graphics from a BMP file", define_from_bmp,
     bmp_length, .forms = bmp_forms},
};

const CommandFamily graphics_commands = COMMAND_FAMILY("Graphics", rows);
