#ifndef PLATEN_APP_SERVER_SPOOLER_SPOOLER_H
#define PLATEN_APP_SERVER_SPOOLER_SPOOLER_H

/* One printer, shared by many clients. They take turns (turn.c), each hears only the replies that
 * it asked for (client.c), and the printer runs in slices between which the loop serves others. */

#include "app/server/spooler/options.h"
#include "app/server/spooler/port.h"
#include "app/server/store/archive.h"
#include "emulator/printer.h"

typedef struct Spooler Spooler;
typedef struct Client Client;

typedef struct SpoolerObserver {
    void (*receipt)(void *context, ReceiptId id, const char *summary);
    void (*state)(void *context); /* It may have changed. */
    void (*event)(void *context, const PlatenEvent *event);
    void *context;
} SpoolerObserver;

/* The printer and the archive are lent. */
Spooler *spooler_new(struct event_base *base, Printer *printer, Archive *archive,
                     const SpoolerOptions *options, PlatenError *error);
/* Ends the clients that are left, and logs what they lose. Accepts NULL. */
void spooler_free(Spooler *spooler);
void spooler_observe(Spooler *spooler, SpoolerObserver observer);

/* Clients */

typedef enum Ending {
    ENDING_CLOSED,  /* It said all that it had to say, and its receipts are safe. */
    ENDING_REFUSED, /* Its job met a limit, or memory ran out; the error says which. */
    ENDING_CUT_OFF, /* By the server. */
} Ending;

/* How an endpoint follows one of its clients. A hook may be NULL; none may call the spooler. */
typedef struct ClientHooks {
    /* One of its receipts is safe. */
    void (*receipt)(void *context, const char *summary);
    /* Bytes have come, and none of them has been answered yet. */
    void (*heard)(void *context);
    /* The other end has stopped sending. If this is not NULL, the descriptor is then given back. */
    void (*hung_up)(void *context);
    /* The client is about to be freed. `replies` holds those that were not sent. */
    void (*ended)(void *context, Ending ending, const PlatenError *error, const Buffer *replies);
    void *context;
    /* Takes a receipt, to release it to the archive now or later. It ends after so many bytes of
     * the connection. */
    void (*hold)(void *context, Deposit *deposit, uint64_t end_bytes);
    /* Takes each reply in place of the descriptor. `question` is such as "DLE EOT 1", or "". Such a
     * client is a copy of another's bytes, and its silence is left to the endpoint. */
    void (*answered)(void *context, const char *question, const uint8_t *bytes, size_t length);
    bool never_waits; /* It is withdrawn as soon as the printer is offline. */
    bool flushes;     /* Text that it leaves without a feed is printed. */
} ClientHooks;

/* Serves a descriptor, which is lent until a hook gives it back. False when memory runs out. */
bool spooler_connect(Spooler *spooler, PortKind kind, int descriptor, const char *name,
                     ClientHooks hooks);
/* Prints a whole job, and leaves its buffer empty. The hooks may be called before this returns. */
bool spooler_submit(Spooler *spooler, Buffer *job, const char *name, ClientHooks hooks);
/* Refuses what the client with this context has not printed, if anything. */
void spooler_withdraw(Spooler *spooler, const void *context, const char *cause);
/* Reads from the client with this context now, ahead of the loop. Its hooks may be called. */
void spooler_attend(Spooler *spooler, const void *context);
/* Cuts off the socket that has been silent longest, if one has nothing to lose. */
bool spooler_drop_idlest(Spooler *spooler);

/* The mechanism */

const Printer *spooler_printer(const Spooler *spooler);
/* Lends the printer for a change to its mechanism. Call spooler_resume afterwards. */
Printer *spooler_touch(Spooler *spooler);
void spooler_resume(Spooler *spooler);
bool spooler_swipe_card(Spooler *spooler, const char *const tracks[3], PlatenError *error);
/* Why the server holds the printer offline, or NULL. */
const char *spooler_fault(const Spooler *spooler);
/* What has arrived and not yet printed. */
size_t spooler_waiting_bytes(const Spooler *spooler);

typedef struct StopHooks {
    /* Called again and again. It may connect clients for whom there was no room before. */
    void (*admit)(void *context);
    void (*stopped)(void *context);
    void *context;
} StopHooks;

/* Prints what has arrived, at full speed. */
void spooler_stop(Spooler *spooler, StopHooks hooks);

#endif
