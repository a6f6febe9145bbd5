#include <stdio.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "endpoint/common/log.h"
#include "endpoint/spooler/spooler_parts.h"

enum {
    QUEUED_SHARE_BYTES = 65536, /* So that hundreds of senders need not have a buffer each. */
    FULL_SHARES = 16,           /* The first to wait do, and their status requests get through. */
    LINGER_SECONDS = 5,
};

static bool has_full_share(const Sender *sender)
{
    const Sender *queued = TAILQ_FIRST(&sender->spooler->queue);
    for (int place = 1; place < FULL_SHARES && queued != sender; place++) {
        queued = TAILQ_NEXT(queued, in_queue);
    }
    return queued == sender;
}

static size_t room_in_buffer(const Sender *sender)
{
    const Spooler *spooler = sender->spooler;
    size_t capacity = min_size(spooler->options.buffer_bytes, QUEUED_SHARE_BYTES);
    size_t used = sender->inbox.length - sender->given;
    if (sender->state == SENDER_RESTING) {
        return capacity; /* Half a command is no longer in the buffer, and may be far larger. */
    }
    if (sender->state == SENDER_HOLDING) {
        /* Reading ahead only serves to find real-time commands while the printer is held up. */
        if (sender->scanned == sender->inbox.length) {
            capacity = spooler->options.buffer_bytes;
        }
        used += turn_buffered_bytes(&spooler->turn);
    } else if (has_full_share(sender)) {
        capacity = spooler->options.buffer_bytes;
    }
    return capacity - min_size(capacity, used);
}

void sender_update_pressure(Sender *sender)
{
    const size_t room = room_in_buffer(sender);
    const size_t share = min_size(sender->spooler->options.buffer_bytes, QUEUED_SHARE_BYTES);
    /* Resuming at the first free byte would make XON and XOFF chatter. */
    line_pause(&sender->line, sender->line.is_paused ? room < share / 2 : room == 0);
}

static void hang_up(Sender *sender)
{
    void (*hung_up)(void *) = sender->hooks.hung_up;
    if (hung_up != NULL) {
        line_pause(&sender->line, false);
        line_detach(&sender->line);
        sender->hooks.hung_up = NULL;
        hung_up(sender->hooks.context);
    }
}

bool sender_receive(Sender *sender)
{
    if (sender->line.has_ended) {
        return false;
    }
    buffer_drop_front(&sender->inbox, sender->given);
    sender->scanned -= sender->given;
    sender->given = 0;
    sender_update_pressure(sender);
    if (!sender->line.is_paused &&
        line_read(&sender->line, &sender->inbox, room_in_buffer(sender)) > 0) {
        TAILQ_REMOVE(&sender->spooler->senders, sender, by_silence);
        TAILQ_INSERT_TAIL(&sender->spooler->senders, sender, by_silence);
        return true;
    }
    if (sender->line.has_ended) {
        hang_up(sender);
    }
    return sender->line.has_ended;
}

/* The first cause is the one that is told. */
static void note_refusal(Sender *sender, const PlatenError *error)
{
    if (sender->ending != ENDING_REFUSED) {
        log_line("refused a job from %s: %s", sender->name, error->message);
        sender->ending = ENDING_REFUSED;
        sender->refusal = *error;
    }
}

/* Replies are sent from the middle of other work, so the sender must stay as it is until its line
 * has ended. */
static void lose_reply(Sender *sender)
{
    PlatenError error;
    error_out_of_memory(&error);
    note_refusal(sender, &error);
    line_give_up(&sender->line);
}

void sender_reply(Sender *sender, const uint8_t *bytes, size_t length)
{
    if (!line_send(&sender->line, bytes, length)) {
        log_line("%s does not read its replies and gets no more; its job still prints",
                 sender->name);
    }
    if (sender->line.outbox.failed) {
        lose_reply(sender);
    }
}

