#ifndef PLATEN_EMULATOR_COMMANDS_SYMBOL_ENCODE_H
#define PLATEN_EMULATOR_COMMANDS_SYMBOL_ENCODE_H

#include "emulator/state/command.h"
#include "emulator/state/symbol_state.h"

/* Such as "QR". */
const char *symbol_kind_name(SymbolKind kind);
/* Lends the symbol, for the room at the print position, until the next call. Its status tells
 * whether the data could be encoded. NULL if the printer has failed. */
const EncodedSymbol *symbol_encode(Printer *printer, const SymbolData *data,
                                   const SymbolSettings *settings);

/* One function of GS ( k. */
typedef struct SymbolCall {
    const Command *command;
    SymbolKind kind;
    uint8_t function;
    const uint8_t *values; /* The bytes after fn. */
    size_t count;
} SymbolCall;

/* Runs any function but store, print and size. */
void symbol_set(Printer *printer, const SymbolCall *call);
/* `allowed` ends the sentence "Function 67 of QR takes". */
void report_bad_symbol_call(Printer *printer, const SymbolCall *call, const char *allowed);
/* The smallest module that the kind takes; 0 if its size is fixed. */
int symbol_least_module_dots(SymbolKind kind);

#endif
