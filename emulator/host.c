#include "emulator/host.h"

#include <string.h>

#include "emulator/decoding/decoder.h"
#include "emulator/state/state.h"
#include "emulator/status/status.h"

void printer_swap_requests(Printer *printer, HostRequests *requests)
{
    Mechanism *mechanism = &printer->mechanism;
    HostRequests own = {.asb_mask = printer->modes.asb_mask, .card_tracks = mechanism->card_tracks};
    memcpy(own.last_asb, mechanism->last_asb, sizeof own.last_asb);
    printer->modes.asb_mask = requests->asb_mask;
    mechanism->card_tracks = requests->card_tracks;
    memcpy(mechanism->last_asb, requests->last_asb, sizeof own.last_asb);
    *requests = own;
}

/* What must be put back after serving a host out of band. */
typedef struct OutOfBand {
    HostRequests *requests;
    Buffer *reply;
    Buffer outbox;
    size_t history_length, event_count, muted_until;
    uint64_t work_used;
} OutOfBand;

/* Lends the line: all that the printer sends now goes to `reply`. */
static OutOfBand begin_out_of_band(Printer *printer, HostRequests *requests, Buffer *reply)
{
    const OutOfBand out_of_band = {.requests = requests,
                                   .reply = reply,
                                   .outbox = printer->transmitter.outbox,
                                   .history_length = printer->transmitter.history.length,
                                   .event_count = printer->log.event_count,
                                   .muted_until = printer->log.muted_until,
                                   .work_used = printer->log.work_used};
    printer->transmitter.outbox = *reply;
    printer->log.muted_until = SIZE_MAX;
    printer_swap_requests(printer, requests);
    return out_of_band;
}

static void end_out_of_band(Printer *printer, const OutOfBand *out_of_band)
{
    printer_swap_requests(printer, out_of_band->requests);
    *out_of_band->reply = printer->transmitter.outbox;
    printer->transmitter.outbox = out_of_band->outbox;
    buffer_truncate(&printer->transmitter.history, out_of_band->history_length);
    printer->log.event_count = out_of_band->event_count;
    printer->log.muted_until = out_of_band->muted_until;
    printer->log.work_used = out_of_band->work_used;
    status_send_asb(printer);
}

void printer_send_asb(Printer *printer, HostRequests *requests, Buffer *reply)
{
    if (requests->asb_mask != 0) {
        const OutOfBand out_of_band = begin_out_of_band(printer, requests, reply);
        status_send_asb(printer);
        end_out_of_band(printer, &out_of_band);
    }
}

bool printer_answer_out_of_band(Printer *printer, HostRequests *requests,
                                const RealtimeScanner *scanner, Buffer *reply)
{
    const uint64_t discards = printer->decoder.discards;
    const OutOfBand out_of_band = begin_out_of_band(printer, requests, reply);
    printer_answer(printer, scanner, &printer->transmitter.outbox);
    end_out_of_band(printer, &out_of_band);
    return printer->decoder.discards != discards;
}

void printer_reserve_buffer(Printer *printer, bool reserved)
{
    printer->decoder.is_reserved = reserved;
}

bool printer_swipe_card_out_of_band(Printer *printer, HostRequests *requests,
                                    const char *const tracks[3], Buffer *reply, PlatenError *error)
{
    const OutOfBand out_of_band = begin_out_of_band(printer, requests, reply);
    const bool done = printer_swipe_card(printer, tracks, error);
    end_out_of_band(printer, &out_of_band);
    return done;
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
