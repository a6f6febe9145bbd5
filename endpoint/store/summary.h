#ifndef PLATEN_ENDPOINT_SUMMARY_H
#define PLATEN_ENDPOINT_SUMMARY_H

#include "emulator/receipt.h"

/* Counts from 1, and is never used twice. 0 is no receipt. */
typedef uint64_t ReceiptId;

enum {
    SOURCE_SIZE = 96
};

/* Where and when a receipt was printed. */
typedef struct Origin {
    char source[SOURCE_SIZE]; /* Such as "tcp 127.0.0.1:40312" or "serial". */
    int64_t date_ms;
} Origin;

/* Appends what a list of receipts shows of one, as a JSON object on one line. */
void summary_append_json(Buffer *text, ReceiptId id, const Origin *origin,
                         const PlatenReceipt *receipt);
/* Appends size, events and diagnostics in words, for the log. */
void summary_append_words(Buffer *text, const PlatenReceipt *receipt);
/* Whether a receipt without paper still has an event or a diagnostic to tell of. */
bool summary_is_worth_telling(const PlatenReceipt *receipt);

#endif