void sender_pass_reply(Sender *sender)
{
    Buffer *reply = &sender->spooler->reply;
    if (reply->failed) {
        lose_reply(sender);
        buffer_free(reply);
    }
    sender_reply(sender, reply->data, reply->length);
    buffer_truncate(reply, 0);
}

/* Clearing the buffer is the way out of a job that is stuck, but must not spoil another's that is
 * printing well. Returns whether the command clears. */
static bool answer_found(Sender *sender)
{
    Spooler *spooler = sender->spooler;
    const SenderTurn *turn = &spooler->turn;
    const bool is_anothers = turn->holder != NULL && turn->holder != sender;
    const size_t run_before = turn->run_bytes;
    printer_reserve_buffer(spooler->printer,
                           is_anothers && spooler->status.online && !turn->was_held_up);
    const bool clears = printer_answer_aside(spooler->printer, &sender->subscription,
                                             &sender->scanner, &spooler->reply);
    printer_reserve_buffer(spooler->printer, false);
    if (is_anothers && turn->run_bytes > run_before) {
        log_line("%s cleared the buffer, so %zu bytes from %s will not print", sender->name,
                 turn->run_bytes - run_before, turn->holder->name);
    }
    return clears;
}

void sender_answer_aside(Sender *sender)
{
    Spooler *spooler = sender->spooler;
    Buffer *inbox = &sender->inbox;
    size_t cleared = 0;
    while (sender->scanned < inbox->length) {
        sender->scanned +=
            printer_scan(spooler->printer, &sender->scanner, inbox->data + sender->scanned,
                         inbox->length - sender->scanned);
        if (sender->scanner.found != NULL && answer_found(sender)) {
            cleared = sender->scanned;
        }
    }
    buffer_drop_front(inbox, cleared);
    sender->scanned -= cleared;
    sender_pass_reply(sender);
    spooler_publish(spooler);
}

/* Whether the inbox holds nothing but real-time commands. `whole` leaves out half a last one. */
static bool is_only_polling(const Sender *sender, size_t *whole)
{
    const Buffer *inbox = &sender->inbox;
    *whole = 0;
    while (*whole < inbox->length) {
        RealtimeScanner scanner = {0};
        const size_t length = printer_scan(sender->spooler->printer, &scanner, inbox->data + *whole,
                                           inbox->length - *whole);
        if (length != scanner.count) {
            return false;
        }
        if (scanner.found == NULL) {
            return !sender->line.has_ended;
        }
        *whole += length;
    }
    return true;
}

bool sender_answer_polls(Sender *sender)
{
    size_t length = 0;
    if (sender->scanned > 0 || sender->inbox.failed || !is_only_polling(sender, &length)) {
        return false;
    }
    uint8_t rest[REALTIME_MAX_BYTES];
    const size_t rest_length = sender->inbox.length - length;
    for (size_t index = 0; index < rest_length; index++) {
        rest[index] = sender->inbox.data[length + index];
    }
    buffer_truncate(&sender->inbox, length);
    sender->scanner = (RealtimeScanner){0};
    sender_answer_aside(sender);
    buffer_truncate(&sender->inbox, 0);
    buffer_append(&sender->inbox, rest, rest_length);
    sender->scanned = 0;
    return true;
}

void sender_join_queue(Sender *sender)
{
    sender->state = SENDER_WAITING;
    TAILQ_INSERT_TAIL(&sender->spooler->queue, sender, in_queue);
}

static void consider_resting(Sender *sender)
{
    if (!sender_answer_polls(sender)) {
        sender_join_queue(sender);
        sender->spooler->newcomer = sender;
    }
}

void sender_attend(Sender *sender)
{
    const bool has_news = sender_receive(sender);
    if (sender->state == SENDER_WAITING) {
        sender_answer_aside(sender);
    } else if (sender->state == SENDER_RESTING && has_news) {
        consider_resting(sender);
    }
    sender_update_pressure(sender);
    sender_settle(sender);
}

static void wake(void *context)
{
    Sender *sender = context;
    Spooler *spooler = sender->spooler;
    sender_attend(sender);
    spooler_pump(spooler);
}

