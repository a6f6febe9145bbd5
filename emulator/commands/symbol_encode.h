#ifndef PLATEN_EMULATOR_COMMANDS_SYMBOL_ENCODE_H
#define PLATEN_EMULATOR_COMMANDS_SYMBOL_ENCODE_H

#include "emulator/command.h"
#include "emulator/commands/symbol_state.h"

/* Such as "QR". */
const char *symbol_kind_name(SymbolKind kind);
/* Lends the symbol, for the room at the print position, until the next call. Its status tells
 * whether the data could be encoded. NULL if the printer has failed. */
const EncodedSymbol *symbol_encode(Printer *printer, const SymbolData *data,
                                   const SymbolSettings *settings);

#endif
