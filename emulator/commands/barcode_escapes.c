/* Reads the symbologies whose data has escapes, which open with a brace. */
#include "emulator/commands/barcode_reading.h"

enum {
    IDENTIFIER_DIGITS = 2
};

/* ---- Code 128 */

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
        data->ascii_pair_count += is_digit(byte);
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
           (data->encoded_length == 2 && (data->pair_count == 1 || is_letter(data->scanned[0])));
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

BarcodeFault take_code128_escape(BarcodeData *data, uint8_t byte)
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

BarcodeFault take_code128(BarcodeData *data, uint8_t byte)
{
    return data->count == 0 ? BARCODE_FAULT_NO_START : take_code128_character(data, byte);
}

/* ---- GS1-128 and DataBar Expanded */

BarcodeFault take_gs1_escape(BarcodeData *data, uint8_t byte)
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
    while (start > data->field_start && is_digit(data->encoded[start - 1])) {
        start--;
    }
    start += data->field_start == 0 ? IDENTIFIER_DIGITS : 0;
    return start < data->encoded_length
               ? keep(data, gs1_check_digit(data->encoded + start, data->encoded_length - start))
               : BARCODE_FAULT_NOTHING_TO_CHECK;
}

BarcodeFault take_gs1_128(BarcodeData *data, uint8_t byte)
{
    if (byte == '*') {
        return take_check_mark(data);
    }
    if (!is_one_of(byte, "() ")) {
        return byte <= DEL ? keep(data, byte) : BARCODE_FAULT_CHARACTER;
    }
    show(data, byte);
    const bool in_field =
        data->encoded_length > 0 && is_digit(data->encoded[data->encoded_length - 1]);
    if (byte == '(') {
        data->field_start = 0;
    } else if (data->field_start == 0 && in_field) {
        data->field_start = data->encoded_length;
    }
    return BARCODE_FAULT_NONE;
}

BarcodeFault take_expanded(BarcodeData *data, uint8_t byte)
{
    if (byte == '(' || byte == ')') {
        show(data, byte);
        return BARCODE_FAULT_NONE;
    }
    return is_digit(byte) || is_letter(byte) || is_one_of(byte, " !\"%&'*+,-./:;<=>?_")
               ? keep(data, byte)
               : BARCODE_FAULT_CHARACTER;
}

/* Data that opens with identifier 01 goes on with an item number and its check digit. */
BarcodeFault finish_gs1(BarcodeData *data)
{
    const size_t check = IDENTIFIER_DIGITS + GTIN_DIGITS - 1;
    if (leading_digits(data->encoded, data->encoded_length) > check &&
        memcmp(data->encoded, "01", IDENTIFIER_DIGITS) == 0) {
        data->sent_check = data->encoded[check];
        data->right_check = gs1_check_digit(data->encoded + IDENTIFIER_DIGITS, GTIN_DIGITS - 1);
        if (data->symbology != SYMBOLOGY_GS1_128) { /* DataBar leaves it for the scanner to add. */
            data->scanned[check] = data->right_check;
        }
    }
    return data->scanned_length > 0 ? BARCODE_FAULT_NONE : BARCODE_FAULT_LENGTH;
}
