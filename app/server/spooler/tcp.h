#ifndef PLATEN_APP_SERVER_SPOOLER_TCP_H
#define PLATEN_APP_SERVER_SPOOLER_TCP_H

#include "app/server/common/address.h"
#include "app/server/spooler/spooler.h"

/* The raw printing port. */
typedef struct TcpPort TcpPort;

typedef struct TcpOptions {
    const char *option; /* An error names it as the way to choose another address. */
    size_t max_connections;
    int kernel_buffer_bytes;     /* 0 leaves it to the system. */
    const Address *real_printer; /* To which each connection is relayed. May be NULL. */
    bool quiet;
} TcpOptions;

/* Fills in the address's port if that was 0. */
TcpPort *tcp_open(struct event_base *base, Spooler *spooler, Address *address,
                  const TcpOptions *options, PlatenError *error);
/* Takes no more connections by itself. May be called again. */
void tcp_stop(TcpPort *port);
/* After that, takes those that wait, as far as there is room. Once none does, others are
 * refused. */
void tcp_take_waiting(TcpPort *port);
/* Free the spooler first. Accepts NULL. */
void tcp_close(TcpPort *port);

#endif
