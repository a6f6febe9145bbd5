#include "render/symbols.h"

#include <string.h>

#include "render/zint_modules.h"

enum {
    MAX_LENGTH = 160,
    HEADER_LENGTH = 9,
    NUMBER_DIGITS = 3,
    END_OF_TRANSMISSION = 4,
    COLUMNS = 30,
    ROWS = 33,
};

/* In micrometres. Whole numbers give the same dots on every machine. They make the 180 by 167
 * dots that a TM-T88V reports, a little less than the standard's nominal size. */
enum {
    INCH = 25400,
    COLUMN_PITCH = 847,
    ROW_PITCH = 706,
    CELL_HEIGHT = 988,
    /* A dark hexagon is a little smaller than its cell. */
    HEXAGON_WIDTH = 750,
    HEXAGON_HEIGHT = 860,
    EYE_RADIUS = 3740,
    RING_WIDTH = 650,
};

typedef struct Message {
    char primary[16]; /* As zint takes it: the postal code, then three digits twice. */
    uint8_t secondary[MAX_LENGTH + 1];
    size_t secondary_length;
} Message;

typedef struct Cursor {
    const uint8_t *at, *end;
} Cursor;

/* Steps over a field and its separator, and returns the field's length. */
static size_t take_field(Cursor *cursor)
{
    const size_t left = (size_t)(cursor->end - cursor->at);
    const uint8_t *separator = memchr(cursor->at, GROUP_SEPARATOR, left);
    const size_t length = separator != NULL ? (size_t)(separator - cursor->at) : left;
    cursor->at += length + (separator != NULL);
    return length;
}

static bool take_number(Cursor *cursor, char digits[NUMBER_DIGITS])
{
    const uint8_t *field = cursor->at;
    const size_t length = take_field(cursor);
    if (length == 0 || length > NUMBER_DIGITS || leading_digits(field, length) < length) {
        return false;
    }
    memset(digits, '0', NUMBER_DIGITS);
    memcpy(digits + NUMBER_DIGITS - length, field, length);
    return true;
}

static bool is_postal_code(const uint8_t *code, size_t length, int mode)
{
    if (mode == 2) {
        return length >= 1 && length <= 9 && leading_digits(code, length) == length;
    }
    for (size_t index = 0; index < length; index++) {
        if (code[index] < ' ' || code[index] > 'Z') { /* zint knows the gaps in between. */
            return false;
        }
    }
    return length >= 1 && length <= 6;
}

static bool split_message(Message *message, int mode, const uint8_t *data, size_t length)
{
    const bool has_header = length >= HEADER_LENGTH && memcmp(data, "[)>\03601\035", 7) == 0 &&
                            leading_digits(data + 7, 2) == 2;
    const size_t header = has_header ? HEADER_LENGTH : 0;
    Cursor cursor = {data + header, data + length};
    const size_t postal = take_field(&cursor);
    if (!is_postal_code(data + header, postal, mode) ||
        !take_number(&cursor, message->primary + postal) ||
        !take_number(&cursor, message->primary + postal + NUMBER_DIGITS)) {
        return false;
    }
    const size_t rest = (size_t)(cursor.end - cursor.at);
    memcpy(message->primary, data + header, postal);
    memcpy(message->secondary, data, header);
    memcpy(message->secondary + header, cursor.at, rest);
    message->secondary_length = header + rest;
    if (message->secondary_length == 0) { /* zint cannot leave it empty. */
        message->secondary[message->secondary_length++] = END_OF_TRANSMISSION;
    }
    return true;
}

static int to_dots(int micrometres, int dpi)
{
    return (micrometres * dpi + INCH / 2) / INCH;
}

