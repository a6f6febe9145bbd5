#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "emulator/layout.h"
#include "emulator/state.h"
#include "emulator/test_print.h"

/* Bytes from before the receipt shrink to nothing at its start. */
static void rebase(size_t *offset, size_t *length, size_t base)
{
    const size_t end = max_size(*offset + *length, base) - base;
    *offset = max_size(*offset, base) - base;
    *length = end - *offset;
}

static void rebase_offsets(PlatenReceipt *receipt, size_t base)
{
    for (size_t index = 0; index < receipt->items.count; index++) {
        PlatenItem *item = &receipt->items.entries[index];
        rebase(&item->offset, &item->length, base);
    }
    for (size_t index = 0; index < receipt->diagnostics.count; index++) {
        PlatenDiagnostic *diagnostic = &receipt->diagnostics.entries[index];
        rebase(&diagnostic->offset, &diagnostic->length, base);
    }
    for (size_t index = 0; index < receipt->landmarks.count; index++) {
        receipt->landmarks.entries[index].offset -= base;
    }
    for (size_t index = 0; index < receipt->event_count; index++) {
        receipt->events[index].offset = max_size(receipt->events[index].offset, base) - base;
    }
}

static void hand_over_records(Printer *printer, PlatenReceipt *receipt)
{
    Log *log = &printer->log;
    Decoder *decoder = &printer->decoder;
    receipt->diagnostics = log->diagnostics;
    receipt->events = log->events;
    receipt->event_count = log->event_count;
    receipt->replies = printer->transmitter.history;
    receipt->bytes = decoder->kept;
    receipt->landmarks = printer->checks.landmarks;
    receipt->changed_memory = printer->memory.revision != printer->checks.memory_revision;
    printer->checks.landmarks = (LandmarkList){0};
    printer->checks.memory_revision = printer->memory.revision;
    rebase_offsets(receipt, decoder->receipt_offset);
    *log = (Log){.muted_until = log->muted_until,
                 .event_observer = log->event_observer,
                 .event_context = log->event_context};
    printer->transmitter.history = (Buffer){0};
    decoder->kept = (Buffer){0};
    decoder->receipt_offset = decoder->offset;
    decoder->sheet_was_cut = false;
}

/* Nothing of a refused job may spoil the next. */
static void abandon_job(Printer *printer)
{
    decoder_discard(printer);
    layout_leave_page(printer);
    printer->images.buffered.height = 0;
    buffer_free(&printer->decoder.step_text);
    if (printer->transmitter.outbox.failed) {
        buffer_free(&printer->transmitter.outbox);
    }
}

static void end_job(Printer *printer)
{
    test_print_end_dump(printer);
    checks_end_job(printer);
    printer->log.muted_until = 0;
    /* Guess: somebody switches it on again between jobs. */
    if (printer->mechanism.switched_off) {
        printer_restart(printer);
    }
}

PlatenReceipt *printer_tear_off(Printer *printer, Tear tear, PlatenError *error)
{
    const PlatenProfile *profile = printer->profile;
    PlatenReceipt *receipt = calloc(1, sizeof *receipt);
    if (receipt == NULL) {
        error_out_of_memory(error);
        return NULL;
    }
    const bool was_refused = has_failed(printer);
    if (tear == TEAR_AT_HEAD) {
        end_job(printer);
    }
    bool whole = was_refused || printer->log.failure.status != PLATEN_ERROR_MEMORY;
    if (has_failed(printer)) {
        abandon_job(printer);
    }
    memcpy(receipt->profile_name, profile->model.name, sizeof receipt->profile_name);
    receipt->dpi = profile->paper.dpi;
    whole &= paper_take(&printer->paper, tear == TEAR_AT_HEAD, profile->cutter.distance, receipt);
    hand_over_records(printer, receipt);
    if (!whole) {
        platen_receipt_free(receipt);
        error_out_of_memory(error);
        return NULL;
    }
    return receipt;
}
