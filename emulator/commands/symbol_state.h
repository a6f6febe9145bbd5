#ifndef PLATEN_EMULATOR_COMMANDS_SYMBOL_STATE_H
#define PLATEN_EMULATOR_COMMANDS_SYMBOL_STATE_H

/* The settings and stored data of barcodes and symbols. */
typedef struct SymbolState {
    int bar_height_dots;
} SymbolState;

/* To the power-on values. The state is all zeros before the first call. */
void symbol_state_reset(SymbolState *state);
void symbol_state_free(SymbolState *state);

#endif
