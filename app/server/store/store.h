#ifndef PLATEN_APP_SERVER_STORE_STORE_H
#define PLATEN_APP_SERVER_STORE_STORE_H

#include "emulator/paper/receipt.h"
#include "formats/output/format.h"

/* Counts from 1, and is never used twice. 0 is no receipt. */
typedef uint64_t ReceiptId;

enum {
    SOURCE_SIZE = 96
};

typedef enum AttachmentKind {
    ATTACHED_NOTHING,
    ATTACHED_XML,     /* The ePOS document that it was translated from. */
    ATTACHED_REPLIES, /* Those of the real printer, beside the profile's. */
    ATTACHMENT_KINDS,
} AttachmentKind;

/* What is kept with a receipt, and cannot be made from it. */
typedef struct Attachment {
    AttachmentKind kind;
    Buffer content;
    int differences; /* Among the replies. */
} Attachment;

/* Its name is also its extension. The first kind has none. */
const PlatenFormat *attachment_format(AttachmentKind kind);
/* NULL if no attachment has this name. */
const PlatenFormat *attachment_format_find(const char *name);

/* Where and when a receipt was printed. */
typedef struct Origin {
    char source[SOURCE_SIZE]; /* Such as "tcp 127.0.0.1:40312" or "serial". */
    int64_t date_ms;
    Attachment attachment;
} Origin;

/* Appends what a list of receipts shows of one, as a JSON object on one line. */
void summary_append_json(Buffer *text, ReceiptId id, const Origin *origin,
                         const PlatenReceipt *receipt);
/* Appends size, events, diagnostics and the errors' cures in words, for the log. */
void summary_append_words(Buffer *text, const PlatenReceipt *receipt);
/* Whether a receipt without paper still has an event or a diagnostic to tell of. */
bool summary_is_worth_telling(const PlatenReceipt *receipt);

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
    /* These two append to the buffer. The format may be an attachment's. */
    Lookup (*summary)(Store *store, ReceiptId id, Buffer *summary, PlatenError *error);
    Lookup (*encode)(Store *store, ReceiptId id, const PlatenFormat *format,
                     const PlatenOutput *options, Buffer *content, PlatenError *error);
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

typedef struct ReceiptPage {
    Buffer summaries; /* With commas between them. */
    size_t count;
    bool more;
    ReceiptId last_seen; /* The newest receipt that there was to look at. */
} ReceiptPage;

bool store_list(Store *store, const Listing *listing, ReceiptPage *page, PlatenError *error);

/* For the stores themselves */

/* Whether the options ask for all sheets, as plain dots. */
bool store_is_plain(const PlatenOutput *options);
/* As platen_receipt_write, but a plain PNG also carries what `platen check` compares. */
bool store_encode_receipt(const PlatenReceipt *receipt, const PlatenFormat *format,
                          const PlatenOutput *options, Buffer *content, PlatenError *error);
/* About how much memory a receipt holds. */
size_t store_receipt_bytes(const PlatenReceipt *receipt);

#endif
