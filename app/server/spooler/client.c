#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/server/common/log.h"
#include "app/server/spooler/spooler_parts.h"
#include "base/numbers.h"

enum {
    QUEUED_SHARE_BYTES = 65536, /* So that hundreds of clients need not have a buffer each. */
    FULL_SHARES = 16,           /* The first to wait do, and their status requests get through. */
    LINGER_SECONDS = 5,
};

static bool has_full_share(const Client *client)
{
    const Client *queued = TAILQ_FIRST(&client->spooler->queue);
    for (int place = 1; place < FULL_SHARES && queued != client; place++) {
        queued = TAILQ_NEXT(queued, in_queue);
    }
    return queued == client;
}

static size_t room_in_buffer(const Client *client)
{
    const Spooler *spooler = client->spooler;
    size_t capacity = min_size(spooler->options.buffer_bytes, QUEUED_SHARE_BYTES);
    size_t used = client->inbox.length - client->given;
    if (client->state == CLIENT_RESTING) {
        return capacity; /* Half a command is no longer in the buffer, and may be far larger. */
    }
    if (client->state == CLIENT_ACTIVE) {
        /* Reading ahead only serves to find real-time commands while the printer is held up. */
        if (client->scanned == client->inbox.length) {
            capacity = spooler->options.buffer_bytes;
        }
        used += turn_buffered_bytes(&spooler->turn);
    } else if (has_full_share(client)) {
        capacity = spooler->options.buffer_bytes;
    }
    return capacity - min_size(capacity, used);
}

void client_update_pressure(Client *client)
{
    const size_t room = room_in_buffer(client);
    const size_t share = min_size(client->spooler->options.buffer_bytes, QUEUED_SHARE_BYTES);
    /* Resuming at the first free byte would make XON and XOFF chatter. */
    port_pause(&client->port, client->port.is_paused ? room < share / 2 : room == 0);
}

static void hang_up(Client *client)
{
    void (*hung_up)(void *) = client->hooks.hung_up;
    if (hung_up != NULL) {
        port_pause(&client->port, false);
        port_detach(&client->port);
        client->hooks.hung_up = NULL;
        hung_up(client->hooks.context);
    }
}

bool client_receive(Client *client)
{
    if (client->port.has_ended) {
        return false;
    }
    buffer_drop_front(&client->inbox, client->given);
    client->scanned -= client->given;
    client->given = 0;
    client_update_pressure(client);
    if (!client->port.is_paused &&
        port_read(&client->port, &client->inbox, room_in_buffer(client)) > 0) {
        TAILQ_REMOVE(&client->spooler->clients, client, by_silence);
        TAILQ_INSERT_TAIL(&client->spooler->clients, client, by_silence);
        if (client->hooks.heard != NULL) {
            client->hooks.heard(client->hooks.context);
        }
        return true;
    }
    if (client->port.has_ended) {
        hang_up(client);
    }
    return client->port.has_ended;
}

/* The first cause is the one that is told. */
static void note_refusal(Client *client, const PlatenError *error)
{
    if (client->ending != ENDING_REFUSED) {
        const bool is_too_long = strstr(error->message, MAX_JOB_WORDS) != NULL;
        log_line("refused a job from %s: %s%s", client->name, error->message,
                 is_too_long ? "; raise it with --max-job" : "");
        client->ending = ENDING_REFUSED;
        client->refusal = *error;
    }
}

/* Replies are sent from the middle of other work, so the client must stay as it is until its port
 * has ended. */
static void lose_reply(Client *client)
{
    PlatenError error;
    error_out_of_memory(&error);
    note_refusal(client, &error);
    port_give_up(&client->port);
}

void client_reply(Client *client, const uint8_t *bytes, size_t length)
{
    if (client->hooks.answered != NULL) {
        client->hooks.answered(client->hooks.context, client->question, bytes, length);
        return;
    }
    if (!port_send(&client->port, bytes, length)) {
        log_line("%s does not read its replies and gets no more; its job still prints",
                 client->name);
    }
    if (client->port.outbox.failed) {
        lose_reply(client);
    }
}

void client_pass_reply(Client *client)
{
    Buffer *reply = &client->spooler->reply;
    if (reply->failed) {
        lose_reply(client);
        buffer_free(reply);
    }
    client_reply(client, reply->data, reply->length);
    buffer_truncate(reply, 0);
}