/* It stands on a corner. The outer quarters of its height taper. */
static bool draw_hexagon(Bitmap *hexagon, int dpi)
{
    const int width = to_dots(HEXAGON_WIDTH, dpi);
    const int height = to_dots(HEXAGON_HEIGHT, dpi);
    if (!bitmap_reset(hexagon, width, height)) {
        return false;
    }
    for (int y = 0; y < height; y++) {
        const int half_dots_from_tip = 2 * (2 * y < height ? y : height - 1 - y) + 1;
        const int taper = height - 2 * half_dots_from_tip;
        const int inset = taper > 0 ? (width * taper + height) / (2 * height) : 0;
        bitmap_fill(hexagon, (Rect){inset, y, width - 2 * inset, 1});
    }
    return true;
}

static int centre_x(int column, int row)
{
    return column * COLUMN_PITCH + (row % 2 == 0 ? COLUMN_PITCH / 2 : COLUMN_PITCH);
}

static int centre_y(int row)
{
    return row * ROW_PITCH + CELL_HEIGHT / 2;
}

/* Paints the dots whose middles lie in a disc about the corner that dot (x, y) has at top left. */
static void paint_disc(Bitmap *picture, int x, int y, int radius_half_dots,
                       void (*paint)(Bitmap *, Rect))
{
    int reach = radius_half_dots / 2 + 1;
    for (int row = 0; reach > 0; row++) {
        const int down = 2 * row + 1;
        while (reach > 0 && (2 * reach - 1) * (2 * reach - 1) + down * down >
                                radius_half_dots * radius_half_dots) {
            reach--;
        }
        paint(picture, (Rect){x - reach, y + row, 2 * reach, 1});
        paint(picture, (Rect){x - reach, y - row - 1, 2 * reach, 1});
    }
}

static void draw_bulls_eye(Bitmap *picture, int dpi)
{
    const int x = to_dots(centre_x(14, ROWS / 2), dpi);
    const int y = to_dots(centre_y(ROWS / 2), dpi);
    for (int edge = 0; edge < 6; edge++) {
        paint_disc(picture, x, y, to_dots(2 * (EYE_RADIUS - edge * RING_WIDTH), dpi),
                   edge % 2 == 0 ? bitmap_fill : bitmap_erase);
    }
}

static bool draw(Bitmap *picture, const Bitmap *modules, int dpi)
{
    Bitmap hexagon = {0};
    const bool drawn = draw_hexagon(&hexagon, dpi) &&
                       bitmap_reset(picture, to_dots(COLUMNS * COLUMN_PITCH, dpi),
                                    to_dots((ROWS - 1) * ROW_PITCH + CELL_HEIGHT, dpi));
    for (int row = 0; drawn && row < ROWS; row++) {
        const int y = to_dots(centre_y(row) - HEXAGON_HEIGHT / 2, dpi);
        for (int column = 0; column < COLUMNS; column++) {
            if (bitmap_dot(modules, column, row)) {
                bitmap_draw(picture, to_dots(centre_x(column, row) - HEXAGON_WIDTH / 2, dpi), y,
                            &hexagon, bitmap_bounds(&hexagon));
            }
        }
    }
    if (drawn) {
        draw_bulls_eye(picture, dpi);
    }
    bitmap_free(&hexagon);
    return drawn;
}

EncodeStatus maxicode_encode(Bitmap *picture, MaxiCodeOptions options, const uint8_t *data,
                             size_t length)
{
    if (length == 0 || length > MAX_LENGTH) {
        return length == 0 ? ENCODE_BAD_DATA : ENCODE_TOO_LONG;
    }
    Message message = {0};
    if (options.mode <= 3) {
        if (!split_message(&message, options.mode, data, length)) {
            return ENCODE_BAD_DATA;
        }
        data = message.secondary;
        length = message.secondary_length;
    }
    const ZintRequest request = {
        .symbology = BARCODE_MAXICODE, .option_1 = options.mode, .primary = message.primary};
    Bitmap modules = {0};
    EncodeStatus status = encode_with_zint(&modules, &request, data, length);
    if (status == ENCODE_OK && !draw(picture, &modules, options.dpi)) {
        status = ENCODE_OUT_OF_MEMORY;
    }
    bitmap_free(&modules);
    return status;
}
