#ifndef PLATEN_EMULATOR_COMMANDS_MACRO_H
#define PLATEN_EMULATOR_COMMANDS_MACRO_H

#include "emulator/state/command.h"

/* Keeps a step's bytes, as far as they fit. */
void macro_record(Printer *printer, const Command *command);
/* Some commands cannot be in a macro: they end the recording and clear it. */
void macro_abandon_recording(Printer *printer);
/* Starts the next of `runs_left`, after the wait between runs. */
void macro_begin_run(Printer *printer);

#endif
