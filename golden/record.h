#ifndef PLATEN_GOLDEN_RECORD_H
#define PLATEN_GOLDEN_RECORD_H

#include "base/buffer.h"
#include "emulator/receipt.h"

/* The content of a golden's chunk. docs/golden-tests.md gives its layout. */

bool record_write(const PlatenReceipt *receipt, Buffer *record, PlatenError *error);
/* Fills the profile, sheets, events and items of a receipt that has none. Free the receipt also
 * after a failure. Places are in a safe range, but may lie outside the picture: an editor can crop
 * that and keep the chunk. */
bool record_read(const uint8_t *bytes, size_t length, PlatenReceipt *receipt, PlatenError *error);

#endif
