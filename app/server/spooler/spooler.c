#include <stdlib.h>
#include <string.h>

#include "app/server/common/log.h"
#include "app/server/spooler/spooler_parts.h"

enum {
    STEPS_PER_SLICE = 16,
    STOP_TICK_MS = 5,
    STOP_SECONDS = 5, /* For a client that does not stop by itself. */
};

static void tell_state(const Spooler *spooler)
{
    if (spooler->observer.state != NULL) {
        spooler->observer.state(spooler->observer.context);
    }
}

static void send_asb_to_all(Spooler *spooler)
{
    for (Client *client = TAILQ_FIRST(&spooler->clients); client != NULL;
         client = TAILQ_NEXT(client, by_silence)) {
        printer_send_asb(spooler->printer, &client->requests, &spooler->reply);
        client_pass_reply(client);
    }
}

void spooler_pass_replies(Spooler *spooler)
{
    uint8_t replies[4096];
    for (size_t count;
         (count = platen_printer_read(spooler->printer, replies, sizeof replies)) > 0;) {
        if (spooler->turn.active != NULL) {
            spooler->turn.has_replied = true;
            client_reply(spooler->turn.active, replies, count);
        }
    }
}

void spooler_publish(Spooler *spooler)
{
    spooler_pass_replies(spooler);
    const StatusBytes status = printer_status(spooler->printer);
    if (memcmp(&status, &spooler->status, sizeof status) != 0) {
        spooler->status = status;
        send_asb_to_all(spooler);
        tell_state(spooler);
    }
}

static void advance_clock(Spooler *spooler)
{
    const uint64_t printer_us = clock_now_us() - spooler->started_us;
    const bool was_due = printer_next_deadline(spooler->printer) <= printer_us;
    printer_set_time(spooler->printer, printer_us);
    spooler_publish(spooler);
    if (was_due) {
        tell_state(spooler);
    }
}

static void set_alarm(Spooler *spooler, uint64_t wanted_us)
{
    const uint64_t printer_us = printer_next_deadline(spooler->printer);
    if (printer_us != NO_DEADLINE) {
        wanted_us = earlier_time(wanted_us, spooler->started_us + printer_us);
    }
    if (wanted_us == NO_DEADLINE) {
        event_del(spooler->alarm);
    } else {
        timer_start(spooler->alarm, wanted_us - earlier_time(wanted_us, clock_now_us()));
    }
}

/* Returns whether it had anything left to print. */
static bool withdraw(Client *client, const char *cause)
{
    Spooler *spooler = client->spooler;
    if (client_waiting_bytes(client) == 0) {
        return false;
    }
    PlatenError error;
    error_format(&error, PLATEN_ERROR_INVALID, "%s", cause);
    if (client->state == CLIENT_ACTIVE) {
        turn_abandon(spooler, &error);
        return true;
    }
    if (client->state == CLIENT_WAITING) {
        TAILQ_REMOVE(&spooler->queue, client, in_queue);
        client->state = CLIENT_RESTING;
    }
    client_refuse(client, &error);
    client_settle(client);
    return true;
}

/* Returns whether there was one. */
static bool withdraw_impatient(Spooler *spooler)
{
    bool found = false;
    for (Client *next = TAILQ_FIRST(&spooler->clients); next != NULL;) {
        Client *client = next;
        next = TAILQ_NEXT(client, by_silence);
        found |= client->hooks.never_waits && withdraw(client, "the printer went offline");
    }
    return found;
}

static Client *find_client(const Spooler *spooler, const void *context)
{
    Client *client = TAILQ_FIRST(&spooler->clients);
    while (client != NULL && client->hooks.context != context) {
        client = TAILQ_NEXT(client, by_silence);
    }
    return client;
}

void spooler_withdraw(Spooler *spooler, const void *context, const char *cause)
{
    Client *client = find_client(spooler, context);
    if (client != NULL && withdraw(client, cause)) {
        spooler_pump(spooler);
    }
}

void spooler_attend(Spooler *spooler, const void *context)
{
    Client *client = find_client(spooler, context);
    if (client != NULL) {
        client_attend(client);
    }
}

