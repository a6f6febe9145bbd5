#ifndef PLATEN_GOLDEN_GOLDEN_H
#define PLATEN_GOLDEN_GOLDEN_H

#include "emulator/receipt.h"
#include "output/format.h"

/* A golden is a plain one-bit PNG whose "plAt" chunk holds a record of what was printed. */

/* The same paper gives the same bytes, whichever commands printed it. */
bool golden_encode(const PlatenReceipt *receipt, Sink sink, PlatenError *error);

/* Reads a golden, or any other PNG, for the caller to free. The receipt has no offsets, replies,
 * beeps or diagnostics. An error names the cause and leaves the file's name to the caller. */
PlatenReceipt *golden_decode(const uint8_t *bytes, size_t length, PlatenError *error);
/* The same from a file, which an error names. */
PlatenReceipt *golden_read(const char *path, PlatenError *error);

/* False for a PNG without the chunk, which gives dots and nothing else: not even a sheet. */
static inline bool golden_has_record(const PlatenReceipt *receipt)
{
    return receipt->sheet_count > 0;
}

/* Whether the bytes are what Git LFS leaves in place of a file that it has not fetched. */
bool golden_is_lfs_pointer(const uint8_t *bytes, size_t length);

#endif
