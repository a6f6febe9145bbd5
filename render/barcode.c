/* zint draws every pattern. It refuses what a printer takes (a wrong check digit, the sender's
 * Code 128 sets, 255 characters), so such barcodes are put together from parts of others. */
#include "render/barcode.h"

#include <string.h>

#include "base/numbers.h"
#include "render/code128.h"
#include "render/gs1.h"
#include "render/zint_modules.h"

enum {
    EAN_GUARD_ELEMENTS = 3,
    EAN_DIGIT_ELEMENTS = 4,
    CODE128_ELEMENTS = 6,
    CODE128_STOP_ELEMENTS = 7,
    CODE128_MAX_VALUES = 2 * BARCODE_MAX_LENGTH + 3,
    /* Even, and within zint's limit for each symbology that goes in pieces. */
    PIECE_LENGTH = 56,
};

/* Takes the first row, and frees the modules. */
static EncodeStatus take_row(Bars *bars, Bitmap *modules, EncodeStatus status)
{
    bars->count = 1;
    bars->widths[0] = 0;
    bars->two_widths = false;
    for (int x = 0; status == ENCODE_OK && x < modules->width; x++) {
        if (bitmap_dot(modules, x, 0) != (bars->count % 2 == 1)) {
            bars->widths[bars->count++] = 0;
        }
        bars->widths[bars->count - 1]++;
    }
    bitmap_free(modules);
    return status;
}

static EncodeStatus encode_whole(Bars *bars, int symbology, const uint8_t *data, size_t length)
{
    Bitmap modules = {0};
    const ZintRequest request = {.symbology = symbology};
    return take_row(bars, &modules, encode_with_zint(&modules, &request, data, length));
}

static void append(Bars *bars, const uint8_t *widths, size_t count)
{
    memcpy(bars->widths + bars->count, widths, count);
    bars->count += count;
}

static EncodeStatus encode_ean(Bars *bars, int symbology, const uint8_t *digits, size_t count)
{
    const uint8_t check = digits[count - 1];
    EncodeStatus status = encode_whole(bars, symbology, digits, count - 1);
    if (status != ENCODE_OK || check == ean_check_digit(digits, count - 1)) {
        return status;
    }
    /* A digit has the same widths in both halves, so an EAN-8 that opens with it lends them. */
    const uint8_t lender_digits[] = {check, '0', '0', '0', '0', '0', '0'};
    Bars lender;
    status = encode_whole(&lender, BARCODE_EANX, lender_digits, sizeof lender_digits);
    if (status == ENCODE_OK) {
        memcpy(bars->widths + bars->count - EAN_GUARD_ELEMENTS - EAN_DIGIT_ELEMENTS,
               lender.widths + EAN_GUARD_ELEMENTS, EAN_DIGIT_ELEMENTS);
    }
    return status;
}

/* UPC-E is the left half of a UPC-A, with three digits mirrored as the check digit says. */
static EncodeStatus encode_upc_e(Bars *bars, const uint8_t digits[8])
{
    static const uint8_t mirrored[] = {0x38, 0x34, 0x32, 0x31, 0x2C, 0x26, 0x23, 0x2A, 0x29, 0x25};
    static const uint8_t end_guard[] = {1, 1, 1, 1, 1, 1};
    uint8_t number[11];
    memset(number, '0', sizeof number);
    memcpy(number, digits + 1, 6);
    Bars whole;
    const EncodeStatus status = encode_whole(&whole, BARCODE_UPCA, number, sizeof number);
    if (status != ENCODE_OK) {
        return status;
    }
    append(bars, whole.widths, EAN_GUARD_ELEMENTS);
    for (int place = 0; place < 6; place++) {
        const uint8_t *widths = whole.widths + bars->count;
        const uint8_t mirror[] = {widths[3], widths[2], widths[1], widths[0]};
        append(bars, mirrored[digits[7] - '0'] & 0x20 >> place ? mirror : widths,
               EAN_DIGIT_ELEMENTS);
    }
    append(bars, end_guard, sizeof end_guard);
    return ENCODE_OK;
}

/* A symbology in which a character's pattern does not depend on its place. */
typedef struct Framing {
    int symbology;
    size_t start_elements, elements_per_byte, stop_elements;
    uint8_t start, stop; /* The bytes that zint wants around the data, or 0. */
} Framing;

static EncodeStatus encode_piece(Bars *piece, Framing framing, const uint8_t *data, size_t length)
{
    uint8_t framed[PIECE_LENGTH + 2] = {framing.start, '0'};
    memcpy(framed + 1, data, length);
    length = max_size(length, 1); /* A spare 0 lets an empty barcode have its start and stop. */
    framed[length + 1] = framing.stop;
    return framing.start != 0 ? encode_whole(piece, framing.symbology, framed, length + 2)
                              : encode_whole(piece, framing.symbology, framed + 1, length);
}