void client_pass_answer(Client *client, const CommandSpec *spec, const uint8_t *bytes,
                        size_t length)
{
    if (client->hooks.answered == NULL || spec == NULL) {
        return;
    }
    char *words = client->question;
    size_t used = (size_t)snprintf(words, QUESTION_SIZE, "%s", spec->name);
    for (size_t at = spec->prefix_length; at < length && used + sizeof " 255" <= QUESTION_SIZE;
         at++) {
        used += (size_t)snprintf(words + used, QUESTION_SIZE - used, " %d", bytes[at]);
    }
    spooler_pass_replies(client->spooler);
    client_pass_reply(client);
    *words = '\0';
}

/* Clearing the buffer is the way out of a job that is stuck, but must not spoil another's that is
 * printing well. Returns whether the command clears. */
static bool answer_found(Client *client)
{
    Spooler *spooler = client->spooler;
    const Session *turn = &spooler->turn;
    const bool is_anothers = turn->active != NULL && turn->active != client;
    const size_t run_before = turn->run_bytes;
    printer_reserve_buffer(spooler->printer,
                           is_anothers && spooler->status.online && !turn->was_held_up);
    const bool clears = printer_answer_out_of_band(spooler->printer, &client->requests,
                                                   &client->scanner, &spooler->reply);
    printer_reserve_buffer(spooler->printer, false);
    client_pass_answer(client, client->scanner.found, client->scanner.held, client->scanner.count);
    if (is_anothers && turn->run_bytes > run_before) {
        log_line("%s cleared the buffer, so %zu bytes from %s will not print", client->name,
                 turn->run_bytes - run_before, turn->active->name);
    }
    return clears;
}

void client_answer_out_of_band(Client *client)
{
    Spooler *spooler = client->spooler;
    Buffer *inbox = &client->inbox;
    size_t cleared = 0;
    while (client->scanned < inbox->length) {
        client->scanned +=
            printer_scan(spooler->printer, &client->scanner, inbox->data + client->scanned,
                         inbox->length - client->scanned);
        if (client->scanner.found != NULL && answer_found(client)) {
            cleared = client->scanned;
        }
    }
    buffer_drop_front(inbox, cleared);
    client->scanned -= cleared;
    client_pass_reply(client);
    spooler_publish(spooler);
}

/* Whether the inbox holds nothing but real-time commands. `whole` leaves out half a last one. */
static bool is_only_polling(const Client *client, size_t *whole)
{
    const Buffer *inbox = &client->inbox;
    *whole = 0;
    while (*whole < inbox->length) {
        RealtimeScanner scanner = {0};
        const size_t length = printer_scan(client->spooler->printer, &scanner, inbox->data + *whole,
                                           inbox->length - *whole);
        if (length != scanner.count) {
            return false;
        }
        if (scanner.found == NULL) {
            return !client->port.has_ended;
        }
        *whole += length;
    }
    return true;
}

bool client_answer_polls(Client *client)
{
    size_t length = 0;
    if (client->scanned > 0 || client->inbox.failed || !is_only_polling(client, &length)) {
        return false;
    }
    uint8_t rest[REALTIME_MAX_BYTES];
    const size_t rest_length = client->inbox.length - length;
    for (size_t index = 0; index < rest_length; index++) {
        rest[index] = client->inbox.data[length + index];
    }
    buffer_truncate(&client->inbox, length);
    client->scanner = (RealtimeScanner){0};
    client_answer_out_of_band(client);
    buffer_truncate(&client->inbox, 0);
    buffer_append(&client->inbox, rest, rest_length);
    client->scanned = 0;
    return true;
}

size_t client_waiting_bytes(const Client *client)
{
    const Session *turn = &client->spooler->turn;
    const size_t unrun = turn->given_bytes - min_size(turn->given_bytes, turn->run_bytes);
    return client->inbox.length - client->given + (client == turn->active ? unrun : 0);
}

void client_join_queue(Client *client)
{
    client->state = CLIENT_WAITING;
    TAILQ_INSERT_TAIL(&client->spooler->queue, client, in_queue);
}

static void consider_resting(Client *client)
{
    if (!client_answer_polls(client)) {
        client_join_queue(client);
        client->spooler->newcomer = client;
    }
}

