#include "emulator/decoding/step.h"

#include <string.h>

#include "base/numbers.h"
#include "emulator/commands/table.h"
#include "emulator/commands/test_print.h"
#include "emulator/layout/characters.h"
#include "emulator/layout/layout.h"
#include "emulator/state/state.h"
#include "emulator/status/transmit.h"

static Step make_step(StepKind kind, const Source *source, const CommandSpec *spec, size_t count)
{
    const size_t prefix_length = spec != NULL ? min_size(spec->prefix_length, count) : 0;
    return (Step){.kind = kind,
                  .command = {.spec = spec,
                              .bytes = source->bytes,
                              .byte_count = count,
                              .params = source->bytes + prefix_length,
                              .param_count = count - prefix_length,
                              .offset = source->offset,
                              .length = source->macro_length > 0 ? source->macro_length : count}};
}

Step step_unfinished(const Printer *printer, const Source *source)
{
    bool undecided = false;
    const CommandEntry *entry =
        source->bytes[0] < SP
            ? command_set_match(&printer->commands, source->bytes, source->available, &undecided)
            : NULL;
    return make_step(STEP_TRUNCATED, source, entry != NULL ? entry->spec : NULL, source->available);
}

static const char *escape_name(uint8_t byte)
{
    return byte == ESC ? "ESC" : byte == FS ? "FS" : byte == GS ? "GS" : NULL;
}

static bool is_counted_kind(const uint8_t *bytes)
{
    return escape_name(bytes[0]) != NULL && bytes[1] == '(';
}

static void report_unknown_pair(Printer *printer, const Command *command)
{
    const uint8_t *bytes = command->bytes;
    const char *escape = escape_name(bytes[0]);
    /* A cut of the ESC kind is often sent behind GS. */
    const CommandSpec *cut = command_starting((const uint8_t[]){ESC, bytes[1]}, 2);
    if (cut != NULL && cut->role == ROLE_CUT) {
        report(printer, DIAGNOSTIC_UNKNOWN_COMMAND, span_of(command),
               "%s %c is not a command, so nothing was cut\nSend GS V 66 0, or the old %s.", escape,
               bytes[1], cut->name);
    } else if (bytes[1] > SP && bytes[1] < 0x7F) {
        report(printer, DIAGNOSTIC_UNKNOWN_COMMAND, span_of(command),
               "%s %c (%02x %02x) is not an ESC/POS command, so both bytes were dropped\n"
               "Check the bytes, and that the client is set to ESC/POS and not a maker's dialect.",
               escape, bytes[1], bytes[0], bytes[1]);
    } else {
        report(printer, DIAGNOSTIC_UNKNOWN_COMMAND, span_of(command),
               "%s followed by 0x%02x is not an ESC/POS command, so both bytes were dropped\n"
               "Check the bytes, and that the client is set to ESC/POS and not a maker's dialect.",
               escape, bytes[1]);
    }
    report_spill(printer, command, 0);
}

static size_t run_unknown(Printer *printer, const Source *source, Step *step)
{
    const uint8_t *bytes = source->bytes;
    size_t count = escape_name(bytes[0]) != NULL ? 2 : 1;
    if (count == 2 && is_counted_kind(bytes)) {
        count = source->available < 5 ? 5 : 5 + (size_t)read_word(bytes + 3);
    }
    if (count > source->available) {
        return count;
    }
    *step = make_step(STEP_UNKNOWN, source, NULL, count);
    if (count == 2) {
        report_unknown_pair(printer, &step->command);
    } else if (count > 2) {
        report(printer, DIAGNOSTIC_UNKNOWN_COMMAND, span_of(&step->command),
               "%s ( %s is not a known command, so it was skipped by its length\n"
               "Check its third byte against the printer's manual.",
               escape_name(bytes[0]), quoted(bytes + 2, 1).text);
    } else if (!printer->log.mute_stray_bytes) {
        report(printer, DIAGNOSTIC_UNKNOWN_COMMAND, span_of(&step->command),
               "the control byte 0x%02x is not a command, so it was dropped\n"
               "Leave it out. If it was meant as a parameter, the command before it takes fewer.",
               bytes[0]);
    }
    return count;
}

static bool applies_now(const Printer *printer, Applies applies)
{
    const bool in_page = printer->page.active;
    switch (applies) {
    case APPLIES_AT_LINE_START:
        return in_page || line_is_at_start(&printer->line);
    case APPLIES_AT_STANDARD_LINE_START:
        return !in_page && line_is_at_start(&printer->line);
    case APPLIES_ON_EMPTY_LINE:
        return in_page || !line_has_data(&printer->line);
    case APPLIES_IN_STANDARD_MODE:
        return !in_page;
    case APPLIES_IN_PAGE_MODE:
        return in_page;
    case APPLIES_ANYWHERE:
    case APPLIES_IN_REAL_TIME:
        break;
    }
    return true;
}

/* The length that the fixed parameters alone tell, which is the whole of it for most commands. */
static size_t least_length(const Printer *printer, const CommandEntry *entry, const uint8_t *bytes)
{
    const CommandSpec *spec = entry->spec;
    return spec->prefix_length +
           (spec->length != NULL
                ? spec->length(printer, bytes + spec->prefix_length, entry->param_count)
                : entry->param_count);
}

