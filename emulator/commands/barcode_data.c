#include "emulator/commands/barcode_data.h"

#include <string.h>

#include "base/utf8.h"
#include "render/barcode.h"

enum {
    DEL = 127,
    GTIN_DIGITS = 14,
    IDENTIFIER_DIGITS = 2,
    BLACK_SQUARE = 0x25A0,
    WHITE_SQUARE = 0x25A1,
};

/* A byte of data is encoded in the bars, scanned from them and shown in the HRI, and not always
 * alike. */

static void encode(BarcodeData *data, int byte)
{
    data->encoded[data->encoded_length++] = (uint8_t)byte;
}

static void scan(BarcodeData *data, int byte)
{
    data->scanned[data->scanned_length++] = (uint8_t)byte;
}

static void show(BarcodeData *data, int character)
{
    const bool control = character < ' ' || (character >= DEL && character < 0xA0);
    data->hri[data->hri_length++] = (uint16_t)(control ? ' ' : character);
}

static BarcodeFault keep(BarcodeData *data, uint8_t byte)
{
    encode(data, byte);
    scan(data, byte);
    show(data, byte);
    return BARCODE_FAULT_NONE;
}

static bool is_one_of(uint8_t byte, const char *bytes)
{
    return byte != 0 && strchr(bytes, byte) != NULL;
}

static bool is_upper(uint8_t byte)
{
    return byte >= 'A' && byte <= 'Z';
}

/* ---- Numbers */

static void forget(BarcodeData *data)
{
    data->encoded_length = data->scanned_length = data->hri_length = 0;
}

static void keep_all(BarcodeData *data, const uint8_t *bytes, size_t length)
{
    for (size_t index = 0; index < length; index++) {
        keep(data, bytes[index]);
    }
}

static BarcodeFault take_digit(BarcodeData *data, uint8_t byte)
{
    return is_ascii_digit(byte) ? keep(data, byte) : BARCODE_FAULT_CHARACTER;
}

static BarcodeFault finish_ean(BarcodeData *data)
{
    const size_t full = barcode_full_length(data->symbology);
    data->right_check = ean_check_digit(data->encoded, full - 1);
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
    data->right_check = ean_check_digit(number, sizeof number);
    data->sent_check = data->count == 8 || data->count == 12 ? data->last_byte : data->right_check;
    digits[7] = data->sent_check;
    forget(data);
    keep_all(data, digits, sizeof digits);
    /* The HRI has neither the number system nor the check digit. */
    data->hri_length = 6;
    memmove(data->hri, data->hri + 1, data->hri_length * sizeof *data->hri);
    return BARCODE_FAULT_NONE;
}

static BarcodeFault finish_itf(BarcodeData *data)
{
    data->encoded_length = data->scanned_length = data->hri_length = data->count / 2 * 2;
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
    digits[GTIN_DIGITS - 1] = ean_check_digit(digits, GTIN_DIGITS - 1);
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
    return is_ascii_digit(byte) || is_upper(byte) || is_one_of(byte, " $%+-./")
               ? keep(data, byte)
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
        data->hri[data->hri_length - 1] = byte;
        return BARCODE_FAULT_NONE;
    }
    if (data->count == 0) {
        return BARCODE_FAULT_NO_START;
    }
    return is_ascii_digit(byte) || is_one_of(byte, "$+-./:") ? keep(data, byte)
                                                             : BARCODE_FAULT_CHARACTER;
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

/* ---- Code 128. Its escapes, and those of GS1 data, open with a brace. */

static BarcodeFault take_code128_character(BarcodeData *data, uint8_t byte)
{
    const Code128Set other = data->set == CODE128_SET_A ? CODE128_SET_B : CODE128_SET_A;
    const int value = code128_value(data->shifted ? other : data->set, byte);
    if (value == CODE128_NONE) {
        return BARCODE_FAULT_NOT_IN_SET;
    }
    encode(data, value);
    if (data->set == CODE128_SET_C) {
        scan(data, '0' + byte / 10);
        scan(data, '0' + byte % 10);
        show(data, '0' + byte / 10);
        show(data, '0' + byte % 10);
        data->pair_count++;
        data->ascii_pair_count += is_ascii_digit(byte);
    } else {
        scan(data, data->upper_once != data->upper_locked ? byte + 128 : byte);
        show(data, byte);
        data->shifted = data->upper_once = false;
    }
    return BARCODE_FAULT_NONE;
}

/* At the start, or after one letter or pair, FNC1 names the application and is not sent on. */
static bool fnc1_is_a_flag(const BarcodeData *data)
{
    return data->scanned_length == 0 ||
           (data->encoded_length == 2 &&
            (data->pair_count == 1 || is_ascii_letter(data->scanned[0])));
}

