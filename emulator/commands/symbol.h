#ifndef PLATEN_EMULATOR_COMMANDS_SYMBOL_H
#define PLATEN_EMULATOR_COMMANDS_SYMBOL_H

#include "emulator/state/command.h"
#include "emulator/state/symbol_state.h"

/* For the clones' commands, which carry a symbol's data from parameter `first` on. */
void symbol_print_at_once(Printer *printer, const Command *command, SymbolKind kind,
                          const SymbolSettings *settings, size_t first);

#endif
