#ifndef PLATEN_APP_SERVER_STORE_ARCHIVE_H
#define PLATEN_APP_SERVER_STORE_ARCHIVE_H

#include "app/server/common/worker.h"
#include "app/server/store/store.h"
#include "app/state_folder.h"

/* Carries receipts and the printer's memory from the loop to the disk, in order, and lints and logs
 * each receipt. What cannot be written waits, and is tried again until it can. */
typedef struct Archive Archive;
typedef struct Deposit Deposit;

typedef struct ArchiveOptions {
    const char *printer_name; /* For the log. May be NULL. */
    const PlatenProfile *profile;
    Store *store;
    Worker *writer;     /* The one thread that changes the store. */
    StateFolder *state; /* May be NULL. Once open, it is the writer's. */
    bool quiet;
} ArchiveOptions;

typedef struct ArchiveObserver {
    /* One deposit is safe. `summary` is NULL if it was the memory. */
    void (*stored)(void *context, void *owner, ReceiptId id, const char *summary);
    /* The fault or the room may have changed. */
    void (*changed)(void *context);
    void *context;
} ArchiveObserver;

Archive *archive_new(struct event_base *base, const ArchiveOptions *options, PlatenError *error);
/* Free the writer first. Accepts NULL. */
void archive_free(Archive *archive);
void archive_observe(Archive *archive, ArchiveObserver observer);

/* Takes the receipt over. It and all after it wait until it is released. NULL when memory
 * runs out. */
Deposit *archive_deposit(Archive *archive, PlatenReceipt *receipt, const char *source, void *owner);
/* Takes the attachment over. */
void archive_release(Deposit *deposit, Attachment attachment);
/* Whether there is a state folder. */
bool archive_keeps_memory(const Archive *archive);
/* Saves a copy in that folder. False when memory runs out. */
bool archive_deposit_memory(Archive *archive, const PlatenMemory *memory, void *owner);

/* Deposits that are not safe yet. */
size_t archive_backlog(const Archive *archive);
/* Whether the printer should wait for the disk. */
bool archive_is_full(const Archive *archive);
/* Why nothing can be written, or NULL. */
const char *archive_fault(const Archive *archive);

#endif