static BarcodeFault take_code128_function(BarcodeData *data, uint8_t byte)
{
    if (byte == '1') {
        if (!fnc1_is_a_flag(data)) {
            scan(data, GROUP_SEPARATOR);
        }
        encode(data, CODE128_FNC1);
    } else if (byte == '4') {
        data->upper_locked = data->upper_locked != data->upper_once;
        data->upper_once = !data->upper_once;
        encode(data, code128_change(data->set));
    } else {
        encode(data, byte == '2' ? CODE128_FNC2 : CODE128_FNC3);
    }
    show(data, ' ');
    return BARCODE_FAULT_NONE;
}

static BarcodeFault take_code128_escape(BarcodeData *data, uint8_t byte)
{
    const bool opening = data->encoded_length == 0;
    if (is_one_of(byte, "ABC") && !data->shifted && (opening || byte != 'A' + data->set)) {
        data->set = (Code128Set)(byte - 'A');
        encode(data, opening ? code128_start(data->set) : code128_change(data->set));
        return BARCODE_FAULT_NONE;
    }
    if (opening) {
        return BARCODE_FAULT_NO_START;
    }
    if (byte == '{') {
        return take_code128_character(data, byte);
    }
    if (data->shifted || !is_one_of(byte, data->set == CODE128_SET_C ? "1" : "1234S")) {
        return BARCODE_FAULT_ESCAPE;
    }
    if (byte != 'S') {
        return take_code128_function(data, byte);
    }
    data->shifted = true;
    encode(data, CODE128_SHIFT);
    return BARCODE_FAULT_NONE;
}

static BarcodeFault take_code128(BarcodeData *data, uint8_t byte)
{
    return data->count == 0 ? BARCODE_FAULT_NO_START : take_code128_character(data, byte);
}

/* ---- GS1-128 and DataBar Expanded */

static BarcodeFault take_gs1_escape(BarcodeData *data, uint8_t byte)
{
    const bool code128 = data->symbology == SYMBOLOGY_GS1_128;
    if (is_one_of(byte, code128 ? "()*{" : "()")) {
        return keep(data, byte);
    }
    if (!is_one_of(byte, code128 ? "13" : "1")) {
        return BARCODE_FAULT_ESCAPE;
    }
    encode(data, byte == '1' ? GS1_FNC1 : GS1_FNC3);
    if (byte == '1' && data->scanned_length > 0) {
        scan(data, GROUP_SEPARATOR);
    }
    if (code128) {
        show(data, ' ');
    }
    data->field_start = 0;
    return BARCODE_FAULT_NONE;
}

/* Guess: where nothing marks the end of the identifier, it has two digits. */
static BarcodeFault take_check_mark(BarcodeData *data)
{
    size_t start = data->encoded_length;
    while (start > data->field_start && is_ascii_digit(data->encoded[start - 1])) {
        start--;
    }
    start += data->field_start == 0 ? IDENTIFIER_DIGITS : 0;
    return start < data->encoded_length
               ? keep(data, ean_check_digit(data->encoded + start, data->encoded_length - start))
               : BARCODE_FAULT_NOTHING_TO_CHECK;
}

static BarcodeFault take_gs1_128(BarcodeData *data, uint8_t byte)
{
    if (byte == '*') {
        return take_check_mark(data);
    }
    if (!is_one_of(byte, "() ")) {
        return byte <= DEL ? keep(data, byte) : BARCODE_FAULT_CHARACTER;
    }
    show(data, byte);
    const bool in_field =
        data->encoded_length > 0 && is_ascii_digit(data->encoded[data->encoded_length - 1]);
    if (byte == '(') {
        data->field_start = 0;
    } else if (data->field_start == 0 && in_field) {
        data->field_start = data->encoded_length;
    }
    return BARCODE_FAULT_NONE;
}

static BarcodeFault take_expanded(BarcodeData *data, uint8_t byte)
{
    if (byte == '(' || byte == ')') {
        show(data, byte);
        return BARCODE_FAULT_NONE;
    }
    return is_ascii_digit(byte) || is_ascii_letter(byte) || is_one_of(byte, " !\"%&'*+,-./:;<=>?_")
               ? keep(data, byte)
               : BARCODE_FAULT_CHARACTER;
}

/* Data that opens with identifier 01 goes on with an item number and its check digit. */
static BarcodeFault finish_gs1(BarcodeData *data)
{
    const size_t check = IDENTIFIER_DIGITS + GTIN_DIGITS - 1;
    if (leading_digits(data->encoded, data->encoded_length) > check &&
        memcmp(data->encoded, "01", IDENTIFIER_DIGITS) == 0) {
        data->sent_check = data->encoded[check];
        data->right_check = ean_check_digit(data->encoded + IDENTIFIER_DIGITS, GTIN_DIGITS - 1);
        if (data->symbology != SYMBOLOGY_GS1_128) { /* DataBar leaves it for the scanner to add. */
            data->scanned[check] = data->right_check;
        }
    }
    return data->scanned_length > 0 ? BARCODE_FAULT_NONE : BARCODE_FAULT_LENGTH;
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
