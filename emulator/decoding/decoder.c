#include "emulator/decoding/decoder.h"

#include "base/numbers.h"
#include "emulator/commands/macro.h"
#include "emulator/commands/realtime.h"
#include "emulator/decoding/step.h"
#include "emulator/lint/lint.h"
#include "emulator/state/state.h"
#include "emulator/status/mechanism.h"

enum {
    STEP_WORK = 2,
    REPLAYED_STEP_WORK = 8,
    IDLE_BUFFER_BYTES = 1 << 20,
};

static size_t waiting_bytes(const Decoder *decoder)
{
    return decoder->received.length - decoder->taken;
}

static Source received_source(const Decoder *decoder)
{
    return (Source){.bytes = decoder->received.data + decoder->taken,
                    .available = waiting_bytes(decoder),
                    .offset = decoder->offset};
}

void printer_enqueue(Printer *printer, const uint8_t *bytes, size_t length)
{
    Decoder *decoder = &printer->decoder;
    /* Each byte is moved about once, however small the pieces. */
    if (decoder->taken >= waiting_bytes(decoder)) {
        buffer_drop_front(&decoder->received, decoder->taken);
        decoder->taken = 0;
    }
    buffer_append(&decoder->received, bytes, length);
    require_memory(printer, !decoder->received.failed);
}

size_t printer_backlog(const Printer *printer)
{
    const size_t waiting = waiting_bytes(&printer->decoder);
    return waiting >= printer->decoder.needed ? waiting : 0;
}

/* Takes a step's bytes out of the receive buffer. */
static void finish_step(Printer *printer, Step *step)
{
    Decoder *decoder = &printer->decoder;
    const size_t count = step->command.byte_count;
    lint_after_step(printer, step);
    if (decoder->keeps_bytes) {
        buffer_append(&decoder->kept, step->command.bytes, count);
        require_memory(printer, !decoder->kept.failed);
    }
    if (decoder->observer != NULL && require_memory(printer, !decoder->step_text.failed)) {
        step->text = buffer_text(&decoder->step_text);
        decoder->observer(decoder->observer_context, printer, step);
    }
    decoder->taken += count;
    decoder->offset += count;
    decoder->needed = 0;
    printer->log.work_earned += count * (uint64_t)printer->profile->limits.work_per_byte;
}

static void run_received_step(Printer *printer)
{
    Decoder *decoder = &printer->decoder;
    const Source source = received_source(decoder);
    const bool was_recording = decoder->macro.recording;
    Step step;
    buffer_truncate(&decoder->step_text, 0);
    const size_t count = step_run(printer, &source, &step);
    if (count > source.available) {
        decoder->needed = count;
        return;
    }
    if (was_recording && decoder->macro.recording) {
        macro_record(printer, &step.command);
    }
    finish_step(printer, &step);
    charge_work(printer, STEP_WORK);
}

static void run_replayed_step(Printer *printer)
{
    Macro *macro = &printer->decoder.macro;
    const Source source = {macro->bytes + macro->position, macro->length - macro->position,
                           macro->caller.offset, macro->caller.length};
    Step step;
    buffer_truncate(&printer->decoder.step_text, 0);
    /* A command that the macro's end cut short is dropped with the rest. */
    const size_t count = min_size(step_run(printer, &source, &step), source.available);
    macro->position += count;
    charge_work(printer, REPLAYED_STEP_WORK + count);
    if (macro->runs_left > 0 && macro->position >= macro->length) {
        macro->runs_left--;
        macro_begin_run(printer);
    }
}

static bool has_step(const Decoder *decoder)
{
    return decoder->macro.runs_left > 0 || waiting_bytes(decoder) >= max_size(decoder->needed, 1);
}

static RunOutcome drained(Printer *printer)
{
    Decoder *decoder = &printer->decoder;
    require_command_limit(printer, waiting_bytes(decoder));
    if (waiting_bytes(decoder) == 0 && decoder->received.capacity > IDLE_BUFFER_BYTES) {
        buffer_free(&decoder->received);
        decoder->taken = 0;
    }
    return has_failed(printer) ? RUN_FAILED : RUN_DRAINED;
}