void sender_refuse(Sender *sender, const PlatenError *error)
{
    note_refusal(sender, error);
    buffer_free(&sender->inbox);
    sender->given = sender->scanned = 0;
    hang_up(sender);
    line_detach(&sender->line);
}

void sender_free(Sender *sender)
{
    Spooler *spooler = sender->spooler;
    if (sender->state == SENDER_WAITING) {
        TAILQ_REMOVE(&spooler->queue, sender, in_queue);
    }
    TAILQ_REMOVE(&spooler->senders, sender, by_silence);
    if (spooler->newcomer == sender) {
        spooler->newcomer = NULL;
    }
    Buffer unsent = sender->line.outbox;
    sender->line.outbox = (Buffer){0};
    line_detach(&sender->line);
    if (sender->hooks.ended != NULL) {
        sender->hooks.ended(sender->hooks.context, sender->ending, &sender->refusal, &unsent);
    }
    buffer_free(&unsent);
    buffer_free(&sender->inbox);
    event_discard(sender->linger);
    free(sender);
}

static void stop_lingering(evutil_socket_t unused, short what, void *sender)
{
    (void)unused;
    (void)what;
    sender_free(sender);
}

void sender_settle(Sender *sender)
{
    if (sender->state != SENDER_RESTING || !sender->line.has_ended || sender->unsafe_deposits > 0) {
        return;
    }
    const bool owes_replies = sender->line.outbox.length > 0 && sender->line.descriptor >= 0;
    if (owes_replies && sender->linger == NULL) {
        sender->linger = evtimer_new(sender->spooler->base, stop_lingering, sender);
        if (sender->linger != NULL) {
            timer_start(sender->linger, LINGER_SECONDS * SECOND_US);
        }
    }
    if (!owes_replies || sender->linger == NULL) {
        sender_free(sender);
    }
}

static Sender *sender_new(Spooler *spooler, LineKind kind, int descriptor, const char *name,
                          SenderHooks hooks)
{
    Sender *sender = malloc(sizeof *sender);
    if (sender == NULL) {
        return NULL;
    }
    *sender = (Sender){.spooler = spooler,
                       .number = ++spooler->sender_count,
                       .hooks = hooks,
                       .line = {kind, descriptor, spooler->options.baud, wake, sender}};
    snprintf(sender->name, sizeof sender->name, "%s", name);
    if (!line_open(&sender->line, spooler->base)) {
        line_detach(&sender->line);
        free(sender);
        return NULL;
    }
    TAILQ_INSERT_TAIL(&spooler->senders, sender, by_silence);
    return sender;
}

bool spooler_connect(Spooler *spooler, LineKind kind, int descriptor, const char *name,
                     SenderHooks hooks)
{
    return sender_new(spooler, kind, descriptor, name, hooks) != NULL;
}

bool spooler_submit(Spooler *spooler, Buffer *job, const char *name, SenderHooks hooks)
{
    Sender *sender = sender_new(spooler, LINE_NONE, -1, name, hooks);
    if (sender == NULL) {
        return false;
    }
    sender->inbox = *job;
    *job = (Buffer){0};
    consider_resting(sender);
    sender_settle(sender);
    spooler_pump(spooler);
    return true;
}

bool spooler_drop_idlest(Spooler *spooler)
{
    const uint64_t now_us = clock_now_us();
    for (Sender *sender = TAILQ_FIRST(&spooler->senders);
         sender != NULL && sender->line.heard_us + spooler->options.idle_us <= now_us;
         sender = TAILQ_NEXT(sender, by_silence)) {
        if (sender->line.kind == LINE_SOCKET && sender->state == SENDER_RESTING &&
            sender->unsafe_deposits == 0 && !line_has_news(&sender->line)) {
            log_line("cut off %s, the longest silent, to make room for a new connection",
                     sender->name);
            sender->ending = ENDING_CUT_OFF;
            sender_free(sender);
            return true;
        }
    }
    return false;
}
