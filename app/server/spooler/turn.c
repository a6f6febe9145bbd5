/* Which client is active, and where receipts end. docs/architecture.md has the states as a diagram.
 *
 * A client is active from its first byte until it closes, pauses for --idle, or has nothing more to
 * say after a cut. One that has sent only out-of-band commands (status requests, drawer pulses,
 * padding) gives way at once, and those are no activity, so polling never keeps a receipt open. */

#include "app/server/common/log.h"
#include "app/server/spooler/spooler_parts.h"
#include "base/numbers.h"

enum {
    RUN_BUDGET = 512, /* Tens of microseconds: so long may a real-time command have to wait. */
    GIVE_BYTES = 16384,
    MAX_TAIL_BYTES = 16384,  /* Of what follows a cut and may still belong to its receipt. */
    GREETING_GRACE_MS = 250, /* For the job that follows an ESC @. */
    CUT_GRACE_MS = 50,       /* For a drawer pulse or a close that is sent just after the cut. */
};

/* Such a step is no part of what a receipt shows. */
static bool step_is_out_of_band(const Step *step)
{
    return step->kind == STEP_PADDING ||
           (step->kind != STEP_TRUNCATED &&
            (command_traits(&step->command) & (ONLY_ASKS | ONLY_SIGNALS)) != 0);
}

static bool printer_is_about_to_work(const Printer *printer)
{
    Step next;
    return printer_runs_macro(printer) ||
           (printer_peek(printer, &next) && !step_is_out_of_band(&next));
}

void turn_observe_step(void *context, const Printer *printer, const Step *step)
{
    (void)printer;
    Session *turn = &((Spooler *)context)->turn;
    if (turn->active != NULL) {
        client_pass_answer(turn->active, step->command.spec, step->command.bytes,
                           step->command.byte_count);
    }
    turn->run_bytes += step->command.byte_count;
    if (step_is_out_of_band(step)) {
        turn->out_of_band_bytes += step->command.byte_count;
    } else {
        turn->progress = step_role(step) == ROLE_INITIALISE && turn->progress != PROGRESS_BEGUN
                             ? PROGRESS_INITIALISED
                             : PROGRESS_BEGUN;
    }
}

static bool has_half_a_command(const Session *turn)
{
    return turn->run_bytes < turn->given_bytes;
}

size_t turn_buffered_bytes(const Session *turn)
{
    const size_t used_bytes = max_size(turn->run_bytes, turn->taken_bytes);
    return turn->given_bytes - min_size(turn->given_bytes, used_bytes);
}

static size_t active_bytes(const Session *turn)
{
    return turn->given_bytes - min_size(turn->given_bytes, turn->out_of_band_bytes);
}

static bool others_wait(const Spooler *spooler)
{
    return !TAILQ_EMPTY(&spooler->queue);
}

/* Beginning and ending */

static void begin_turn(Spooler *spooler)
{
    Client *client = TAILQ_FIRST(&spooler->queue);
    TAILQ_REMOVE(&spooler->queue, client, in_queue);
    client->state = CLIENT_ACTIVE;
    const uint64_t now_us = clock_now_us();
    spooler->turn = (Session){.state = SPOOLER_PRINTING,
                              .active = client,
                              .started_us = now_us,
                              .flowing_us = now_us,
                              .active_us = client->port.heard_us};
    const bool follows_another = client->number != spooler->last_active_client_number;
    if (follows_another && spooler->options.isolate) {
        printer_restart(spooler->printer);
    } else if (follows_another && client->expects_initialised) {
        printer_initialise(spooler->printer);
    }
    spooler->last_active_client_number = client->number;
    printer_swap_requests(spooler->printer, &client->requests);
}

/* Leaves the client resting, to be queued or settled. */
static Client *end_turn(Spooler *spooler)
{
    Client *client = spooler->turn.active;
    if (active_bytes(&spooler->turn) > 0) {
        client->expects_initialised = spooler->turn.progress == PROGRESS_INITIALISED;
    }
    delivery_finish(spooler);
    delivery_save_memory(spooler);
    spooler_publish(spooler);
    printer_swap_requests(spooler->printer, &client->requests);
    spooler->turn = (Session){0};
    client->state = CLIENT_RESTING;
    return client;
}

