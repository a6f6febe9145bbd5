#include "endpoint/spooler/line.h"

#include <errno.h>
#include <poll.h>
#include <sys/socket.h>
#include <termios.h>
#include <unistd.h>

#include "base/numbers.h"
#include "endpoint/common/clock.h"

enum {
    READ_BYTES = 16384,
    MAX_OUTBOX_BYTES = 256 << 10,
    BITS_PER_BYTE = 10, /* With start and stop. */
    READS_PER_SECOND = 100,
    CATCH_UP_MS = 20, /* Timers are coarse, and must not lower the baud rate. */
    XON = 0x11,
    XOFF = 0x13,
};

static bool would_block(void)
{
    return errno == EAGAIN || errno == EWOULDBLOCK || errno == EINTR;
}

static void update_listening(Line *line)
{
    if (line->has_ended || line->is_paused || line->is_resting) {
        event_del(line->readable);
    } else {
        event_add(line->readable, NULL);
    }
}

static void flush(Line *line)
{
    const ssize_t count = write(line->descriptor, line->outbox.data, line->outbox.length);
    if (count < 0 && !would_block()) {
        /* It has gone, but what it sent is still there to be read. */
        line->is_deaf = true;
        buffer_free(&line->outbox);
    }
    buffer_drop_front(&line->outbox, count > 0 ? (size_t)count : 0);
    if (line->outbox.length > 0) {
        event_add(line->writable, NULL);
    }
}

static void on_readable(evutil_socket_t descriptor, short what, void *context)
{
    (void)descriptor;
    (void)what;
    Line *line = context;
    line->wake(line->context);
}

static void on_writable(evutil_socket_t descriptor, short what, void *context)
{
    Line *line = context;
    const size_t length = line->outbox.length;
    flush(line);
    /* A terminal whose client has gone wakes the loop without end, and takes nothing. */
    if (line->kind != LINE_SOCKET && line->outbox.length == length) {
        event_del(line->writable);
        buffer_free(&line->outbox);
    }
    if (line->outbox.length == 0) {
        on_readable(descriptor, what, line);
    }
}

static void on_rested(evutil_socket_t descriptor, short what, void *context)
{
    Line *line = context;
    line->is_resting = false;
    update_listening(line);
    on_readable(descriptor, what, line);
}

bool line_open(Line *line, struct event_base *base)
{
    line->heard_us = clock_now_us();
    if (line->kind == LINE_NONE) {
        line->has_ended = true;
        return true;
    }
    line->readable = event_new(base, line->descriptor, EV_READ | EV_PERSIST, on_readable, line);
    line->writable = event_new(base, line->descriptor, EV_WRITE, on_writable, line);
    line->rested = evtimer_new(base, on_rested, line);
    return line->readable != NULL && line->writable != NULL && line->rested != NULL &&
           event_add(line->readable, NULL) == 0;
}

void line_detach(Line *line)
{
    event_discard(line->readable);
    event_discard(line->writable);
    event_discard(line->rested);
    line->readable = line->writable = line->rested = NULL;
    line->descriptor = -1;
    line->has_ended = line->is_deaf = true;
    line->is_resting = false;
    buffer_free(&line->outbox);
}

static void rest_for(Line *line, size_t count, uint64_t now_us)
{
    const uint64_t earliest_us = now_us - earlier_time(now_us, CATCH_UP_MS * MILLISECOND_US);
    const uint64_t start_us = line->heard_us > earliest_us ? line->heard_us : now_us;
    line->heard_us = start_us + count * BITS_PER_BYTE * SECOND_US / (uint64_t)line->baud;
    line->is_resting = true;
    timer_start(line->rested, line->heard_us - earlier_time(now_us, line->heard_us));
    update_listening(line);
}

size_t line_read(Line *line, Buffer *inbox, size_t room)
{
    if (line->has_ended || line->is_resting || room == 0) {
        return 0;
    }
    uint8_t bytes[READ_BYTES];
    size_t wanted = min_size(room, sizeof bytes);
    if (line->baud > 0) {
        wanted = min_size(wanted, (size_t)(line->baud / BITS_PER_BYTE / READS_PER_SECOND) + 1);
    }
    const ssize_t count = read(line->descriptor, bytes, wanted);
    if (count <= 0) {
        if (count == 0 || !would_block()) {
            line->has_ended = true;
            update_listening(line);
        }
        return 0;
    }
    buffer_append(inbox, bytes, (size_t)count);
    if (line->baud > 0) {
        rest_for(line, (size_t)count, clock_now_us());
    } else {
        line->heard_us = clock_now_us();
    }
    return (size_t)count;
}

bool line_has_news(const Line *line)
{
    struct pollfd question = {.fd = line->descriptor, .events = POLLIN};
    return !line->has_ended && poll(&question, 1, 0) > 0;
}

static bool uses_xon_xoff(const Line *line)
{
    struct termios settings;
    return line->kind == LINE_SERIAL_XON_XOFF ||
           (line->kind == LINE_SERIAL && tcgetattr(line->descriptor, &settings) == 0 &&
            (settings.c_iflag & IXON) != 0);
}

/* Past the outbox: a client that reads no replies must still be let go on. If the terminal is full
 * of them, an XOFF can be spared, but an XON must follow when there is room. */
static bool send_flow_signal(Line *line, uint8_t signal)
{
    const bool is_sent = write(line->descriptor, &signal, 1) == 1;
    if (!is_sent && signal == XON) {
        buffer_append_byte(&line->outbox, signal);
        event_add(line->writable, NULL);
    }
    return is_sent;
}

void line_pause(Line *line, bool paused)
{
    if (paused == line->is_paused || line->descriptor < 0) {
        return;
    }
    line->is_paused = paused;
    update_listening(line);
    if (paused ? uses_xon_xoff(line) : line->sent_xoff) {
        line->sent_xoff = send_flow_signal(line, paused ? XOFF : XON) && paused;
    }
    if (!paused) {
        line->heard_us = clock_now_us(); /* The silence was ours. */
    }
}

bool line_send(Line *line, const uint8_t *bytes, size_t length)
{
    if (line->is_deaf || length == 0) {
        return true;
    }
    const bool was_empty = line->outbox.length == 0;
    if (line->outbox.length > MAX_OUTBOX_BYTES) {
        line->is_deaf = true; /* For good: after a gap, later replies would be misread. */
        return false;
    }
    buffer_append(&line->outbox, bytes, length);
    if (was_empty && line->descriptor >= 0 && !line->outbox.failed) {
        flush(line);
    }
    return true;
}

void line_give_up(Line *line)
{
    line->is_deaf = true;
    buffer_free(&line->outbox);
    if (line->kind == LINE_SOCKET && line->descriptor >= 0) {
        shutdown(line->descriptor, SHUT_RD);
    }
}
