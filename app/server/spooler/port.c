#include "app/server/spooler/port.h"

#include "app/server/common/clock.h"
#include "base/numbers.h"
#include "base/os/device.h"
#include "base/os/socket.h"

enum {
    READ_BYTES = 16384,
    MAX_OUTBOX_BYTES = 256 << 10,
    BITS_PER_BYTE = 10, /* With start and stop. */
    READS_PER_SECOND = 100,
    CATCH_UP_MS = 20, /* Timers are coarse, and must not lower the baud rate. */
    SILENCE_MS = 100,
    XON = 0x11,
    XOFF = 0x13,
};

static void update_listening(Port *port)
{
    if (port->has_ended || port->is_paused || port->is_resting) {
        event_del(port->readable);
    } else {
        event_add(port->readable, NULL);
    }
}

static void flush(Port *port)
{
    const ssize_t count = socket_write(port->descriptor, port->outbox.data, port->outbox.length);
    if (count < 0 && !socket_would_block()) {
        /* It has gone, but what it sent is still there to be read. */
        port->is_deaf = true;
        buffer_free(&port->outbox);
    }
    buffer_drop_front(&port->outbox, count > 0 ? (size_t)count : 0);
    if (port->outbox.length > 0) {
        event_add(port->writable, NULL);
    }
}

static void on_readable(evutil_socket_t descriptor, short what, void *context)
{
    (void)descriptor;
    (void)what;
    Port *port = context;
    port->wake(port->context);
}

static void on_writable(evutil_socket_t descriptor, short what, void *context)
{
    Port *port = context;
    const size_t length = port->outbox.length;
    flush(port);
    /* A terminal whose client has gone wakes the loop without end, and takes nothing. */
    if (port->kind != PORT_SOCKET && port->outbox.length == length) {
        event_del(port->writable);
        buffer_free(&port->outbox);
    }
    if (port->outbox.length == 0) {
        on_readable(descriptor, what, port);
    }
}

static void on_rested(evutil_socket_t descriptor, short what, void *context)
{
    Port *port = context;
    port->is_resting = false;
    update_listening(port);
    on_readable(descriptor, what, port);
}

bool port_open(Port *port, struct event_base *base)
{
    port->heard_us = clock_now_us();
    if (port->kind == PORT_NONE) {
        port->has_ended = true;
        return true;
    }
    port->readable = event_new(base, port->descriptor, EV_READ | EV_PERSIST, on_readable, port);
    port->writable = event_new(base, port->descriptor, EV_WRITE, on_writable, port);
    port->rested = evtimer_new(base, on_rested, port);
    return port->readable != NULL && port->writable != NULL && port->rested != NULL &&
           event_add(port->readable, NULL) == 0;
}

void port_detach(Port *port)
{
    discard_event(port->readable);
    discard_event(port->writable);
    discard_event(port->rested);
    port->readable = port->writable = port->rested = NULL;
    port->descriptor = -1;
    port->has_ended = port->is_deaf = true;
    port->is_resting = false;
    buffer_free(&port->outbox);
}

static void rest_for(Port *port, size_t count, uint64_t now_us)
{
    const uint64_t earliest_us = now_us - earlier_time(now_us, CATCH_UP_MS * MILLISECOND_US);
    const uint64_t start_us = port->heard_us > earliest_us ? port->heard_us : now_us;
    port->heard_us = start_us + count * BITS_PER_BYTE * SECOND_US / (uint64_t)port->baud;
    port->is_resting = true;
    timer_start(port->rested, port->heard_us - earlier_time(now_us, port->heard_us));
    update_listening(port);
}

size_t port_read(Port *port, Buffer *inbox, size_t room)
{
    if (port->has_ended || port->is_resting || room == 0) {
        return 0;
    }
    uint8_t bytes[READ_BYTES];
    size_t wanted = min_size(room, sizeof bytes);
    if (port->baud > 0) {
        wanted = min_size(wanted, (size_t)(port->baud / BITS_PER_BYTE / READS_PER_SECOND) + 1);
    }
    const ssize_t count = socket_read(port->descriptor, bytes, wanted);
    if (count <= 0) {
        if (count == 0 || !socket_would_block()) {
            port->has_ended = true;
            port->was_reset = count < 0;
            update_listening(port);
        }
        return 0;
    }
    buffer_append(inbox, bytes, (size_t)count);
    port->read_bytes += (size_t)count;
    if (port->baud > 0) {
        rest_for(port, (size_t)count, clock_now_us());
    } else {
        port->heard_us = clock_now_us();
    }
    return (size_t)count;
}

bool port_has_news(const Port *port)
{
    return !port->has_ended && socket_has_news(port->descriptor);
}

bool port_is_silent(const Port *port, uint64_t now_us)
{
    return !port->is_paused && !port_has_news(port) &&
           now_us >= port->heard_us + SILENCE_MS * MILLISECOND_US;
}

static bool uses_xon_xoff(const Port *port)
{
    return port->kind == PORT_SERIAL_XON_XOFF ||
           (port->kind == PORT_SERIAL && device_wants_xon_xoff(port->descriptor));
}

/* Past the outbox: a client that reads no replies must still be let go on. If the terminal is full
 * of them, an XOFF can be spared, but an XON must follow when there is room. */
static bool send_flow_signal(Port *port, uint8_t signal)
{
    const bool is_sent = socket_write(port->descriptor, &signal, 1) == 1;
    if (!is_sent && signal == XON) {
        buffer_append_byte(&port->outbox, signal);
        event_add(port->writable, NULL);
    }
    return is_sent;
}

void port_pause(Port *port, bool paused)
{
    if (paused == port->is_paused || port->descriptor < 0) {
        return;
    }
    port->is_paused = paused;
    update_listening(port);
    if (paused ? uses_xon_xoff(port) : port->sent_xoff) {
        port->sent_xoff = send_flow_signal(port, paused ? XOFF : XON) && paused;
    }
    if (!paused) {
        port->heard_us = clock_now_us(); /* The silence was ours. */
    }
}

bool port_send(Port *port, const uint8_t *bytes, size_t length)
{
    if (port->is_deaf || length == 0) {
        return true;
    }
    const bool was_empty = port->outbox.length == 0;
    if (port->outbox.length > MAX_OUTBOX_BYTES) {
        port->is_deaf = true; /* For good: after a gap, later replies would be misread. */
        return false;
    }
    buffer_append(&port->outbox, bytes, length);
    if (was_empty && port->descriptor >= 0 && !port->outbox.failed) {
        flush(port);
    }
    return true;
}

void port_give_up(Port *port)
{
    port->is_deaf = true;
    buffer_free(&port->outbox);
    if (port->kind == PORT_SOCKET && port->descriptor >= 0) {
        shutdown(port->descriptor, SHUT_RD);
    }
}
