#ifndef PLATEN_EMULATOR_COMMANDS_SYMBOL_PRINT_H
#define PLATEN_EMULATOR_COMMANDS_SYMBOL_PRINT_H

#include "emulator/command.h"
#include "emulator/commands/symbol_state.h"

/* Prints a two-dimensional symbol, or reports why it cannot be printed. */
void symbol_print(Printer *printer, const Command *command, const SymbolData *data,
                  const SymbolSettings *settings);

#endif
