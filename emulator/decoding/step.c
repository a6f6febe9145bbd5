#include "emulator/decoding/step.h"

#include <string.h>

#include "base/numbers.h"
#include "emulator/commands/logo.h"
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

Step step_unfinished(const Printer *printer, const Source *source, bool *undecided)
{
    *undecided = false;
    const CommandEntry *entry =
        source->bytes[0] < SP
            ? command_set_match(&printer->commands, source->bytes, source->available, undecided)
            : NULL;
    return make_step(STEP_TRUNCATED, source, entry != NULL ? entry->spec : NULL, source->available);
}

static const char *escape_name(uint8_t byte)
{
    return byte == ESC ? "ESC" : byte == FS ? "FS" : byte == GS ? "GS" : NULL;
}

/* Whether the model finds the end of such a command without knowing it. */
static bool skips_by_length(const Printer *printer, const uint8_t *bytes)
{
    return escape_name(bytes[0]) != NULL && bytes[1] == '(' &&
           printer->profile->commands.lacking == LACKING_SKIP;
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
    if (count == 2 && skips_by_length(printer, bytes)) {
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

/* For a command that ended early: keeps quiet about its header, and then about as much data as
 * that promises. The printer does not wait for either. */
static void expect_lost_header(Printer *printer, const Source *source, const CommandEntry *entry,
                               const Command *command)
{
    const size_t header = entry->spec->prefix_length + (size_t)entry->param_count;
    report_spill(printer, command, max_size(header, command->byte_count) - command->byte_count);
    if (entry->spec->length != NULL && source->macro_length == 0) {
        LostHeader *lost = &printer->decoder.lost_header;
        const size_t taken = min_size(command->param_count, entry->param_count);
        if (printer->log.muted_from == command->offset) {
            *lost = (LostHeader){entry, command->offset, .count = taken};
            memcpy(lost->params, command->params, taken);
        }
    }
}

static void follow_lost_header(Printer *printer, const Source *source)
{
    LostHeader *lost = &printer->decoder.lost_header;
    const CommandSpec *spec = lost->entry->spec;
    const size_t start = lost->offset + spec->prefix_length;
    while (lost->count < lost->entry->param_count &&
           start + lost->count - source->offset < source->available) {
        lost->params[lost->count] = source->bytes[start + lost->count - source->offset];
        lost->count++;
    }
    if (lost->count == lost->entry->param_count) {
        Log *log = &printer->log;
        if (log->muted_until > lost->offset) {
            log->muted_until = max_size(log->muted_until,
                                        start + spec->length(printer, lost->params, lost->count));
        }
        lost->entry = NULL;
    }
}

/* A model drops only the bytes that it cannot place; the parameters are ordinary data to it. */
static size_t run_unsupported(Printer *printer, const Source *source, const CommandEntry *entry,
                              Step *step)
{
    const CommandSpec *spec = entry->spec;
    const bool is_skipped = skips_by_length(printer, spec->prefix);
    size_t count = escape_name(spec->prefix[0]) != NULL ? 2 : 1;
    if (is_skipped) {
        count = source->available < 5 ? 5 : 5 + (size_t)read_word(source->bytes + 3);
    }
    const bool spills = !is_skipped && (count < spec->prefix_length + (size_t)entry->param_count ||
                                        spec->length != NULL);
    if (count > source->available) {
        return count;
    }
    *step = make_step(STEP_UNSUPPORTED, source, spec, count);
    report(printer, DIAGNOSTIC_UNSUPPORTED_COMMAND, span_of(&step->command),
           "%s does not have %s (%s)%s\n"
           "Leave it out for this model, or choose the right model with another profile. If your "
           "printer has it, add it with the profile setting 'commands.add=%s'.",
           printer->profile->model.name, spec->name, spec->summary,
           spills ? ", and takes its parameters as text" : ", and skips it", spec->name);
    expect_lost_header(printer, source, entry, &step->command);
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
    if (!entry->supported) {
        return run_unsupported(printer, source, entry, step);
    }
    const bool applies = applies_now(printer, spec->applies);
    const bool ends_early = !applies && spec->mid_line_length != NULL;
    size_t count = spec->prefix_length + (size_t)entry->param_count;
    if (count > source->available && !ends_early) {
        return count;
    }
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
        if (printer->unfinished.top_logo_due &&
            ((command_traits(&step->command) & TOUCHES_PAPER) != 0 ||
             spec->role == ROLE_PAGE_MODE)) {
            logo_print_top(printer, source->offset);
        }
        printer->log.refused = false;
        spec->run(printer, &step->command);
        step->refused = printer->log.refused;
    } else if (!applies && (printer->page.active || spec->applies == APPLIES_IN_PAGE_MODE)) {
        report_wrong_mode(printer, &step->command);
    } else if (!applies && !(spec->only_sets_layout && changes_nothing(printer, &step->command))) {
        report_mid_line(printer, &step->command);
    }
    if (ends_early) {
        expect_lost_header(printer, source, entry, &step->command);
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
    if (printer->decoder.lost_header.entry != NULL && source->macro_length == 0) {
        follow_lost_header(printer, source);
    }
    size_t count = run_diverted(printer, source, step);
    if (count > 0) {
        return count;
    }
    if (source->bytes[0] >= SP) {
        if (printer->unfinished.top_logo_due) {
            logo_print_top(printer, source->offset);
        }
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
