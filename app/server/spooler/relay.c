#include "app/server/spooler/relay.h"

#include <event2/bufferevent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/server/common/clock.h"
#include "app/server/common/log.h"
#include "app/server/spooler/replies.h"
#include "base/array.h"

enum {
    CONNECT_SECONDS = 10,
    REPLY_SECONDS = 5,  /* A receipt waits so long for the replies that belong to it. */
    CLOSE_SECONDS = 60, /* For a printer that has had all of a job, and stays connected. */
    COPY_SECONDS = 6,   /* The real printer and the till wait no longer for a copy that is stuck. */
    MAX_TOLD_BYTES = 8192,
};

/* A receipt that waits for the real printer's replies. */
typedef struct HeldReceipt {
    Deposit *deposit;
    uint64_t number, end_bytes, deadline_us;
    STAILQ_ENTRY(HeldReceipt) link;
} HeldReceipt;

/* One of a relay's three connections. */
typedef struct Leg {
    Port port;
    int descriptor; /* Owned; -1 if there is none. */
    bool is_shut;   /* Nothing more is sent on it. */
} Leg;

typedef struct Relay {
    Forwarder *forwarder;
    char name[SOURCE_SIZE];
    Leg till, real, copy;
    int spoolers_end; /* Of the copy; -1 once the spooler is done with it. */
    struct bufferevent *connecting;
    struct event *timer;
    uint64_t close_deadline_us;
    /* For taking the last piece, or after the job's end for being safe. */
    uint64_t copy_deadline_us;
    bool has_failed; /* The till must not think that all has printed. */
    bool is_cut_off;
    ReplyLog replies;
    STAILQ_HEAD(, HeldReceipt) held;
    TAILQ_ENTRY(Relay) link;
} Relay;

struct Forwarder {
    struct event_base *base;
    Spooler *spooler;
    ForwarderOptions options;
    char address[ADDRESS_TEXT_SIZE];
    TAILQ_HEAD(, Relay) relays;
    Buffer told; /* Differences that are in the log already. */
};

/* Replies */

static void append_reply(Buffer *words, const OneReply *reply)
{
    buffer_append_text(words, reply->length == 0 ? " nothing" : "");
    for (size_t at = 0; at < reply->length; at++) {
        buffer_printf(words, " %02x", reply->bytes[at]);
    }
}

static void tell_difference(void *context, const ReplyPair *pair)
{
    Forwarder *forwarder = context;
    Buffer words = {0};
    buffer_printf(&words, "%s%s%sthe real printer sent", *pair->question != '\0' ? "to " : "",
                  pair->question, *pair->question != '\0' ? " " : "");
    append_reply(&words, &pair->actual);
    buffer_append_text(&words, ", and the profile");
    append_reply(&words, &pair->expected);
    buffer_append_byte(&words, '\n');
    if (!forwarder->options.quiet && !words.failed &&
        strstr(buffer_text(&forwarder->told), buffer_text(&words)) == NULL) {
        log_line("%.*s", (int)words.length - 1, buffer_text(&words));
        if (forwarder->told.length > MAX_TOLD_BYTES) {
            buffer_free(&forwarder->told);
        }
        buffer_append(&forwarder->told, words.data, words.length);
    }
    buffer_free(&words);
}

static void release_receipts(Relay *relay, uint64_t now_us)
{
    for (HeldReceipt *held; (held = STAILQ_FIRST(&relay->held)) != NULL;) {
        if (!relay->real.port.has_ended && now_us < held->deadline_us &&
            replies_are_due(&relay->replies, held->number)) {
            return;
        }
        STAILQ_REMOVE_HEAD(&relay->held, link);
        archive_release(held->deposit,
                        replies_take(&relay->replies, held->number, held->end_bytes));
        free(held);
    }
}

/* Relaying */

static void close_leg(Leg *leg)
{
    port_detach(&leg->port);
    if (leg->descriptor >= 0) {
        socket_close(leg->descriptor);
        leg->descriptor = -1;
    }
}

static void relay_free(Relay *relay)
{
    if (relay->connecting != NULL) {
        bufferevent_free(relay->connecting);
    }
    close_leg(&relay->till);
    close_leg(&relay->real);
    close_leg(&relay->copy);
    if (relay->spoolers_end >= 0) {
        socket_close(relay->spoolers_end);
    }
    discard_event(relay->timer);
    replies_free(&relay->replies);
    TAILQ_REMOVE(&relay->forwarder->relays, relay, link);
    free(relay);
}