static void answer_active_client(Spooler *spooler)
{
    Client *active = spooler->turn.active;
    spooler->turn.answer_is_due = false;
    printer_answer(spooler->printer, &active->scanner, &spooler->reply);
    client_pass_answer(active, active->scanner.found, active->scanner.held, active->scanner.count);
    client_pass_reply(active);
    spooler_publish(spooler);
}

/* Returns whether any of it can run without more bytes. */
static bool take_back(Spooler *spooler)
{
    Client *active = spooler->turn.active;
    const size_t ungiven = active->inbox.length - active->given;
    const bool can_run = ungiven > 0 || printer_backlog(spooler->printer) > 0;
    Buffer inbox = {0};
    printer_take_back(spooler->printer, &inbox);
    active->scanned = active->scanned - active->given + inbox.length;
    if (ungiven > 0) {
        buffer_append(&inbox, active->inbox.data + active->given, ungiven);
    }
    buffer_free(&active->inbox);
    active->inbox = inbox;
    active->given = 0;
    active->scanned = min_size(active->scanned, inbox.length);
    return can_run || inbox.failed || (inbox.length > 0 && active->port.has_ended);
}

void turn_interrupt(Spooler *spooler)
{
    if (spooler->turn.answer_is_due) {
        answer_active_client(spooler);
    }
    const bool has_more = take_back(spooler);
    Client *client = end_turn(spooler);
    if (has_more) {
        client_join_queue(client);
        client_answer_out_of_band(client);
    }
    client_update_pressure(client);
    client_settle(client);
}

static uint64_t give_way(Spooler *spooler)
{
    turn_interrupt(spooler);
    return STEP_AGAIN;
}

static uint64_t finish_job(Spooler *spooler)
{
    if (!spooler->options.carry_over) {
        printer_drop_unfinished(spooler->printer);
    }
    if (spooler->turn.active->hooks.flushes) {
        (void)platen_printer_flush(spooler->printer, NULL); /* Tearing off meets a failure too. */
    }
    Client *client = end_turn(spooler);
    buffer_free(&client->inbox);
    client->given = client->scanned = 0;
    client_settle(client);
    return STEP_AGAIN;
}

/* Nothing of a refused job may be left to spoil the next. Even this needs a little memory. */
static void wipe_printer(Spooler *spooler)
{
    Buffer unrun = {0};
    printer_take_back(spooler->printer, &unrun);
    buffer_free(&unrun);
    printer_restart(spooler->printer);
    PlatenReceipt *waste = printer_tear_off(spooler->printer, TEAR_AT_HEAD, NULL);
    spooler->is_spoilt = waste == NULL;
    platen_receipt_free(waste);
}

static uint64_t refuse_job(Spooler *spooler, const PlatenError *error)
{
    delivery_release(spooler);
    client_refuse(spooler->turn.active, error);
    wipe_printer(spooler);
    client_settle(end_turn(spooler));
    return STEP_AGAIN;
}

void turn_abandon(Spooler *spooler, const PlatenError *error)
{
    (void)take_back(spooler);
    client_refuse(spooler->turn.active, error);
    Client *client = end_turn(spooler);
    printer_initialise(spooler->printer);
    client_settle(client);
}

/* Running */

/* Gives the printer the active client's next bytes, up to the end of a real-time command. */
static bool give_next(Spooler *spooler)
{
    Session *turn = &spooler->turn;
    Client *active = turn->active;
    if (active->given == active->inbox.length) {
        return false;
    }
    const uint8_t *bytes = active->inbox.data + active->given;
    if (active->scanned == active->given) {
        const size_t length = min_size(active->inbox.length - active->given, GIVE_BYTES);
        active->scanned += printer_scan(spooler->printer, &active->scanner, bytes, length);
        turn->answer_is_due = active->scanner.found != NULL;
    }
    const size_t length = min_size(active->scanned - active->given, GIVE_BYTES);
    printer_enqueue(spooler->printer, bytes, length);
    active->given += length;
    turn->given_bytes += length;
    return true;
}

