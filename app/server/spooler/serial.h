#ifndef PLATEN_APP_SERVER_SPOOLER_SERIAL_H
#define PLATEN_APP_SERVER_SPOOLER_SERIAL_H

#include "app/server/spooler/spooler.h"

/* A serial port that exists already. It is one connection for as long as it is plugged in, and is
 * opened again when it comes back. */
typedef struct SerialLine SerialLine;

typedef struct SerialOptions {
    const char *path; /* Must outlive the line. */
    int baud;         /* 0 keeps the port's. */
    bool xon_xoff;
} SerialOptions;

SerialLine *serial_open(struct event_base *base, Spooler *spooler, SerialOptions options,
                        PlatenError *error);
/* It is not opened again after this. May be called again, and accepts NULL. */
void serial_stop(SerialLine *line);
/* Free the spooler first. Accepts NULL. */
void serial_close(SerialLine *line);

#endif