static bool is_drained(const Leg *leg)
{
    return leg->port.outbox.length == 0;
}

static void shut(Leg *leg)
{
    if (!leg->is_shut && is_drained(leg) && leg->descriptor >= 0) {
        shutdown(leg->descriptor, SHUT_WR);
        leg->is_shut = true;
    }
}

/* Nothing more is taken from the till, and what the printer still has to say is its last. */
static void fail(Relay *relay, const char *cause)
{
    if (!relay->has_failed) {
        log_line("closed the connection of %s: the real printer at %s %s", relay->name,
                 relay->forwarder->address, cause);
    }
    relay->has_failed = true;
}

/* Each side is read only while the last piece has gone on, so each feels the other's pace. */
static void pass_job(Relay *relay, Buffer *piece)
{
    const bool has_room = relay->connecting == NULL && !relay->has_failed && !relay->is_cut_off &&
                          is_drained(&relay->real) && is_drained(&relay->copy);
    if (has_room && port_read(&relay->till.port, piece, SIZE_MAX) > 0) {
        relay->replies.sent_bytes += piece->length;
        port_send(&relay->real.port, piece->data, piece->length);
        port_send(&relay->copy.port, piece->data, piece->length);
        relay->copy_deadline_us = clock_now_us() + COPY_SECONDS * SECOND_US;
        /* Else a quick reply could bring the next piece first, and a poll would join its job. */
        spooler_attend(relay->forwarder->spooler, relay);
    }
    port_pause(&relay->till.port,
               !has_room || !is_drained(&relay->real) || !is_drained(&relay->copy));
}

static void pass_replies(Relay *relay, Buffer *piece)
{
    if (relay->connecting != NULL) {
        return;
    }
    if (is_drained(&relay->till) && port_read(&relay->real.port, piece, SIZE_MAX) > 0) {
        port_send(&relay->till.port, piece->data, piece->length);
        replies_hear(&relay->replies, piece->data, piece->length);
        relay->close_deadline_us = NO_DEADLINE;
    }
    port_pause(&relay->real.port, !is_drained(&relay->till));
}

/* It may be out of paper, or in a macro that waits for the feed button. */
static void leave_stuck_copy(Relay *relay, uint64_t now_us)
{
    if (!is_drained(&relay->copy) && now_us >= relay->copy_deadline_us) {
        log_line("the copy of the job from %s is stuck, so it ends here; the real printer gets the "
                 "rest",
                 relay->name);
        close_leg(&relay->copy);
    }
}

static void move_bytes(Relay *relay)
{
    Buffer piece = {0};
    pass_job(relay, &piece);
    buffer_truncate(&piece, 0);
    pass_replies(relay, &piece);
    if (piece.failed || relay->till.port.outbox.failed || relay->real.port.outbox.failed ||
        relay->copy.port.outbox.failed) {
        fail(relay, "missed some bytes: out of memory");
        close_leg(&relay->real);
    } else if (relay->real.port.was_reset || relay->real.port.is_deaf) {
        fail(relay, "broke it off");
    }
    buffer_free(&piece);
}

/* Passes the ends on as they came. Returns whether the till and the real printer are done with. */
static bool move_ends(Relay *relay, uint64_t now_us)
{
    const bool has_said_all = relay->till.port.has_ended || relay->has_failed || relay->is_cut_off;
    if (has_said_all && relay->connecting == NULL && is_drained(&relay->real)) {
        if (!relay->real.is_shut && relay->real.descriptor >= 0) {
            relay->copy_deadline_us = now_us + COPY_SECONDS * SECOND_US;
        }
        shut(&relay->real);
        shut(&relay->copy);
        relay->close_deadline_us =
            earlier_time(relay->close_deadline_us, now_us + CLOSE_SECONDS * SECOND_US);
    }
    if (relay->real.port.has_ended && !has_said_all) {
        shut(&relay->till);
    }
    const bool has_heard_all = relay->real.port.has_ended && is_drained(&relay->till);
    return (relay->spoolers_end < 0 || now_us >= relay->copy_deadline_us) &&
           relay->close_deadline_us != NO_DEADLINE &&
           (has_heard_all || now_us >= relay->close_deadline_us);
}

