#include "emulator/sharing.h"

#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"
#include "emulator/state.h"
#include "emulator/status.h"

void printer_swap_subscription(Printer *printer, Subscription *subscription)
{
    Mechanism *mechanism = &printer->mechanism;
    Subscription own = {.watched_status = printer->modes.watched_status,
                        .card_tracks = mechanism->card_tracks};
    memcpy(own.last_status, mechanism->last_status, sizeof own.last_status);
    printer->modes.watched_status = subscription->watched_status;
    mechanism->card_tracks = subscription->card_tracks;
    memcpy(mechanism->last_status, subscription->last_status, sizeof own.last_status);
    *subscription = own;
}

/* What must be put back after serving a sender aside. */
typedef struct Interlude {
    Subscription *subscription;
    Buffer *reply;
    Buffer outbox;
    size_t history_length, event_count, muted_until;
    uint64_t work_used;
} Interlude;

/* Lends the line: all that the printer sends now goes to `reply`. */
static Interlude begin_interlude(Printer *printer, Subscription *subscription, Buffer *reply)
{
    const Interlude interlude = {.subscription = subscription,
                                 .reply = reply,
                                 .outbox = printer->transmitter.outbox,
                                 .history_length = printer->transmitter.history.length,
                                 .event_count = printer->log.event_count,
                                 .muted_until = printer->log.muted_until,
                                 .work_used = printer->log.work_used};
    printer->transmitter.outbox = *reply;
    printer->log.muted_until = SIZE_MAX;
    printer_swap_subscription(printer, subscription);
    return interlude;
}

static void end_interlude(Printer *printer, const Interlude *interlude)
{
    printer_swap_subscription(printer, interlude->subscription);
    *interlude->reply = printer->transmitter.outbox;
    printer->transmitter.outbox = interlude->outbox;
    buffer_truncate(&printer->transmitter.history, interlude->history_length);
    printer->log.event_count = interlude->event_count;
    printer->log.muted_until = interlude->muted_until;
    printer->log.work_used = interlude->work_used;
    status_report_changes(printer);
}

void printer_inform(Printer *printer, Subscription *subscription, Buffer *reply)
{
    if (subscription->watched_status != 0) {
        const Interlude interlude = begin_interlude(printer, subscription, reply);
        status_report_changes(printer);
        end_interlude(printer, &interlude);
    }
}

bool printer_answer_aside(Printer *printer, Subscription *subscription,
                          const RealtimeScanner *scanner, Buffer *reply)
{
    const uint64_t discards = printer->decoder.discards;
    const Interlude interlude = begin_interlude(printer, subscription, reply);
    printer_answer(printer, scanner, &printer->transmitter.outbox);
    end_interlude(printer, &interlude);
    return printer->decoder.discards != discards;
}

void printer_reserve_buffer(Printer *printer, bool reserved)
{
    printer->decoder.is_reserved = reserved;
}

bool printer_swipe_card_aside(Printer *printer, Subscription *subscription,
                              const char *const tracks[3], Buffer *reply, PlatenError *error)
{
    const Interlude interlude = begin_interlude(printer, subscription, reply);
    const bool done = printer_swipe_card(printer, tracks, error);
    end_interlude(printer, &interlude);
    return done;
}

static bool command_is_aside(const CommandSpec *spec)
{
    static const struct {
        uint8_t first, second, third;
    } prefixes[] = {
        {ESC, 'p'}, {ESC, 'B'}, {ESC, '(', 'A'},                 /* The drawer and the buzzer. */
        {ESC, 'u'}, {ESC, 'v'}, {GS, 'r'},       {GS, '(', 'H'}, /* Status. */
        {GS, 'a'},  {GS, 'I'},  {FS, 'M'},       {FS, '(', 'e'},
    };
    for (size_t index = 0; index < ARRAY_LENGTH(prefixes); index++) {
        if (spec->prefix[1] == prefixes[index].second && spec->prefix[0] == prefixes[index].first &&
            spec->prefix[2] == prefixes[index].third) {
            return true;
        }
    }
    return spec->applies == APPLIES_IN_REAL_TIME;
}

bool step_is_aside(const Step *step)
{
    return step->kind == STEP_PADDING ||
           (step->kind == STEP_COMMAND && command_is_aside(step->command.spec));
}