static EncodeStatus encode_in_pieces(Bars *bars, Framing framing, const uint8_t *data,
                                     size_t length)
{
    Bars piece;
    size_t done = 0;
    do {
        const size_t count = min_size(length - done, PIECE_LENGTH);
        const EncodeStatus status = encode_piece(&piece, framing, data + done, count);
        if (status != ENCODE_OK) {
            return status;
        }
        append(bars, piece.widths, done == 0 ? framing.start_elements : 0);
        append(bars, piece.widths + framing.start_elements, count * framing.elements_per_byte);
        done += count;
    } while (done < length);
    /* zint ends Codabar with a space, which is no part of the symbol. */
    const size_t end = piece.count - (piece.count % 2 == 0);
    append(bars, piece.widths + end - framing.stop_elements, framing.stop_elements);
    return ENCODE_OK;
}

static EncodeStatus encode_two_widths(Bars *bars, Framing framing, const uint8_t *data,
                                      size_t length)
{
    bars->two_widths = true;
    return encode_in_pieces(bars, framing, data, length);
}

/* Values from 100 up are no pair of digits, so each is cut from a barcode that is known to hold
 * it: 100 to 102 as the check character, 103 to 105 as the start. */
static EncodeStatus borrow_code128_pattern(uint8_t *widths, uint8_t value)
{
    static const struct {
        char text[5];
        uint8_t place;
    } lenders[] = {{"98", 2}, {"99", 2}, {"0050", 3}, {"\t", 0}, {"a", 0}, {"00", 0}};
    const char *text = lenders[value - 100].text;
    Bars lender;
    const EncodeStatus status =
        encode_whole(&lender, BARCODE_CODE128, (const uint8_t *)text, strlen(text));
    if (status == ENCODE_OK) {
        memcpy(widths, lender.widths + lenders[value - 100].place * CODE128_ELEMENTS,
               CODE128_ELEMENTS);
    }
    return status;
}

/* `values` has room for the check character. zint is given every value as a pair of digits. */
static EncodeStatus encode_code128_values(Bars *bars, uint8_t *values, size_t count)
{
    values[count] = code128_check_value(values, count);
    count++;
    uint8_t pairs[2 * CODE128_MAX_VALUES];
    for (size_t index = 1; index < count; index++) {
        pairs[2 * index - 2] = (uint8_t)('0' + values[index] / 10 % 10);
        pairs[2 * index - 1] = (uint8_t)('0' + values[index] % 10);
    }
    const Framing framing = {BARCODE_CODE128, CODE128_ELEMENTS, CODE128_ELEMENTS / 2,
                             CODE128_STOP_ELEMENTS};
    EncodeStatus status = encode_in_pieces(bars, framing, pairs, 2 * (count - 1));
    for (size_t index = 0; index < count && status == ENCODE_OK; index++) {
        if (values[index] >= 100) {
            status = borrow_code128_pattern(bars->widths + index * CODE128_ELEMENTS, values[index]);
        }
    }
    return status;
}

static EncodeStatus encode_code128(Bars *bars, const uint8_t *data, size_t length)
{
    uint8_t values[CODE128_MAX_VALUES];
    memcpy(values, data, length);
    return encode_code128_values(bars, values, length);
}

static EncodeStatus encode_gs1_128(Bars *bars, const uint8_t *data, size_t length)
{
    uint8_t values[CODE128_MAX_VALUES];
    return encode_code128_values(bars, values, code128_values_for_gs1(values, data, length));
}

static EncodeStatus encode_databar(Bars *bars, Symbology symbology, const uint8_t *data,
                                   size_t length)
{
    Bitmap modules = {0};
    const Gs1Linear linear = {.symbology = symbology, .data = data, .length = length};
    return take_row(bars, &modules, databar_encode(&modules, &linear));
}

EncodeStatus barcode_encode(Bars *bars, Symbology symbology, const uint8_t *data, size_t length)
{
    bars->count = 0;
    bars->two_widths = false;
    if (length > BARCODE_MAX_LENGTH) {
        return ENCODE_TOO_LONG;
    }
    switch (symbology) {
    case SYMBOLOGY_UPC_A:
        return encode_ean(bars, BARCODE_UPCA, data, length);
    case SYMBOLOGY_UPC_E:
        return encode_upc_e(bars, data);
    case SYMBOLOGY_EAN_13:
    case SYMBOLOGY_EAN_8:
        return encode_ean(bars, BARCODE_EANX, data, length);
    case SYMBOLOGY_CODE_39:
        return encode_two_widths(bars, (Framing){BARCODE_CODE39, 10, 10, 9}, data, length);
    case SYMBOLOGY_ITF:
        return encode_two_widths(bars, (Framing){BARCODE_C25INTER, 4, 5, 3}, data, length);
    case SYMBOLOGY_CODABAR:
        return encode_two_widths(bars,
                                 (Framing){BARCODE_CODABAR, 8, 8, 7, data[0], data[length - 1]},
                                 data + 1, length - 2);
    case SYMBOLOGY_CODE_93:
        return encode_whole(bars, BARCODE_CODE93, data, length);
    case SYMBOLOGY_CODE_128:
        return encode_code128(bars, data, length);
    case SYMBOLOGY_CODE_128_AUTO:
        return encode_whole(bars, BARCODE_CODE128, data, length);
    case SYMBOLOGY_GS1_128:
        return encode_gs1_128(bars, data, length);
    default:
        return encode_databar(bars, symbology, data, length);
    }
}