RunOutcome printer_run(Printer *printer, size_t budget)
{
    Decoder *decoder = &printer->decoder;
    const Mechanism *mechanism = &printer->mechanism;
    const uint64_t work_before = printer->log.work_used;
    while (!has_failed(printer)) {
        if (decoder->sheet_was_cut) {
            decoder->sheet_was_cut = false;
            return RUN_CUT;
        }
        if (mechanism->busy_until_us > mechanism->now_us) {
            return RUN_BUSY;
        }
        if (!has_step(decoder)) {
            return drained(printer);
        }
        if (!mechanism_is_online(printer) || decoder->macro.waits_for_button) {
            return RUN_OFFLINE;
        }
        if (printer->log.work_used - work_before > budget) {
            return RUN_YIELDED;
        }
        if (decoder->macro.runs_left > 0) {
            run_replayed_step(printer);
        } else {
            run_received_step(printer);
        }
    }
    return RUN_FAILED;
}

static bool holds_half_a_command(const Decoder *decoder)
{
    return waiting_bytes(decoder) > 0 && !has_step(decoder);
}

/* All that waits, which must be something, as one step. */
static Step waiting_step(const Printer *printer)
{
    const Source source = received_source(&printer->decoder);
    bool undecided = false;
    return step_unfinished(printer, &source, &undecided);
}

void printer_print_unfinished(Printer *printer)
{
    if (!holds_half_a_command(&printer->decoder) || has_failed(printer)) {
        return;
    }
    const Command command = waiting_step(printer).command;
    if (command.spec != NULL && command.spec->run_unfinished != NULL &&
        command.param_count >= command_param_count(command.spec)) {
        command.spec->run_unfinished(printer, &command);
    }
}

void printer_drop_unfinished(Printer *printer)
{
    Decoder *decoder = &printer->decoder;
    printer->scanner = (RealtimeScanner){0};
    if (!holds_half_a_command(decoder)) {
        return;
    }
    const Command command = waiting_step(printer).command;
    const size_t missing = decoder->needed - command.byte_count;
    const bool exact = command.spec != NULL && command.spec->length == NULL;
    report(printer, DIAGNOSTIC_TRUNCATED_COMMAND, span_of(&command),
           "the job ends inside %s, %s%zu byte%s short; a printer would take what is missing from "
           "the next job\nSend the whole command, and check its length fields against its data.",
           command.spec != NULL    ? described(&command).text
           : command.bytes[0] < SP ? "a command"
                                   : "a multi-byte character",
           exact ? "" : "at least ", missing, missing == 1 ? "" : "s");
    decoder_discard(printer);
}

void decoder_discard(Printer *printer)
{
    Decoder *decoder = &printer->decoder;
    if (waiting_bytes(decoder) > 0) {
        Step step = waiting_step(printer);
        finish_step(printer, &step);
    }
    buffer_free(&decoder->received);
    decoder->taken = 0;
    decoder->must_discard = false;
    decoder->macro.runs_left = 0;
    decoder->macro.waits_for_button = false;
}

void printer_answer(Printer *printer, const RealtimeScanner *scanner, Buffer *reply)
{
    realtime_run(printer, scanner, reply);
    if (printer->decoder.must_discard) {
        decoder_discard(printer);
    }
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

bool printer_peek(const Printer *printer, Step *step)
{
    const Decoder *decoder = &printer->decoder;
    if (waiting_bytes(decoder) == 0) {
        return false;
    }
    const Source source = received_source(decoder);
    bool undecided = false;
    *step = step_unfinished(printer, &source, &undecided);
    const CommandSpec *spec = step->command.spec;
    step->kind = spec != NULL ? STEP_COMMAND : source.bytes[0] == NUL ? STEP_PADDING : STEP_UNKNOWN;
    /* The first two bytes after a length field select the function, if the command has so many. */
    const Command *command = &step->command;
    const size_t field = spec != NULL && spec->forms != NULL ? command_length_field(spec) : 0;
    return !undecided && (field == 0 || command->param_count >= field + 2 ||
                          (command->param_count >= field &&
                           spec->length(printer, command->params, field) <= command->param_count));
}

void decoder_free(Printer *printer)
{
    Decoder *decoder = &printer->decoder;
    buffer_free(&decoder->received);
    buffer_free(&decoder->kept);
    buffer_free(&decoder->step_text);
}