bool step_initialises(const Step *step)
{
    return step->kind == STEP_COMMAND && step->command.spec->prefix[0] == ESC &&
           step->command.spec->prefix[1] == '@';
}

bool printer_has_print(const Printer *printer)
{
    return printer->paper.items.count > 0 || printer->page.items.count > 0 ||
           line_has_data(&printer->line);
}

bool printer_runs_macro(const Printer *printer)
{
    return printer->decoder.macro.runs_left > 0;
}

bool printer_is_about_to_work(const Printer *printer)
{
    const Decoder *decoder = &printer->decoder;
    const size_t available = decoder->received.length - decoder->taken;
    if (printer_runs_macro(printer) || available == 0) {
        return printer_runs_macro(printer);
    }
    const uint8_t *bytes = decoder->received.data + decoder->taken;
    if (bytes[0] == NUL || bytes[0] >= SP) {
        return bytes[0] != NUL;
    }
    bool undecided = false;
    const CommandEntry *entry = command_set_match(&printer->commands, bytes, available, &undecided);
    return !undecided && (entry == NULL || !command_is_aside(entry->spec));
}

void printer_take_back(Printer *printer, Buffer *bytes)
{
    Decoder *decoder = &printer->decoder;
    if (decoder->taken < decoder->received.length) {
        buffer_append(bytes, decoder->received.data + decoder->taken,
                      decoder->received.length - decoder->taken);
    }
    buffer_free(&decoder->received);
    decoder->taken = 0;
    decoder->needed = 0;
}

static int line_at_end(const PlatenReceipt *receipt)
{
    int line = 0;
    for (size_t index = 0; index < receipt->items.count; index++) {
        line = max_int(line, receipt->items.entries[index].line + 1);
    }
    for (size_t index = 0; index < receipt->event_count; index++) {
        line = max_int(line, receipt->events[index].line);
    }
    return line;
}

static bool append_events(PlatenReceipt *receipt, const PlatenReceipt *blank, size_t base)
{
    if (blank->event_count == 0) {
        return true;
    }
    PlatenEvent *events =
        realloc(receipt->events, (receipt->event_count + blank->event_count) * sizeof *events);
    if (events == NULL) {
        return false;
    }
    receipt->events = events;
    const int line = line_at_end(receipt);
    for (size_t index = 0; index < blank->event_count; index++) {
        PlatenEvent *event = &events[receipt->event_count++];
        *event = blank->events[index];
        event->offset += base;
        event->line += line;
    }
    return true;
}

static bool append_diagnostics(PlatenReceipt *receipt, const PlatenReceipt *blank, size_t base)
{
    for (size_t index = 0; index < blank->diagnostics.count; index++) {
        const PlatenDiagnostic *diagnostic = &blank->diagnostics.entries[index];
        Finding finding = {.offset = base + diagnostic->offset,
                           .length = diagnostic->length,
                           .message = diagnostic->message,
                           .cure = diagnostic->cure};
        if (diagnostic_find(diagnostic->code, &finding.code) &&
            !diagnostic_list_add(&receipt->diagnostics, &finding, SIZE_MAX)) {
            return false;
        }
    }
    return true;
}

static bool append_landmarks(LandmarkList *list, const LandmarkList *more, size_t base)
{
    for (size_t index = 0; index < more->count; index++) {
        Landmark *entries =
            array_grow(list->entries, &list->capacity, list->count + 1, sizeof *entries);
        if (entries == NULL) {
            return false;
        }
        list->entries = entries;
        entries[list->count] = more->entries[index];
        entries[list->count++].offset += base;
    }
    return true;
}

bool receipt_append_blank(PlatenReceipt *receipt, const PlatenReceipt *blank)
{
    const size_t base = receipt->bytes.length;
    buffer_append(&receipt->bytes, blank->bytes.data, blank->bytes.length);
    buffer_append(&receipt->replies, blank->replies.data, blank->replies.length);
    receipt->changed_memory |= blank->changed_memory;
    return !receipt->bytes.failed && !receipt->replies.failed &&
           append_landmarks(&receipt->landmarks, &blank->landmarks, base) &&
           append_events(receipt, blank, base) && append_diagnostics(receipt, blank, base);
}
