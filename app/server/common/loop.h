#ifndef PLATEN_APP_SERVER_COMMON_LOOP_H
#define PLATEN_APP_SERVER_COMMON_LOOP_H

#include <event2/event.h>

#include "platen.h"

/* Makes an event loop, for one thread. Call it before anything else of libevent's.
 *
 * Short of memory, libevent 2.1 crashes, drops part of a request or a reply, or forgets a timer or
 * a socket. So from here on the process then says why and exits with 2, which leaves files and
 * connections as a kill does. */
struct event_base *loop_new(PlatenError *error);

#endif
