#include "emulator/commands/families.h"
#include "emulator/state.h"

void symbol_state_reset(SymbolState *state)
{
    state->bar_height_dots = 162;
}

void symbol_state_free(SymbolState *state)
{
    *state = (SymbolState){0};
}

static size_t clone_symbol_length(const Printer *printer, const uint8_t *params, size_t available)
{
    return 3 + counted_length(printer, params + 3, available - 3);
}

static const CommandSpec rows[] = {
    {"ESC Z", {ESC, 'Z'}, 2, "bbbw", "Print a QR code", NULL, clone_symbol_length},
    {"GS ( k", {GS, '(', 'k'}, 3, "w", "Set up and print a symbol", NULL, counted_length},
    {"GS Z", {GS, 'Z'}, 2, "b", "Select the symbol that ESC Z prints"},
};

const CommandFamily symbol_commands = COMMAND_FAMILY("Two-dimensional symbols", rows);
