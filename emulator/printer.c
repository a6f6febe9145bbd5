#include "emulator/printer.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "emulator/commands/logo.h"
#include "emulator/commands/pictures.h"
#include "emulator/commands/table.h"
#include "emulator/commands/test_print.h"
#include "emulator/layout/layout.h"
#include "emulator/layout/motion.h"
#include "emulator/layout/ruling.h"
#include "emulator/lint/lint.h"
#include "emulator/state/settings.h"
#include "emulator/state/state.h"
#include "emulator/status/mechanism.h"
#include "emulator/status/transmit.h"

enum {
    /* A job is run in slices, so that the receive buffer never holds a second copy of it. */
    SLICE_BYTES = 16384,
};

PlatenPrinter *platen_printer_new(const PlatenProfile *profile, PlatenError *error)
{
    Printer *printer = calloc(1, sizeof *printer);
    if (printer == NULL) {
        error_out_of_memory(error);
        return NULL;
    }
    printer->profile = profile;
    printer->paper = paper_start(profile->paper.width, profile->cutter.distance);
    printer->page.dots = printer->paper.dots;
    if (!command_set_init(&printer->commands, profile, error) ||
        !(line_reserve(&printer->line, profile->paper.width) || error_out_of_memory(error))) {
        platen_printer_free(printer);
        return NULL;
    }
    printer_restart(printer);
    return printer;
}

void platen_printer_free(PlatenPrinter *printer)
{
    if (printer == NULL) {
        return;
    }
    decoder_free(printer);
    diagnostic_list_free(&printer->log.diagnostics);
    free(printer->log.events);
    free(printer->lint.suspects.entries);
    transmitter_free(&printer->transmitter);
    line_free(&printer->line);
    page_free(&printer->page);
    paper_free(&printer->paper);
    bitmap_free(&printer->cropped);
    bitmap_free(&printer->turned);
    bitmap_free(&printer->images.downloaded);
    bitmap_free(&printer->images.buffered);
    bitmap_free(&printer->images.decoded);
    bitmap_free(&printer->images.scaled);
    nv_memory_free(&printer->images.by_key);
    symbol_state_free(&printer->symbols);
    nv_memory_free(&printer->memory);
    free(printer->user_glyphs);
    free(printer);
}

bool printer_ok(const Printer *printer, PlatenError *error)
{
    if (has_failed(printer) && error != NULL) {
        *error = printer->log.failure;
    }
    return !has_failed(printer);
}

static bool run_what_can_run(Printer *printer, PlatenError *error)
{
    while (printer_run(printer, SIZE_MAX) == RUN_CUT) {
    }
    return printer_ok(printer, error);
}

bool platen_printer_feed(PlatenPrinter *printer, const void *bytes, size_t length,
                         PlatenError *error)
{
    for (size_t done = 0; done < length && !has_failed(printer);) {
        const uint8_t *next = (const uint8_t *)bytes + done;
        const size_t count =
            printer_scan(printer, &printer->scanner, next, min_size(length - done, SLICE_BYTES));
        printer_enqueue(printer, next, count);
        if (run_what_can_run(printer, NULL) && printer->scanner.found != NULL) {
            printer_answer(printer, &printer->scanner, &printer->transmitter.outbox);
            run_what_can_run(printer, NULL);
        }
        done += count;
    }
    return printer_ok(printer, error);
}

bool platen_printer_set(PlatenPrinter *printer, const char *part, const char *state,
                        PlatenError *error)
{
    return printer_set_part(printer, part, state, error) && run_what_can_run(printer, error);
}

bool platen_printer_wait(PlatenPrinter *printer, uint32_t milliseconds, PlatenError *error)
{
    const uint64_t end_us = printer->mechanism.now_us + (uint64_t)milliseconds * 1000;
    do {
        const uint64_t deadline = printer_next_deadline(printer);
        printer_set_time(printer, deadline < end_us ? deadline : end_us);
    } while (run_what_can_run(printer, error) && printer->mechanism.now_us < end_us);
    return !has_failed(printer);
}

bool platen_printer_flush(PlatenPrinter *printer, PlatenError *error)
{
    if (!mechanism_is_online(printer) || has_failed(printer)) {
        return printer_ok(printer, error);
    }
    if (printer->page.active && (printer->page.unprinted || line_has_data(&printer->line))) {
        layout_print_page(printer);
    } else if (!printer->page.active) {
        if (line_has_data(&printer->line)) {
            layout_new_line(printer);
        }
        picture_print_buffered(printer, (Span){printer->decoder.offset, 0});
    }
    return printer_ok(printer, error);
}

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
    for (size_t index = 0; index < receipt->suspects.count; index++) {
        receipt->suspects.entries[index].offset -= base;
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
    receipt->suspects = printer->lint.suspects;
    receipt->changed_memory = printer->memory.revision != printer->lint.memory_revision;
    printer->lint.suspects = (SuspectList){0};
    printer->lint.memory_revision = printer->memory.revision;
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
    ruling_end_uprights(printer);
    motion_end_batch(printer);
    lint_end_job(printer, printer_backlog(printer) == 0);
    if (printer_backlog(printer) == 0) {
        motion_report_unreached_cut(printer, "the job ends");
    }
    /* The paper is torn off where the cut would have been, so that makes no second sheet. */
    printer->pending_cut.half_dots_to_go = 0;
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
    receipt->face = profile->text.face;
    receipt->font_fingerprint = typeface_fingerprint(receipt->face);
    receipt->dpi = profile->paper.dpi;
    whole &= paper_take(&printer->paper, tear == TEAR_AT_HEAD, profile->cutter.distance, receipt);
    hand_over_records(printer, receipt);
    if (profile->origin.changes != NULL) {
        buffer_append_text(&receipt->profile_changes, profile->origin.changes);
        whole &= !receipt->profile_changes.failed;
    }
    if (!whole) {
        platen_receipt_free(receipt);
        error_out_of_memory(error);
        return NULL;
    }
    return receipt;
}

PlatenReceipt *platen_printer_take_receipt(PlatenPrinter *printer, PlatenError *error)
{
    printer_drop_unfinished(printer);
    return printer_tear_off(printer, TEAR_AT_HEAD, error);
}

void printer_observe_steps(Printer *printer, StepObserver *observer, void *context)
{
    printer->decoder.observer = observer;
    printer->decoder.observer_context = context;
}

void printer_observe_events(Printer *printer, EventObserver *observer, void *context)
{
    printer->log.event_observer = observer;
    printer->log.event_context = context;
}

const PlatenProfile *printer_profile(const Printer *printer)
{
    return printer->profile;
}

bool printer_supports(const Printer *printer, const CommandSpec *spec)
{
    return command_set_supports(&printer->commands, spec);
}

void printer_keep_bytes(Printer *printer)
{
    printer->decoder.keeps_bytes = true;
}

const PlatenMemory *platen_printer_memory(const Printer *printer)
{
    return &printer->memory;
}

bool platen_printer_load_memory(Printer *printer, const PlatenMemory *memory, PlatenError *error)
{
    const bool copied = nv_memory_copy(&printer->memory, memory);
    printer->lint.memory_revision = printer->memory.revision;
    printer_restart(printer);
    /* The paper stands as the last receipt's cut left it. */
    logo_note(printer, LOGO_AT_CUT);
    return copied || error_out_of_memory(error);
}
