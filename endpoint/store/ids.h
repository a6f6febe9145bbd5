#ifndef PLATEN_ENDPOINT_STORE_IDS_H
#define PLATEN_ENDPOINT_STORE_IDS_H

#include "endpoint/store/summary.h"

/* The ids from `first` to `last`. */
typedef struct IdSpan {
    ReceiptId first, last;
} IdSpan;

/* Runs of ids that no receipt has, in order. A walk skips them, so that its time depends on how
 * many receipts there are, and not on how far apart their numbers lie. */
typedef struct IdGaps {
    IdSpan *runs;
    size_t count;
} IdGaps;

/* Sorts the ids, and fills empty `gaps` with what lies between them. False when memory runs out. */
bool id_gaps_find(IdGaps *gaps, ReceiptId *ids, size_t count);
void id_gaps_free(IdGaps *gaps);

/* The nearest id that is in no gap. */
ReceiptId id_after(const IdGaps *gaps, ReceiptId id);
ReceiptId id_before(const IdGaps *gaps, ReceiptId id);

#endif
