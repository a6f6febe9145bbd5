#include "emulator/commands/macro.h"
#include <string.h>

#include "base/numbers.h"
#include "emulator/commands/table.h"
#include "emulator/state/state.h"
#include "emulator/status/mechanism.h"

void macro_record(Printer *printer, const Command *command)
{
    Macro *macro = &printer->decoder.macro;
    const size_t count = min_size(command->byte_count, MACRO_MAX_BYTES - macro->length);
    memcpy(macro->bytes + macro->length, command->bytes, count);
    macro->length += count;
    if (count < command->byte_count && !macro->overflowed) {
        macro->overflowed = true;
        report(printer, DIAGNOSTIC_MEMORY_FULL, (Span){command->offset + count, 1},
               "the macro is past its limit of %d bytes, so the rest will not be replayed\n"
               "End it with GS : sooner, and keep logos in the printer's image memory.",
               MACRO_MAX_BYTES);
    }
}

void macro_abandon_recording(Printer *printer)
{
    Macro *macro = &printer->decoder.macro;
    if (macro->recording) {
        macro->recording = false;
        macro->length = 0;
    }
}

void macro_begin_run(Printer *printer)
{
    Macro *macro = &printer->decoder.macro;
    macro->position = 0;
    if (macro->runs_left > 0) {
        mechanism_take_time(printer, macro->wait_us);
        macro->waits_for_button = macro->uses_button && mechanism_is_paced(printer);
    }
}

static void mark_definition(Printer *printer, const Command *command)
{
    (void)command;
    Macro *macro = &printer->decoder.macro;
    if (macro->runs_left > 0) {
        return;
    }
    macro->recording = !macro->recording;
    if (macro->recording) {
        macro->length = 0;
        macro->overflowed = false;
    }
}

static void run_macro(Printer *printer, const Command *command)
{
    Macro *macro = &printer->decoder.macro;
    if (macro->runs_left > 0) {
        return;
    }
    if (macro->recording || macro->length == 0) {
        report(printer, DIAGNOSTIC_WRONG_MODE, span_of(command),
               "GS ^ ran nothing, because %s\nPut the macro between two GS : commands first.",
               macro->recording ? "the macro was still being defined, and is now cleared"
                                : "no macro is defined");
        macro_abandon_recording(printer);
        return;
    }
    macro->runs_left = command->params[0];
    macro->wait_us = 100000 * (uint64_t)command->params[1];
    macro->uses_button = (command->params[2] & 1) != 0;
    macro->caller = span_of(command);
    macro_begin_run(printer);
}

static const CommandSpec rows[] = {
    {"GS :", PREFIX(GS, ':'), "", "Start or end the macro", mark_definition,
     .effect = EFFECT_SIMULATED},
    {"GS ^", PREFIX(GS, '^'), "bbb", "Run the macro", run_macro, .meaning = "%b times"},
};

const CommandFamily macro_commands = COMMAND_FAMILY("Macros", rows);