static void finish(Relay *relay)
{
    const ForwarderOptions *options = &relay->forwarder->options;
    Attachment rest = replies_take(&relay->replies, UINT64_MAX, UINT64_MAX); /* For the log. */
    buffer_free(&rest.content);
    relay_free(relay);
    options->closed(options->context);
}

static void advance(void *context)
{
    Relay *relay = context;
    const uint64_t now_us = clock_now_us();
    leave_stuck_copy(relay, now_us);
    if (relay->till.descriptor >= 0) {
        move_bytes(relay);
    }
    release_receipts(relay, now_us);
    if (relay->till.descriptor >= 0 && move_ends(relay, now_us)) {
        socket_set_abrupt(relay->till.descriptor, relay->has_failed);
        close_leg(&relay->till);
        close_leg(&relay->real);
        release_receipts(relay, now_us);
    }
    if (relay->till.descriptor < 0 && relay->spoolers_end < 0) {
        finish(relay);
        return;
    }
    const HeldReceipt *held = STAILQ_FIRST(&relay->held);
    const uint64_t deadlines_us[] = {held != NULL ? held->deadline_us : NO_DEADLINE,
                                     relay->close_deadline_us, relay->copy_deadline_us};
    uint64_t next_us = NO_DEADLINE;
    for (size_t index = 0; index < ARRAY_LENGTH(deadlines_us); index++) {
        next_us =
            deadlines_us[index] > now_us ? earlier_time(next_us, deadlines_us[index]) : next_us;
    }
    if (next_us != NO_DEADLINE) {
        timer_start(relay->timer, next_us - now_us);
    }
}

static void on_timer(evutil_socket_t unused, short what, void *relay)
{
    (void)unused;
    (void)what;
    advance(relay);
}

/* The spooler's hooks. What follows from them waits for the timer, as they may not call back. */

static void on_answered(void *context, const char *question, const uint8_t *bytes, size_t length)
{
    replies_expect(&((Relay *)context)->replies, question, bytes, length);
}

static void on_hold(void *context, Deposit *deposit, uint64_t end_bytes)
{
    Relay *relay = context;
    HeldReceipt *held = malloc(sizeof *held);
    if (held == NULL) {
        archive_release(deposit, (Attachment){0});
        return;
    }
    *held = (HeldReceipt){deposit, relay->replies.receipt++, end_bytes,
                          clock_now_us() + REPLY_SECONDS * SECOND_US};
    STAILQ_INSERT_TAIL(&relay->held, held, link);
    event_active(relay->timer, EV_TIMEOUT, 0);
}

/* The real printer gets the rest of a job whose copy was refused. */
static void on_ended(void *context, Ending ending, const PlatenError *error, const Buffer *replies)
{
    (void)error;
    (void)replies;
    Relay *relay = context;
    for (HeldReceipt *held; (held = STAILQ_FIRST(&relay->held)) != NULL;) {
        STAILQ_REMOVE_HEAD(&relay->held, link);
        free(held);
    }
    close_leg(&relay->copy);
    socket_close(relay->spoolers_end);
    relay->spoolers_end = -1;
    if (ending == ENDING_CUT_OFF && relay->till.descriptor >= 0) {
        fail(relay, "may not have all of its job, as the server stops");
    }
    event_active(relay->timer, EV_TIMEOUT, 0);
}

/* Connecting */

static bool open_leg(Relay *relay, Leg *leg)
{
    leg->port = (Port){PORT_SOCKET, leg->descriptor, 0, advance, relay};
    return port_open(&leg->port, relay->forwarder->base);
}

/* `failure` is NULL if there was none. */
static void end_connecting(Relay *relay, const char *failure)
{
    bufferevent_free(relay->connecting);
    relay->connecting = NULL;
    if (failure == NULL && !open_leg(relay, &relay->real)) {
        failure = "out of memory";
    }
    if (failure != NULL) {
        char cause[128];
        snprintf(cause, sizeof cause, "cannot be reached: %s", failure);
        fail(relay, cause);
        close_leg(&relay->real);
    }
    event_active(relay->timer, EV_TIMEOUT, 0);
}

static const char *last_failure(void)
{
    return EVUTIL_SOCKET_ERROR() != 0 ? socket_failure() : "Connection refused";
}