static bool has_said_all(const Client *active)
{
    return active->port.has_ended && active->given == active->inbox.length;
}

static bool has_open_cut(const Session *turn)
{
    return turn->state == SPOOLER_AFTER_CUT || turn->state == SPOOLER_RECEIPT_HELD;
}

/* The printer is offline or moving paper, so real-time commands do not wait for it. */
static uint64_t wait_for_printer(Spooler *spooler)
{
    Session *turn = &spooler->turn;
    do {
        if (turn->answer_is_due) {
            answer_active_client(spooler);
            return STEP_AGAIN; /* The command may have recovered the printer. */
        }
    } while (give_next(spooler));
    const uint64_t now_us = clock_now_us();
    turn->was_held_up = true;
    if (has_open_cut(turn) && now_us < turn->cut_deadline_us) {
        return turn->cut_deadline_us;
    }
    if (turn->state == SPOOLER_AFTER_CUT) {
        delivery_hold(spooler);
    }
    delivery_release(spooler);
    return NO_DEADLINE;
}

static void note_activity(Spooler *spooler, uint64_t now_us)
{
    Session *turn = &spooler->turn;
    const Port *port = &turn->active->port;
    if (active_bytes(turn) > turn->active_bytes && port->heard_us > turn->active_us) {
        turn->active_us = port->heard_us;
    }
    /* A client may have been waiting for the printer, or for a reply, before it goes on. */
    const bool had_to_wait = turn->was_held_up || (turn->has_replied && turn->active_bytes == 0);
    if (had_to_wait && printer_has_print(spooler->printer)) {
        turn->active_us = now_us;
    }
    if (turn->was_held_up || port->is_resting) {
        turn->flowing_us = now_us;
    }
    turn->was_held_up = false;
    turn->active_bytes = active_bytes(turn);
}

/* When the active client's silence ends its turn. Many clients send ESC @ as they connect, long
 * before their first job; that is easily done again for them, so it need not hold others up. */
static uint64_t idle_deadline(const Spooler *spooler)
{
    const Session *turn = &spooler->turn;
    const bool can_give_way =
        others_wait(spooler) && turn->progress == PROGRESS_INITIALISED && !has_half_a_command(turn);
    return turn->active_us +
           earlier_time(spooler->options.idle_us,
                        can_give_way ? GREETING_GRACE_MS * MILLISECOND_US : NO_DEADLINE);
}

/* All that the active client has sent has run. */
static uint64_t wait_for_active_client(Spooler *spooler)
{
    Session *turn = &spooler->turn;
    const uint64_t now_us = clock_now_us();
    note_activity(spooler, now_us);
    if (turn->active_bytes == 0 && others_wait(spooler)) {
        return give_way(spooler);
    }
    if (!spooler->status.online && turn->state != SPOOLER_AFTER_CUT &&
        printer_has_print(spooler->printer)) {
        return wait_for_printer(spooler); /* A client that heeds status pauses for the fault. */
    }
    if (turn->active->port.is_resting) {
        return NO_DEADLINE; /* More may be on its way at this baud rate. */
    }
    if (has_open_cut(turn) && now_us >= turn->cut_deadline_us) {
        if (turn->state == SPOOLER_AFTER_CUT) {
            return give_way(spooler);
        }
        delivery_release(spooler);
    }
    const uint64_t idle_us = idle_deadline(spooler);
    const uint64_t limit_us =
        others_wait(spooler) ? turn->flowing_us + spooler->options.turn_us : NO_DEADLINE;
    if (now_us >= limit_us && now_us < idle_us) {
        log_line("%s kept others waiting past the time limit, so its receipt ends here; raise the "
                 "limit with --turn",
                 turn->active->name);
    }
    const uint64_t end_us = earlier_time(idle_us, limit_us);
    if (now_us >= end_us) {
        return give_way(spooler);
    }
    return has_open_cut(turn) ? earlier_time(end_us, turn->cut_deadline_us) : end_us;
}

