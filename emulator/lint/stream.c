#include "emulator/lint/lint.h"

#include <string.h>

#include "base/array.h"
#include "emulator/commands/realtime.h"
#include "emulator/state/state.h"

enum {
    MAX_SUSPECTS = 65536
};

static unsigned traits_in_force(const Printer *printer, const Step *step)
{
    const unsigned traits =
        step->kind == STEP_COMMAND && !step->refused ? command_traits(&step->command) : 0;
    return (traits & NEEDS_AUTO_LINE_FEED) != 0 && !printer->modes.auto_line_feed ? 0 : traits;
}

static void lint_realtime_in_data(Printer *printer, const Command *command)
{
    RealtimeScanner scanner = {0};
    const size_t end = printer_scan(printer, &scanner, command->params, command->param_count);
    if (scanner.found == NULL) {
        return;
    }
    const Command inner = {scanner.found, .params = scanner.held + 2,
                           .param_count = scanner.count - 2};
    const size_t start = command->offset + command->spec->prefix_length + end - scanner.count;
    report(printer, DIAGNOSTIC_REALTIME_IN_DATA, (Span){start, scanner.count},
           "the data of %s holds the bytes of %s; they print, and the printer also obeys them at "
           "once\nChange one of those dots, or expect the extra reply or drawer pulse.",
           command->spec->name, described(&inner).text);
}

/* An encoder, a line-end translation or a missing parameter leaves one of these. ESC p is
 * so often sent short that it is always looked at. */
static bool has_telling_byte(const Command *command)
{
    for (size_t index = 0; index < command->param_count; index++) {
        const uint8_t byte = command->params[index];
        if (byte >= 0x80 || byte == LF || byte == CR || byte == ESC || byte == FS || byte == GS) {
            return true;
        }
    }
    return false;
}

static void keep_suspect(Printer *printer, const Step *step)
{
    const Command *command = &step->command;
    SuspectList *list = &printer->lint.suspects;
    if (list->count == MAX_SUSPECTS ||
        (command->spec->length == NULL && !has_telling_byte(command) &&
         step_role(step) != ROLE_PULSE)) {
        return;
    }
    Suspect *entries = array_grow(list->entries, &list->capacity, list->count + 1, sizeof *entries);
    if (entries == NULL) {
        require_memory(printer, false);
        return;
    }
    list->entries = entries;
    entries[list->count++] = (Suspect){command->spec, command->offset, command->byte_count,
                                       step->kind == STEP_TRUNCATED};
}

void lint_after_step(Printer *printer, const Step *step)
{
    const Command *command = &step->command;
    const unsigned traits = traits_in_force(printer, step);
    const bool line_ended = (traits & ENDS_LINE) != 0 && !line_has_data(&printer->line);
    lint_encoding(printer, step, line_ended);
    lint_wrap(printer, step, line_ended);
    lint_mode(printer, step, line_ended || (traits & TOUCHES_PAPER) != 0);
    lint_stripe(printer, step, line_ended);
    const bool is_spilled =
        command->offset != printer->log.muted_from && command->offset < printer->log.muted_until;
    if (is_spilled || command->spec == NULL || command->param_count == 0 ||
        step->kind == STEP_UNSUPPORTED) {
        return;
    }
    keep_suspect(printer, step);
    if (step->kind == STEP_COMMAND && command->spec->applies != APPLIES_IN_REAL_TIME) {
        lint_realtime_in_data(printer, command);
    }
}

void lint_end_job(Printer *printer, bool has_run_all)
{
    LintState *lint = &printer->lint;
    lint_text_run(printer);
    if (has_run_all) {
        report_unprinted(printer, "the job ends");
    }
    lint->wrap.count = 0;
    lint->band.columns = 0;
    memset(lint->unused_modes, 0, sizeof lint->unused_modes);
}
