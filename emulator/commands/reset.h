#ifndef PLATEN_EMULATOR_COMMANDS_RESET_H
#define PLATEN_EMULATOR_COMMANDS_RESET_H

#include "emulator/state/command.h"

/* As ESC @. */
void printer_initialise(Printer *printer);

/* As after the power has been off, but for the paper, the mechanism and the receive buffer. */
void printer_restart(Printer *printer);

/* The same at a command, which is reported if it discards what waited to print. */
Handler initialise_by, restart_by;

#endif