void client_attend(Client *client)
{
    Spooler *spooler = client->spooler;
    const bool has_news = client_receive(client);
    if (client->state == CLIENT_WAITING) {
        client_answer_out_of_band(client);
    } else if (client->state == CLIENT_RESTING && has_news) {
        consider_resting(client);
    }
    client_update_pressure(client);
    client_settle(client);
    spooler_pump(spooler);
}

static void wake(void *client)
{
    client_attend(client);
}

void client_refuse(Client *client, const PlatenError *error)
{
    note_refusal(client, error);
    buffer_free(&client->inbox);
    client->given = client->scanned = 0;
    hang_up(client);
    port_detach(&client->port);
}

void client_free(Client *client)
{
    Spooler *spooler = client->spooler;
    if (client->state == CLIENT_WAITING) {
        TAILQ_REMOVE(&spooler->queue, client, in_queue);
    }
    TAILQ_REMOVE(&spooler->clients, client, by_silence);
    spooler->impatient_count -= client->hooks.never_waits;
    if (spooler->newcomer == client) {
        spooler->newcomer = NULL;
    }
    Buffer unsent = client->port.outbox;
    client->port.outbox = (Buffer){0};
    port_detach(&client->port);
    if (client->hooks.ended != NULL) {
        client->hooks.ended(client->hooks.context, client->ending, &client->refusal, &unsent);
    }
    buffer_free(&unsent);
    buffer_free(&client->inbox);
    discard_event(client->linger);
    free(client);
}

static void stop_lingering(evutil_socket_t unused, short what, void *client)
{
    (void)unused;
    (void)what;
    client_free(client);
}

void client_settle(Client *client)
{
    if (client->state != CLIENT_RESTING || !client->port.has_ended || client->unsafe_deposits > 0) {
        return;
    }
    const bool owes_replies = client->port.outbox.length > 0 && client->port.descriptor >= 0;
    if (owes_replies && client->linger == NULL) {
        client->linger = evtimer_new(client->spooler->base, stop_lingering, client);
        if (client->linger != NULL) {
            timer_start(client->linger, LINGER_SECONDS * SECOND_US);
        }
    }
    if (!owes_replies || client->linger == NULL) {
        client_free(client);
    }
}

static Client *client_new(Spooler *spooler, PortKind kind, int descriptor, const char *name,
                          ClientHooks hooks)
{
    Client *client = malloc(sizeof *client);
    if (client == NULL) {
        return NULL;
    }
    *client = (Client){.spooler = spooler,
                       .number = ++spooler->client_count,
                       .hooks = hooks,
                       .port = {kind, descriptor, spooler->options.baud, wake, client}};
    snprintf(client->name, sizeof client->name, "%s", name);
    if (!port_open(&client->port, spooler->base)) {
        port_detach(&client->port);
        free(client);
        return NULL;
    }
    TAILQ_INSERT_TAIL(&spooler->clients, client, by_silence);
    spooler->impatient_count += hooks.never_waits;
    return client;
}

bool spooler_connect(Spooler *spooler, PortKind kind, int descriptor, const char *name,
                     ClientHooks hooks)
{
    return client_new(spooler, kind, descriptor, name, hooks) != NULL;
}

bool spooler_submit(Spooler *spooler, Buffer *job, const char *name, ClientHooks hooks)
{
    Client *client = client_new(spooler, PORT_NONE, -1, name, hooks);
    if (client == NULL) {
        return false;
    }
    client->inbox = *job;
    *job = (Buffer){0};
    consider_resting(client);
    client_settle(client);
    spooler_pump(spooler);
    return true;
}

bool spooler_drop_idlest(Spooler *spooler)
{
    const uint64_t now_us = clock_now_us();
    for (Client *client = TAILQ_FIRST(&spooler->clients);
         client != NULL && client->port.heard_us + spooler->options.idle_us <= now_us;
         client = TAILQ_NEXT(client, by_silence)) {
        if (client->port.kind == PORT_SOCKET && client->state == CLIENT_RESTING &&
            client->hooks.answered == NULL && client->unsafe_deposits == 0 &&
            !port_has_news(&client->port)) {
            log_line("cut off %s, the longest silent, to make room for a new connection",
                     client->name);
            client->ending = ENDING_CUT_OFF;
            client_free(client);
            return true;
        }
    }
    return false;
}
