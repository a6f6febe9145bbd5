#include "emulator/commands/barcode_data.h"

#include <string.h>

#include "emulator/commands/barcode_reading.h"
#include "render/barcode.h"

enum {
    BLACK_SQUARE = 0x25A0,
    WHITE_SQUARE = 0x25A1,
};

/* ---- Numbers */

static void forget(BarcodeData *data)
{
    data->encoded_length = data->scanned_length = data->readable_length = 0;
}

static void keep_all(BarcodeData *data, const uint8_t *bytes, size_t length)
{
    for (size_t index = 0; index < length; index++) {
        keep(data, bytes[index]);
    }
}

static BarcodeFault take_digit(BarcodeData *data, uint8_t byte)
{
    return is_digit(byte) ? keep(data, byte) : BARCODE_FAULT_CHARACTER;
}

static BarcodeFault finish_ean(BarcodeData *data)
{
    const size_t full = barcode_full_length(data->symbology);
    data->right_check = gs1_check_digit(data->encoded, full - 1);
    if (data->count < full) {
        keep(data, data->right_check);
    }
    data->sent_check = data->encoded[full - 1];
    return BARCODE_FAULT_NONE;
}

static BarcodeFault finish_upc_e(BarcodeData *data)
{
    uint8_t digits[8] = {'0'};
    uint8_t number[11];
    if (data->count > 6 && data->encoded[0] != '0') {
        return BARCODE_FAULT_FIRST_DIGIT;
    }
    if (data->count <= 8) {
        memcpy(digits + 1, data->encoded + (data->count > 6), 6);
    } else if (!upc_e_compress(data->encoded, digits + 1)) {
        return BARCODE_FAULT_TOO_FEW_ZEROS;
    }
    upc_e_expand(digits + 1, number);
    data->right_check = gs1_check_digit(number, sizeof number);
    data->sent_check = data->count == 8 || data->count == 12 ? data->last_byte : data->right_check;
    digits[7] = data->sent_check;
    forget(data);
    keep_all(data, digits, sizeof digits);
    return BARCODE_FAULT_NONE;
}

static BarcodeFault finish_itf(BarcodeData *data)
{
    data->encoded_length = data->scanned_length = data->readable_length = data->count / 2 * 2;
    return BARCODE_FAULT_NONE;
}

/* The symbol holds 13 digits, and implies the identifier before them and the check digit. */
static BarcodeFault finish_databar(BarcodeData *data)
{
    uint8_t digits[GTIN_DIGITS];
    memcpy(digits, data->encoded, GTIN_DIGITS - 1);
    if (data->symbology == SYMBOLOGY_DATABAR_LIMITED && digits[0] > '1') {
        return BARCODE_FAULT_FIRST_DIGIT;
    }
    digits[GTIN_DIGITS - 1] = gs1_check_digit(digits, GTIN_DIGITS - 1);
    forget(data);
    for (const char *character = "(01)"; *character != '\0'; character++) {
        show(data, *character);
    }
    scan(data, '0');
    scan(data, '1');
    keep_all(data, digits, GTIN_DIGITS);
    data->encoded_length--;
    return BARCODE_FAULT_NONE;
}

/* ---- Code 39, Codabar and Code 93 */

static BarcodeFault take_code39(BarcodeData *data, uint8_t byte)
{
    if (data->count == 0) {
        show(data, '*');
    }
    if (byte == '*' && data->profile->barcodes.code39_stars) {
        data->ended = data->count > 0;
        return BARCODE_FAULT_NONE;
    }
    return is_digit(byte) || is_upper(byte) || is_one_of(byte, " $%+-./") ? keep(data, byte)
                                                                          : BARCODE_FAULT_CHARACTER;
}

static BarcodeFault finish_code39(BarcodeData *data)
{
    show(data, '*');
    return BARCODE_FAULT_NONE;
}

static bool codabar_has_stopped(const BarcodeData *data)
{
    return data->encoded_length > 1 && is_upper(data->encoded[data->encoded_length - 1]);
}

static BarcodeFault take_codabar(BarcodeData *data, uint8_t byte)
{
    if (codabar_has_stopped(data)) {
        return BARCODE_FAULT_EARLY_STOP;
    }
    if (is_one_of(byte, data->profile->barcodes.codabar_lower_case ? "ABCDabcd" : "ABCD")) {
        keep(data, is_upper(byte) ? byte : (uint8_t)(byte - 'a' + 'A'));
        data->readable[data->readable_length - 1] = byte;
        return BARCODE_FAULT_NONE;
    }
    if (data->count == 0) {
        return BARCODE_FAULT_NO_START;
    }
    return is_digit(byte) || is_one_of(byte, "$+-./:") ? keep(data, byte) : BARCODE_FAULT_CHARACTER;
}

static BarcodeFault finish_codabar(BarcodeData *data)
{
    return codabar_has_stopped(data) ? BARCODE_FAULT_NONE : BARCODE_FAULT_NO_STOP;
}

static BarcodeFault take_code93(BarcodeData *data, uint8_t byte)
{
    if (byte > DEL) {
        return BARCODE_FAULT_CHARACTER;
    }
    if (data->count == 0) {
        show(data, WHITE_SQUARE);
    }
    if (byte >= ' ' && byte < DEL) {
        return keep(data, byte);
    }
    encode(data, byte);
    scan(data, byte);
    show(data, BLACK_SQUARE);
    show(data, byte == 0 ? 'U' : byte == DEL ? 'T' : 'A' + (byte - 1) % 26);
    return BARCODE_FAULT_NONE;
}

