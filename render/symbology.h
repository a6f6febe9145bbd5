#ifndef PLATEN_RENDER_SYMBOLOGY_H
#define PLATEN_RENDER_SYMBOLOGY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The barcodes come first, in the order in which printers number them. */
typedef enum Symbology {
    SYMBOLOGY_UPC_A,
    SYMBOLOGY_UPC_E,
    SYMBOLOGY_EAN_13,
    SYMBOLOGY_EAN_8,
    SYMBOLOGY_CODE_39,
    SYMBOLOGY_ITF,
    SYMBOLOGY_CODABAR,
    SYMBOLOGY_CODE_93,
    SYMBOLOGY_CODE_128,
    SYMBOLOGY_GS1_128,
    SYMBOLOGY_DATABAR,
    SYMBOLOGY_DATABAR_TRUNCATED,
    SYMBOLOGY_DATABAR_LIMITED,
    SYMBOLOGY_DATABAR_EXPANDED,
    SYMBOLOGY_CODE_128_AUTO,
    SYMBOLOGY_DATABAR_STACKED,
    SYMBOLOGY_DATABAR_STACKED_OMNI,
    SYMBOLOGY_DATABAR_EXPANDED_STACKED,
    SYMBOLOGY_COMPOSITE,
    SYMBOLOGY_PDF417,
    SYMBOLOGY_QR,
    SYMBOLOGY_MICRO_QR,
    SYMBOLOGY_MAXICODE,
    SYMBOLOGY_AZTEC,
    SYMBOLOGY_DATA_MATRIX,
} Symbology;

typedef enum EncodeStatus {
    ENCODE_OK,
    ENCODE_BAD_DATA,
    ENCODE_TOO_LONG,
    ENCODE_OUT_OF_MEMORY,
} EncodeStatus;

enum {
    /* Stand for the function characters in GS1 data, which is otherwise ASCII. */
    GS1_FNC1 = 0x81,
    GS1_FNC3 = 0x83,
    /* What a scanner sends for FNC1, and what parts the fields of a MaxiCode. */
    GROUP_SEPARATOR = 0x1D,
};

/* Such as "EAN-13". */
const char *symbology_name(Symbology symbology);

/* What chooses its modules, such as "zint 2.11.1". */
typedef struct EncoderName {
    char text[32];
} EncoderName;

EncoderName symbology_encoder(Symbology symbology);

/* How many of the first bytes are digits. */
size_t leading_digits(const uint8_t *bytes, size_t length);
/* The digit that follows these in a UPC, an EAN or any other GS1 number. All are ASCII. */
uint8_t ean_check_digit(const uint8_t *digits, size_t count);
/* Between a UPC-A without its check digit and the six digits that UPC-E prints. Few numbers have
 * the zeros for that; the others give false. */
bool upc_e_compress(const uint8_t number[11], uint8_t six[6]);
void upc_e_expand(const uint8_t six[6], uint8_t number[11]);

#endif