/* A model drops only the bytes that it cannot place; the parameters are ordinary data to it. */
static size_t run_unsupported(Printer *printer, const Source *source, const CommandEntry *entry,
                              Step *step)
{
    const CommandSpec *spec = entry->spec;
    const size_t meant = least_length(printer, entry, source->bytes);
    size_t count = escape_name(spec->prefix[0]) != NULL ? 2 : 1;
    if (is_counted_kind(spec->prefix)) {
        count = meant;
    }
    if (count > source->available) {
        return count;
    }
    *step = make_step(STEP_UNSUPPORTED, source, spec, count);
    report(printer, DIAGNOSTIC_UNSUPPORTED_COMMAND, span_of(&step->command),
           "%s does not have %s (%s)%s\n"
           "Leave it out for this model, or choose the right model with another profile.",
           printer->profile->model.name, spec->name, spec->summary,
           count < meant ? ", and takes its parameters as text" : ", and skips it");
    report_spill(printer, &step->command, meant - count);
    return count;
}

static bool changes_nothing(Printer *printer, const Command *command)
{
    const Modes before = printer->modes;
    const int width = layout_width(printer);
    command->spec->run(printer, command);
    const Modes *after = &printer->modes;
    const bool same =
        after->justify == before.justify && after->upside_down == before.upside_down &&
        after->left_margin_dots == before.left_margin_dots && layout_width(printer) == width;
    printer->modes = before;
    return same;
}

static size_t run_command(Printer *printer, const Source *source, const CommandEntry *entry,
                          Step *step)
{
    const CommandSpec *spec = entry->spec;
    size_t count = spec->prefix_length + (size_t)entry->param_count;
    if (count > source->available) {
        return count;
    }
    if (!entry->supported) {
        return run_unsupported(printer, source, entry, step);
    }
    const bool applies = applies_now(printer, spec->applies);
    const bool ends_early = !applies && spec->mid_line_length != NULL;
    LengthRule *rule = ends_early ? spec->mid_line_length : spec->length;
    if (rule != NULL) {
        count = spec->prefix_length + rule(printer, source->bytes + spec->prefix_length,
                                           source->available - spec->prefix_length);
    }
    if (count > source->available) {
        return count;
    }
    *step = make_step(applies ? STEP_COMMAND : STEP_IGNORED, source, spec, count);
    if (applies && spec->run != NULL) {
        printer->log.refused = false;
        spec->run(printer, &step->command);
        step->refused = printer->log.refused;
    } else if (!applies && (printer->page.active || spec->applies == APPLIES_IN_PAGE_MODE)) {
        report_wrong_mode(printer, &step->command);
    } else if (!applies && !(spec->only_sets_layout && changes_nothing(printer, &step->command))) {
        report_mid_line(printer, &step->command);
    }
    if (ends_early) {
        report_spill(printer, &step->command,
                     max_size(least_length(printer, entry, source->bytes), count) - count);
    }
    return count;
}

/* A deselected printer looks for ESC = and nothing else. */
static size_t count_deselected(const Printer *printer, const Source *source)
{
    if (printer->mechanism.switched_off) {
        return source->available;
    }
    if (source->bytes[0] == ESC) {
        return source->available < 2 ? 2 : source->bytes[1] != '=';
    }
    const uint8_t *escape = memchr(source->bytes, ESC, source->available);
    return escape != NULL ? (size_t)(escape - source->bytes) : source->available;
}

static size_t count_padding(const Source *source)
{
    size_t count = 0;
    while (count < source->available && source->bytes[count] == NUL) {
        count++;
    }
    return count;
}

/* The states in which bytes do not mean what the table says. Returns 0 if this one does. */
static size_t run_diverted(Printer *printer, const Source *source, Step *step)
{
    if (printer->decoder.dumps_hex) {
        *step = make_step(STEP_DESELECTED, source, NULL, 1);
        test_print_dump_byte(printer, &step->command);
        return 1;
    }
    if (printer->modes.deselected || printer->mechanism.switched_off) {
        const size_t count = count_deselected(printer, source);
        *step = make_step(STEP_DESELECTED, source, NULL, count);
        return count;
    }
    const CommandSpec *answer =
        printer->transmitter.block_type != 0 ? block_answer(printer, source->bytes[0]) : NULL;
    if (answer == NULL) {
        return 0;
    }
    *step = make_step(STEP_COMMAND, source, answer, 1);
    answer->run(printer, &step->command);
    return 1;
}

size_t step_run(Printer *printer, const Source *source, Step *step)
{
    size_t count = run_diverted(printer, source, step);
    if (count > 0) {
        return count;
    }
    if (source->bytes[0] >= SP) {
        count = characters_print(printer, source);
        *step = make_step(STEP_TEXT, source, NULL, count);
        return count;
    }
    if (source->bytes[0] == NUL) {
        count = count_padding(source);
        *step = make_step(STEP_PADDING, source, NULL, count);
        return count;
    }
    bool undecided = false;
    const CommandEntry *entry =
        command_set_match(&printer->commands, source->bytes, source->available, &undecided);
    if (undecided) {
        return source->available + 1;
    }
    return entry != NULL ? run_command(printer, source, entry, step)
                         : run_unknown(printer, source, step);
}