static BarcodeFault finish_code93(BarcodeData *data)
{
    show(data, WHITE_SQUARE);
    return BARCODE_FAULT_NONE;
}

/* ---- The symbologies */

typedef BarcodeFault Take(BarcodeData *data, uint8_t byte);

typedef struct Rules {
    size_t least, most;
    Take *take;
    BarcodeFault (*finish)(BarcodeData *data); /* May be NULL. */
    Take *take_escape;                         /* For the byte after a brace. May be NULL. */
} Rules;

static const Rules rules[] = {
    [SYMBOLOGY_UPC_A] = {11, 12, take_digit, finish_ean},
    [SYMBOLOGY_UPC_E] = {11, 12, take_digit, finish_upc_e},
    [SYMBOLOGY_EAN_13] = {12, 13, take_digit, finish_ean},
    [SYMBOLOGY_EAN_8] = {7, 8, take_digit, finish_ean},
    [SYMBOLOGY_CODE_39] = {1, BARCODE_MAX_LENGTH, take_code39, finish_code39},
    [SYMBOLOGY_ITF] = {2, BARCODE_MAX_LENGTH, take_digit, finish_itf},
    [SYMBOLOGY_CODABAR] = {1, BARCODE_MAX_LENGTH, take_codabar, finish_codabar},
    [SYMBOLOGY_CODE_93] = {1, BARCODE_MAX_LENGTH, take_code93, finish_code93},
    [SYMBOLOGY_CODE_128] = {2, BARCODE_MAX_LENGTH, take_code128, NULL, take_code128_escape},
    [SYMBOLOGY_GS1_128] = {2, BARCODE_MAX_LENGTH, take_gs1_128, finish_gs1, take_gs1_escape},
    [SYMBOLOGY_DATABAR] = {13, 13, take_digit, finish_databar},
    [SYMBOLOGY_DATABAR_TRUNCATED] = {13, 13, take_digit, finish_databar},
    [SYMBOLOGY_DATABAR_LIMITED] = {13, 13, take_digit, finish_databar},
    [SYMBOLOGY_DATABAR_EXPANDED] = {2, BARCODE_MAX_LENGTH, take_expanded, finish_gs1,
                                    take_gs1_escape},
    [SYMBOLOGY_CODE_128_AUTO] = {1, BARCODE_MAX_LENGTH, keep},
    [SYMBOLOGY_DATABAR_STACKED] = {13, 13, take_digit, finish_databar},
    [SYMBOLOGY_DATABAR_STACKED_OMNI] = {13, 13, take_digit, finish_databar},
    [SYMBOLOGY_DATABAR_EXPANDED_STACKED] = {2, BARCODE_MAX_LENGTH, take_expanded, finish_gs1,
                                            take_gs1_escape},
    [SYMBOLOGY_COMPOSITE] = {2, BARCODE_DATA_SIZE, take_expanded, NULL, take_gs1_escape},
};

bool barcode_length_allowed(const PlatenProfile *profile, Symbology symbology, size_t length)
{
    if (symbology == SYMBOLOGY_UPC_E && length >= 6 && length <= 8) {
        return profile->barcodes.short_upc_e;
    }
    return length >= rules[symbology].least && length <= rules[symbology].most;
}

size_t barcode_full_length(Symbology symbology)
{
    return symbology <= SYMBOLOGY_EAN_8 ? rules[symbology].most : 0;
}

void barcode_data_start(BarcodeData *data, const PlatenProfile *profile, Symbology symbology)
{
    memset(data, 0, offsetof(BarcodeData, encoded)); /* The large arrays need no clearing. */
    data->profile = profile;
    data->symbology = symbology;
}

void barcode_data_take(BarcodeData *data, const uint8_t *bytes, size_t length)
{
    const Rules *rule = &rules[data->symbology];
    for (size_t index = 0; index < length && !data->ended; index++) {
        const uint8_t byte = bytes[index];
        if (data->count == rule->most) {
            data->fault = BARCODE_FAULT_LENGTH;
        } else if (data->in_escape) {
            data->in_escape = false;
            data->fault = rule->take_escape(data, byte);
        } else if (byte == '{' && rule->take_escape != NULL) {
            data->in_escape = true;
        } else {
            data->fault = rule->take(data, byte);
        }
        data->count++;
        data->last_byte = byte;
        data->ended |= data->fault != BARCODE_FAULT_NONE;
    }
}

bool barcode_data_finish(BarcodeData *data)
{
    const Rules *rule = &rules[data->symbology];
    if (data->fault != BARCODE_FAULT_NONE) {
        return false;
    }
    if (!barcode_length_allowed(data->profile, data->symbology, data->count)) {
        data->fault = BARCODE_FAULT_LENGTH;
    } else if (data->in_escape || data->shifted) {
        data->fault = BARCODE_FAULT_UNFINISHED_ESCAPE;
    } else if (rule->finish != NULL) {
        data->fault = rule->finish(data);
    }
    return data->fault == BARCODE_FAULT_NONE;
}

bool barcode_data_read(BarcodeData *data, const PlatenProfile *profile, Symbology symbology,
                       const uint8_t *bytes, size_t length)
{
    barcode_data_start(data, profile, symbology);
    barcode_data_take(data, bytes, length);
    return barcode_data_finish(data);
}