static uint64_t after_draining(Spooler *spooler)
{
    Session *turn = &spooler->turn;
    if (!spooler->status.online && has_half_a_command(turn)) {
        return wait_for_printer(spooler);
    }
    turn->taken_bytes = turn->given_bytes;
    if (turn->answer_is_due) {
        answer_active_client(spooler);
        return STEP_AGAIN;
    }
    /* In the buffer of an offline printer, polls would keep their connection from closing. */
    if (!spooler->status.online) {
        client_answer_polls(turn->active);
    }
    /* A last look before any time-out: the silence may only be that of a busy server. */
    if (give_next(spooler) || client_receive(turn->active)) {
        return STEP_AGAIN;
    }
    return has_said_all(turn->active) ? finish_job(spooler) : wait_for_active_client(spooler);
}

static uint64_t after_cut(Spooler *spooler)
{
    Session *turn = &spooler->turn;
    delivery_release(spooler);
    turn->state = SPOOLER_AFTER_CUT;
    turn->cut_end = turn->run_bytes;
    turn->cut_deadline_us = turn->active->port.heard_us + CUT_GRACE_MS * MILLISECOND_US;
    turn->flowing_us = clock_now_us();
    return STEP_AGAIN;
}

/* A batch stays together, unless it has kept others waiting for as long as a pause may last. */
static uint64_t start_next_receipt(Spooler *spooler)
{
    Session *turn = &spooler->turn;
    const Client *active = turn->active;
    const size_t left = printer_backlog(spooler->printer) + active->inbox.length - active->given;
    const bool is_tail = active->port.has_ended && left <= MAX_TAIL_BYTES;
    if (others_wait(spooler) && !is_tail && !printer_runs_macro(spooler->printer) &&
        clock_now_us() >= turn->started_us + spooler->options.idle_us) {
        return give_way(spooler);
    }
    delivery_hold(spooler);
    delivery_save_memory(spooler);
    return STEP_AGAIN;
}

static bool require_job_can_go_on(const Spooler *spooler, PlatenError *error)
{
    const Session *turn = &spooler->turn;
    if (turn->run_bytes - turn->receipt_start > spooler->options.max_job_bytes) {
        return error_set(error, PLATEN_ERROR_LIMIT, "it is past the limit of %zu " MAX_JOB_WORDS,
                         spooler->options.max_job_bytes >> 20);
    }
    return (!spooler->is_spoilt || error_out_of_memory(error)) &&
           buffer_ok(&turn->active->inbox, error) && printer_ok(spooler->printer, error);
}

static uint64_t run_printer(Spooler *spooler)
{
    Session *turn = &spooler->turn;
    /* After a cut, commands run one by one, to stop before the first of the next receipt. */
    const RunOutcome outcome =
        printer_run(spooler->printer, turn->state == SPOOLER_AFTER_CUT ? 1 : RUN_BUDGET);
    spooler_publish(spooler);
    switch (outcome) {
    case RUN_DRAINED:
        return after_draining(spooler);
    case RUN_YIELDED:
        delivery_release(spooler);
        return turn->state == SPOOLER_AFTER_CUT ? STEP_AGAIN : STEP_LATER;
    case RUN_CUT:
        return after_cut(spooler);
    case RUN_BUSY:
    case RUN_OFFLINE:
        return wait_for_printer(spooler);
    case RUN_FAILED:
        break;
    }
    return STEP_AGAIN;
}

uint64_t spooler_step(Spooler *spooler)
{
    if (spooler->turn.state == SPOOLER_IDLE) {
        if (!others_wait(spooler)) {
            return NO_DEADLINE;
        }
        if (spooler->is_spoilt) {
            wipe_printer(spooler);
        }
        begin_turn(spooler);
    }
    PlatenError error;
    if (!require_job_can_go_on(spooler, &error)) {
        return refuse_job(spooler, &error);
    }
    if (spooler->status.online && archive_is_full(spooler->archive)) {
        return NO_DEADLINE;
    }
    const Session *turn = &spooler->turn;
    if (turn->state == SPOOLER_AFTER_CUT && (printer_is_about_to_work(spooler->printer) ||
                                             turn->run_bytes - turn->cut_end > MAX_TAIL_BYTES)) {
        return start_next_receipt(spooler);
    }
    return run_printer(spooler);
}