static void on_connected(struct bufferevent *line, short what, void *relay)
{
    (void)line;
    const char *failure = (what & BEV_EVENT_TIMEOUT) != 0 ? "Connection timed out" : last_failure();
    end_connecting(relay, (what & BEV_EVENT_CONNECTED) != 0 ? NULL : failure);
}

static void start_connecting(Relay *relay)
{
    const Address *address = &relay->forwarder->options.printer;
    const int descriptor = (int)socket(address->socket.ss_family, SOCK_STREAM, 0);
    relay->real.descriptor = descriptor;
    if (descriptor < 0 || evutil_make_socket_nonblocking(descriptor) != 0) {
        end_connecting(relay, last_failure());
        return;
    }
    socket_set_option(descriptor, IPPROTO_TCP, TCP_NODELAY, 1);
    socket_set_option(descriptor, SOL_SOCKET, SO_KEEPALIVE, 1);
    bufferevent_setfd(relay->connecting, descriptor);
    bufferevent_setcb(relay->connecting, NULL, NULL, on_connected, relay);
    bufferevent_set_timeouts(relay->connecting, NULL, &(struct timeval){.tv_sec = CONNECT_SECONDS});
    if (bufferevent_socket_connect(relay->connecting, (const struct sockaddr *)&address->socket,
                                   (int)address->length) != 0 &&
        relay->connecting != NULL) {
        end_connecting(relay, last_failure());
    }
}

static bool open_copy(Relay *relay)
{
    int ends[2];
    if (!socket_pair(ends)) {
        return false;
    }
    relay->copy.descriptor = ends[0];
    relay->spoolers_end = ends[1];
    const ClientHooks hooks = {
        .ended = on_ended, .answered = on_answered, .hold = on_hold, .context = relay};
    if (!open_leg(relay, &relay->copy)) {
        return false;
    }
    port_pause(&relay->copy.port, true); /* Nothing comes back on it. */
    return spooler_connect(relay->forwarder->spooler, PORT_SOCKET, ends[1], relay->name, hooks);
}

bool forwarder_serve(Forwarder *forwarder, int descriptor, const char *name)
{
    Relay *relay = malloc(sizeof *relay);
    if (relay == NULL) {
        return false;
    }
    *relay = (Relay){.forwarder = forwarder,
                     .till.descriptor = descriptor,
                     .real.descriptor = -1,
                     .copy.descriptor = -1,
                     .spoolers_end = -1,
                     .connecting = bufferevent_socket_new(forwarder->base, -1, 0),
                     .timer = evtimer_new(forwarder->base, on_timer, relay),
                     .close_deadline_us = NO_DEADLINE,
                     .replies = {tell_difference, forwarder}};
    snprintf(relay->name, sizeof relay->name, "%s", name);
    STAILQ_INIT(&relay->held);
    TAILQ_INSERT_TAIL(&forwarder->relays, relay, link);
    if (relay->connecting == NULL || relay->timer == NULL || !open_leg(relay, &relay->till) ||
        !open_copy(relay)) {
        relay->till.descriptor = -1;
        relay_free(relay);
        return false;
    }
    start_connecting(relay);
    return true;
}

Forwarder *forwarder_new(struct event_base *base, Spooler *spooler, const ForwarderOptions *options)
{
    Forwarder *forwarder = malloc(sizeof *forwarder);
    if (forwarder != NULL) {
        *forwarder = (Forwarder){base, spooler, *options};
        address_format(&options->printer, forwarder->address);
        TAILQ_INIT(&forwarder->relays);
    }
    return forwarder;
}

void forwarder_hurry(Forwarder *forwarder)
{
    const uint64_t now_us = clock_now_us();
    for (Relay *relay = TAILQ_FIRST(&forwarder->relays); relay != NULL;
         relay = TAILQ_NEXT(relay, link)) {
        const Port *port = &relay->till.port;
        if (!relay->is_cut_off && !port->has_ended && port_is_silent(port, now_us)) {
            relay->is_cut_off = true;
            event_active(relay->timer, EV_TIMEOUT, 0);
        }
    }
}

void forwarder_free(Forwarder *forwarder)
{
    if (forwarder == NULL) {
        return;
    }
    for (Relay *next = TAILQ_FIRST(&forwarder->relays); next != NULL;) {
        Relay *relay = next;
        next = TAILQ_NEXT(relay, link);
        relay_free(relay);
    }
    buffer_free(&forwarder->told);
    free(forwarder);
}
