#ifndef PLATEN_FORMATS_GOLDEN_GOLDEN_H
#define PLATEN_FORMATS_GOLDEN_GOLDEN_H

#include "base/buffer.h"
#include "emulator/paper/receipt.h"
#include "formats/output/format.h"

/* A golden is a plain one-bit PNG whose "plAt" chunk holds a record of what was printed. */

/* False for a PNG without the chunk, which gives dots and nothing else: not even a sheet. */
static inline bool golden_has_record(const PlatenReceipt *receipt)
{
    return receipt->sheet_count > 0;
}

/* False for format 1, which has no fonts, encoders, settings of symbols or changes to a profile. */
static inline bool golden_knows_origin(const PlatenReceipt *receipt)
{
    return receipt->font_fingerprint != 0;
}

/* The content of a golden's chunk. docs/golden-tests.md gives its layout. */

bool record_write(const PlatenReceipt *receipt, bool with_findings, Buffer *record,
                  PlatenError *error);
/* Fills the profile, sheets, events and items of a receipt that has none. Free the receipt also
 * after a failure. Places are in a safe range, but may lie outside the picture: an editor can crop
 * that and keep the chunk. */
bool record_read(const uint8_t *bytes, size_t length, PlatenReceipt *receipt, PlatenError *error);

#endif