void spooler_pump(Spooler *spooler)
{
    advance_clock(spooler);
    uint64_t next_us = STEP_AGAIN;
    for (int step = 0; step < STEPS_PER_SLICE && next_us == STEP_AGAIN; step++) {
        next_us = spooler_step(spooler);
    }
    if (!spooler->status.online && spooler->impatient_count > 0 && withdraw_impatient(spooler)) {
        next_us = STEP_LATER;
    }
    Client *newcomer = spooler->newcomer;
    spooler->newcomer = NULL;
    if (newcomer != NULL && newcomer->state == CLIENT_WAITING) {
        client_answer_out_of_band(newcomer);
        next_us = STEP_LATER; /* One of its commands may have recovered the printer. */
    }
    if (spooler->turn.active != NULL) {
        client_update_pressure(spooler->turn.active);
    }
    set_alarm(spooler, next_us);
}

static void on_alarm(evutil_socket_t unused, short what, void *spooler)
{
    (void)unused;
    (void)what;
    spooler_pump(spooler);
}

static void on_event(void *context, const PlatenEvent *event)
{
    const Spooler *spooler = context;
    if (spooler->observer.event != NULL) {
        spooler->observer.event(spooler->observer.context, event);
    }
}

static void on_stored(void *context, void *owner, ReceiptId id, const char *summary)
{
    const Spooler *spooler = context;
    Client *client = owner;
    if (summary != NULL && spooler->observer.receipt != NULL) {
        spooler->observer.receipt(spooler->observer.context, id, summary);
    }
    if (summary != NULL && client->hooks.receipt != NULL) {
        client->hooks.receipt(client->hooks.context, summary);
    }
    client->unsafe_deposits--;
    client_settle(client);
}

static void on_archive_changed(void *context)
{
    Spooler *spooler = context;
    printer_set_halted(spooler->printer, spooler_fault(spooler) != NULL);
    spooler_pump(spooler);
}

/* Stopping */

static bool is_finished(const Spooler *spooler)
{
    if (spooler_fault(spooler) != NULL) {
        return true;
    }
    bool is_stuck = !spooler->status.online;
    for (const Client *client = TAILQ_FIRST(&spooler->clients); client != NULL;
         client = TAILQ_NEXT(client, by_silence)) {
        is_stuck = is_stuck && (client->port.has_ended || client->port.is_paused);
    }
    return archive_backlog(spooler->archive) == 0 && (TAILQ_EMPTY(&spooler->clients) || is_stuck);
}

static void hurry(Client *client, uint64_t now_us)
{
    Port *port = &client->port;
    port->baud = 0;
    const bool is_silent = client->hooks.answered == NULL && port_is_silent(port, now_us);
    if (port->descriptor >= 0 && (is_silent || now_us >= client->spooler->stop_deadline_us)) {
        if (!port->has_ended) {
            client->ending = ENDING_CUT_OFF;
        }
        if (port_has_news(port)) {
            log_line("cut off %s, which was still sending", client->name);
        }
        port_detach(port);
        if (client->state == CLIENT_RESTING && client->inbox.length > 0) {
            client_join_queue(client);
        }
        client_settle(client);
    }
}

static void on_stop_tick(evutil_socket_t unused, short what, void *context)
{
    (void)unused;
    (void)what;
    Spooler *spooler = context;
    const uint64_t now_us = clock_now_us();
    for (Client *next = TAILQ_FIRST(&spooler->clients); next != NULL;) {
        Client *client = next;
        next = TAILQ_NEXT(client, by_silence);
        hurry(client, now_us);
    }
    spooler_pump(spooler);
    spooler->stop.admit(spooler->stop.context);
    if (is_finished(spooler) && spooler->turn.active != NULL) {
        turn_interrupt(spooler); /* Offline: what it did print still becomes a receipt. */
    }
    if (is_finished(spooler)) {
        spooler->stop.stopped(spooler->stop.context);
    } else {
        timer_start(spooler->stop_ticker, STOP_TICK_MS * MILLISECOND_US);
    }
}

