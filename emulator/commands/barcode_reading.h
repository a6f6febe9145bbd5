#ifndef PLATEN_EMULATOR_COMMANDS_BARCODE_READING_H
#define PLATEN_EMULATOR_COMMANDS_BARCODE_READING_H

/* What the readers of the symbologies share. A byte of data is encoded in the bars, scanned from
 * them and shown in the readable line, and not always alike. */

#include <string.h>

#include "emulator/commands/barcode_data.h"

enum {
    DEL = 127,
    GTIN_DIGITS = 14,
};

static inline void encode(BarcodeData *data, int byte)
{
    data->encoded[data->encoded_length++] = (uint8_t)byte;
}

static inline void scan(BarcodeData *data, int byte)
{
    data->scanned[data->scanned_length++] = (uint8_t)byte;
}

static inline void show(BarcodeData *data, int character)
{
    const bool control = character < ' ' || (character >= DEL && character < 0xA0);
    data->readable[data->readable_length++] = (uint16_t)(control ? ' ' : character);
}

static inline BarcodeFault keep(BarcodeData *data, uint8_t byte)
{
    encode(data, byte);
    scan(data, byte);
    show(data, byte);
    return BARCODE_FAULT_NONE;
}

static inline bool is_one_of(uint8_t byte, const char *bytes)
{
    return byte != 0 && strchr(bytes, byte) != NULL;
}

static inline bool is_upper(uint8_t byte)
{
    return byte >= 'A' && byte <= 'Z';
}

static inline bool is_letter(uint8_t byte)
{
    return is_upper(byte) || (byte >= 'a' && byte <= 'z');
}

/* The readers in barcode_escapes.c. */
BarcodeFault take_code128(BarcodeData *data, uint8_t byte);
BarcodeFault take_code128_escape(BarcodeData *data, uint8_t byte);
BarcodeFault take_gs1_128(BarcodeData *data, uint8_t byte);
BarcodeFault take_expanded(BarcodeData *data, uint8_t byte);
BarcodeFault take_gs1_escape(BarcodeData *data, uint8_t byte);
BarcodeFault finish_gs1(BarcodeData *data);

#endif
