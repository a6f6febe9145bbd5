#include "app/server/spooler/serial.h"

#include <stdlib.h>

#include "app/server/common/clock.h"
#include "app/server/common/log.h"
#include "base/error.h"
#include "base/os/device.h"

enum {
    RETRY_MS = 500
};

struct SerialLine {
    Spooler *spooler;
    SerialOptions options;
    Device *device; /* NULL while it is away. */
    struct event *retry;
    bool is_stopped;
};

static void on_hung_up(void *context)
{
    SerialLine *line = context;
    if (!line->is_stopped) {
        log_line("%s has gone; waiting for it to come back", line->options.path);
        timer_start(line->retry, 0);
    }
}

static bool connect_device(SerialLine *line, PlatenError *error)
{
    const PortKind kind = line->options.xon_xoff ? PORT_SERIAL_XON_XOFF : PORT_SERIAL;
    const ClientHooks hooks = {.hung_up = on_hung_up, .context = line};
    line->device = device_open(line->options.path, line->options.baud, error);
    return line->device != NULL &&
           (spooler_connect(line->spooler, kind, device_descriptor(line->device), "serial",
                            hooks) ||
            error_out_of_memory(error));
}

/* An adapter gets its old name back only if nobody has it open, so a pause follows the close. */
static void on_retry(evutil_socket_t unused, short what, void *context)
{
    (void)unused;
    (void)what;
    SerialLine *line = context;
    PlatenError error;
    if (line->device == NULL && connect_device(line, &error)) {
        log_line("%s is back", line->options.path);
        return;
    }
    device_close(line->device);
    line->device = NULL;
    timer_start(line->retry, RETRY_MS * MILLISECOND_US);
}

SerialLine *serial_open(struct event_base *base, Spooler *spooler, SerialOptions options,
                        PlatenError *error)
{
    SerialLine *line = malloc(sizeof *line);
    if (line == NULL) {
        error_out_of_memory(error);
        return NULL;
    }
    *line = (SerialLine){
        .spooler = spooler, .options = options, .retry = evtimer_new(base, on_retry, line)};
    if (!(line->retry != NULL ? connect_device(line, error) : error_out_of_memory(error))) {
        serial_close(line);
        return NULL;
    }
    return line;
}

void serial_stop(SerialLine *line)
{
    if (line != NULL) {
        line->is_stopped = true;
        event_del(line->retry);
    }
}

void serial_close(SerialLine *line)
{
    if (line != NULL) {
        discard_event(line->retry);
        device_close(line->device);
        free(line);
    }
}
