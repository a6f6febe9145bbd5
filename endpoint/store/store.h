#ifndef PLATEN_ENDPOINT_STORE_STORE_H
#define PLATEN_ENDPOINT_STORE_STORE_H

#include "endpoint/store/ids.h"
#include "output/format.h"

/* Where receipts are kept. One thread may add and clear while any others read. */
typedef struct Store Store;

typedef enum Lookup {
    LOOKUP_FOUND,
    LOOKUP_MISSING,
    LOOKUP_FAILED, /* The error says why. */
} Lookup;

struct Store {
    /* Keeps a receipt whole and appends its summary. Gives its id, having taken the receipt over,
     * or else 0, having kept nothing. */
    ReceiptId (*add)(Store *store, PlatenReceipt *receipt, const Origin *origin, Buffer *summary,
                     PlatenError *error);
    /* Each receipt's id lies in it, but an id in it may have no receipt. */
    IdSpan (*span)(Store *store);
    /* These two append to the buffer. */
    Lookup (*summary)(Store *store, ReceiptId id, Buffer *summary, PlatenError *error);
    Lookup (*encode)(Store *store, ReceiptId id, const OutputFormat *format,
                     const OutputOptions *options, Buffer *content, PlatenError *error);
    bool (*clear)(Store *store, PlatenError *error);
    void (*close)(Store *store);
    IdGaps gaps; /* As they were on opening; later ones are no wider than files that exist. */
};

/* Past either bound the oldest receipts go, but never the newest. */
Store *memory_store_open(size_t max_count, size_t max_bytes, PlatenError *error);
/* Makes the folder if need be, locks it, and finishes or undoes what a killed server left. */
Store *folder_store_open(const char *path, PlatenError *error);

typedef struct Listing {
    ReceiptId after;  /* Only later receipts. */
    ReceiptId before; /* Only earlier ones; 0 is no bound. */
    size_t limit;
    bool newest_first;
    const char *search; /* Only those whose transcript holds this, in either case; may be NULL. */
} Listing;

typedef struct Page {
    Buffer summaries; /* With commas between them. */
    size_t count;
    bool more;
    ReceiptId last_seen; /* The newest receipt that there was to look at. */
} Page;

bool store_list(Store *store, const Listing *listing, Page *page, PlatenError *error);

/* For the stores themselves */

/* Whether the options ask for all sheets, as plain dots. */
bool store_is_plain(const OutputOptions *options);
/* As format->write, but a plain PNG also carries what `platen check` compares. */
bool store_encode_receipt(const PlatenReceipt *receipt, const OutputFormat *format,
                          const OutputOptions *options, Buffer *content, PlatenError *error);
/* About how much memory a receipt holds. */
size_t store_receipt_bytes(const PlatenReceipt *receipt);

#endif
