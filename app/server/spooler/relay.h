#ifndef PLATEN_APP_SERVER_SPOOLER_RELAY_H
#define PLATEN_APP_SERVER_SPOOLER_RELAY_H

#include "app/server/common/address.h"
#include "app/server/spooler/spooler.h"

/* Joins clients to a real printer, byte for byte in both directions. The spooler gets a copy of
 * each job as from any client, and its replies are only compared with the real ones. */
typedef struct Forwarder Forwarder;

enum {
    RELAY_DESCRIPTORS = 4 /* For each client. */
};

typedef struct ForwarderOptions {
    Address printer;
    bool quiet;
    void (*closed)(void *context); /* A client has gone. */
    void *context;
} ForwarderOptions;

/* NULL when memory runs out. */
Forwarder *forwarder_new(struct event_base *base, Spooler *spooler,
                         const ForwarderOptions *options);
/* Takes the client's descriptor over, unless memory runs out. */
bool forwarder_serve(Forwarder *forwarder, int descriptor, const char *name);
/* For a server that stops: takes each client that has fallen silent to have ended. */
void forwarder_hurry(Forwarder *forwarder);
/* Free the spooler first. Accepts NULL. */
void forwarder_free(Forwarder *forwarder);

#endif
