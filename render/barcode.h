#ifndef PLATEN_RENDER_BARCODE_H
#define PLATEN_RENDER_BARCODE_H

#include "render/bars.h"
#include "render/symbology.h"

enum {
    BARCODE_MAX_LENGTH = 255
};

/* Replaces `bars` with a barcode of one row. The caller has checked the data, which is:
 *
 *   UPC-A, EAN-13, EAN-8     all 12, 13 or 8 digits; the check digit may be wrong
 *   UPC-E                    0, six digits, and a check digit that may be wrong
 *   Code 39                  the characters between the asterisks
 *   ITF                      an even number of digits
 *   Codabar                  start, characters and stop, in upper case
 *   Code 93, Code 128 auto   the bytes
 *   Code 128                 symbol values from the start character on, with no check character
 *   GS1-128                  ASCII, GS1_FNC1 and GS1_FNC3, without the opening FNC1
 *   DataBar Expanded         ASCII and GS1_FNC1
 *   other DataBars           13 digits */
EncodeStatus barcode_encode(Bars *bars, Symbology symbology, const uint8_t *data, size_t length);

#endif
