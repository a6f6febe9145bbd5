#include "emulator/commands/families.h"
#include "emulator/state.h"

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
    {"GS ^", PREFIX(GS, '^'), "bbb", "Run the macro", run_macro},
};

const CommandFamily macro_commands = COMMAND_FAMILY("Macros", rows);
