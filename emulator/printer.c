#include "emulator/printer.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "emulator/commands/pictures.h"
#include "emulator/commands/settings.h"
#include "emulator/layout.h"
#include "emulator/state.h"

enum {
    /* A job is run in slices, so that the receive buffer never holds a second copy of it. */
    SLICE_BYTES = 16384,
};

void printer_initialise(Printer *printer)
{
    printer->modes = modes_at_power_on(printer->profile);
    layout_leave_page(printer);
    printer->page.turn = TURN_NONE;
    printer->images.downloaded.height = 0;
    printer->images.buffered.height = 0;
    symbol_state_reset(&printer->symbols);
}

void printer_restart(Printer *printer)
{
    printer_initialise(printer);
    nv_memory_free(&printer->images.by_key);
    Macro *macro = &printer->decoder.macro;
    macro->length = 0;
    macro->recording = false;
    macro->runs_left = 0;
    printer->in_setup_mode = false;
    printer->mechanism.card_tracks = 0;
    printer->mechanism.switched_off = false;
    printer->mechanism.announces_offline = false;
    settings_apply_at_power_on(printer);
}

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
    decoder_free(&printer->decoder);
    diagnostic_list_free(&printer->log.diagnostics);
    free(printer->log.events);
    free(printer->checks.landmarks.entries);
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

bool printer_check(const Printer *printer, PlatenError *error)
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
    return printer_check(printer, error);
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
    return printer_check(printer, error);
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
        return printer_check(printer, error);
    }
    if (printer->page.active && (printer->page.unprinted || line_has_data(&printer->line))) {
        layout_print_page(printer);
    } else if (!printer->page.active) {
        if (line_has_data(&printer->line)) {
            layout_new_line(printer);
        }
        picture_print_buffered(printer, (Span){printer->decoder.offset, 0});
    }
    return printer_check(printer, error);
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

const NvMemory *printer_memory(const Printer *printer)
{
    return &printer->memory;
}

bool printer_load_memory(Printer *printer, const NvMemory *memory)
{
    const bool copied = nv_memory_copy(&printer->memory, memory);
    printer->checks.memory_revision = printer->memory.revision;
    printer_restart(printer);
    return copied;
}