void spooler_stop(Spooler *spooler, StopHooks hooks)
{
    spooler->stop = hooks;
    spooler->options.baud = 0;
    spooler->stop_deadline_us = clock_now_us() + STOP_SECONDS * SECOND_US;
    printer_set_speed(spooler->printer, 0);
    timer_start(spooler->stop_ticker, 0);
}

/* Making and freeing */

Spooler *spooler_new(struct event_base *base, Printer *printer, Archive *archive,
                     const SpoolerOptions *options, PlatenError *error)
{
    Spooler *spooler = malloc(sizeof *spooler);
    if (spooler == NULL) {
        error_out_of_memory(error);
        return NULL;
    }
    *spooler = (Spooler){.base = base,
                         .printer = printer,
                         .archive = archive,
                         .options = *options,
                         .alarm = evtimer_new(base, on_alarm, spooler),
                         .stop_ticker = evtimer_new(base, on_stop_tick, spooler),
                         .started_us = clock_now_us(),
                         .saved_revision = platen_printer_memory(printer)->revision,
                         .status = printer_status(printer)};
    TAILQ_INIT(&spooler->clients);
    TAILQ_INIT(&spooler->queue);
    if (spooler->alarm == NULL || spooler->stop_ticker == NULL) {
        spooler_free(spooler);
        error_out_of_memory(error);
        return NULL;
    }
    printer_keep_bytes(printer);
    printer_observe_steps(printer, turn_observe_step, spooler);
    printer_observe_events(printer, on_event, spooler);
    archive_observe(archive, (ArchiveObserver){on_stored, on_archive_changed, spooler});
    return spooler;
}

void spooler_free(Spooler *spooler)
{
    if (spooler == NULL) {
        return;
    }
    for (Client *next = TAILQ_FIRST(&spooler->clients); next != NULL;) {
        Client *client = next;
        next = TAILQ_NEXT(client, by_silence);
        const size_t unprinted =
            client->inbox.length - client->given +
            (client == spooler->turn.active ? printer_backlog(spooler->printer) : 0);
        if (unprinted > 0) {
            log_line("%zu bytes from %s were still waiting for the printer, and are lost",
                     unprinted, client->name);
        }
        client->ending = ENDING_CUT_OFF;
        client_free(client);
    }
    platen_receipt_free(spooler->turn.cut_off);
    discard_event(spooler->alarm);
    discard_event(spooler->stop_ticker);
    buffer_free(&spooler->reply);
    free(spooler);
}

void spooler_observe(Spooler *spooler, SpoolerObserver observer)
{
    spooler->observer = observer;
}

/* The mechanism */

const Printer *spooler_printer(const Spooler *spooler)
{
    return spooler->printer;
}

Printer *spooler_touch(Spooler *spooler)
{
    advance_clock(spooler);
    return spooler->printer;
}

void spooler_resume(Spooler *spooler)
{
    spooler_pump(spooler);
}

bool spooler_swipe_card(Spooler *spooler, const char *const tracks[3], PlatenError *error)
{
    Printer *printer = spooler_touch(spooler);
    Client *reader = TAILQ_FIRST(&spooler->clients);
    while (reader != NULL && reader->requests.card_tracks == 0) {
        reader = TAILQ_NEXT(reader, by_silence);
    }
    if (reader == NULL) { /* Then it is the active client's, if anybody's. */
        const bool done = printer_swipe_card(printer, tracks, error);
        spooler_pump(spooler);
        return done;
    }
    const bool done =
        printer_swipe_card_out_of_band(printer, &reader->requests, tracks, &spooler->reply, error);
    client_pass_reply(reader);
    return done;
}

const char *spooler_fault(const Spooler *spooler)
{
    return archive_fault(spooler->archive);
}

size_t spooler_waiting_bytes(const Spooler *spooler)
{
    size_t bytes = 0;
    for (const Client *client = TAILQ_FIRST(&spooler->clients); client != NULL;
         client = TAILQ_NEXT(client, by_silence)) {
        bytes += client_waiting_bytes(client);
    }
    return bytes;
}
