/* In place of pty.c on Windows, where only a driver can make a serial port. */
#include "app/server/spooler/pty.h"

#include "base/error.h"

SerialPort *pty_open(struct event_base *base, Spooler *spooler, const char *link, bool xon_xoff,
                     PlatenError *error)
{
    (void)base;
    (void)spooler;
    (void)link;
    (void)xon_xoff;
    error_format(error, PLATEN_ERROR_INVALID,
                 "--pty cannot make a serial port on Windows; make a virtual COM pair, as com0com "
                 "does, and give one end to the till and the other to --serial");
    return NULL;
}

const char *pty_path(const SerialPort *port)
{
    (void)port;
    return NULL;
}

void pty_stop(SerialPort *port)
{
    (void)port;
}

void pty_close(SerialPort *port)
{
    (void)port;
}
