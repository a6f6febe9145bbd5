#ifndef PLATEN_APP_SERVER_SPOOLER_PTY_H
#define PLATEN_APP_SERVER_SPOOLER_PTY_H

#include "app/server/spooler/spooler.h"

/* The serial port: a raw pseudo-terminal. From a client's first byte until it closes the port is
 * one connection. */
typedef struct SerialPort SerialPort;

/* `link` may be NULL, and must outlive the port. */
SerialPort *pty_open(struct event_base *base, Spooler *spooler, const char *link, bool xon_xoff,
                     PlatenError *error);
/* What clients open: the link, or else the device. */
const char *pty_path(const SerialPort *port);
/* Takes what a client has already written, and no client after that one. May be called again. */
void pty_stop(SerialPort *port);
/* Removes the link. Free the spooler first. Accepts NULL. */
void pty_close(SerialPort *port);

#endif
