#include "emulator/state/symbol_state.h"

#include <string.h>

static const SymbolSettings power_on_settings[KIND_COUNT] = {
    [KIND_PDF417] = {{[SETTING_MODULE_DOTS] = 3, [SETTING_ROW_HEIGHT] = 3, [SETTING_SHARE] = 1}},
    [KIND_QR] = {{[SETTING_MODULE_DOTS] = 3, [SETTING_VARIANT] = QR_MODEL_2, [SETTING_LEVEL] = 48}},
    [KIND_MAXICODE] = {{[SETTING_MODULE_DOTS] = 1, [SETTING_VARIANT] = 50}},
    /* Guess: no width is set, so Expanded Stacked may fill the print area. */
    [KIND_DATABAR] = {{[SETTING_MODULE_DOTS] = 2}},
    [KIND_COMPOSITE] = {{[SETTING_MODULE_DOTS] = 2}},
    [KIND_AZTEC] = {{[SETTING_MODULE_DOTS] = 3, [SETTING_SHARE] = 23}},
    [KIND_DATA_MATRIX] = {{[SETTING_MODULE_DOTS] = 3}},
};

void symbol_data_clear(SymbolData *data)
{
    buffer_truncate(&data->bytes, 0);
    buffer_truncate(&data->upper, 0);
}

void symbol_state_reset(SymbolState *state)
{
    state->barcode = (BarcodeSettings){.height_dots = 162, .module_dots = 3, .font = PLATEN_FONT_A};
    memcpy(state->settings, power_on_settings, sizeof state->settings);
    state->clone_kind = KIND_QR;
    state->store_was_refused = false;
    symbol_data_clear(&state->stored);
}

static void symbol_data_free(SymbolData *data)
{
    buffer_free(&data->bytes);
    buffer_free(&data->upper);
}

void symbol_state_free(SymbolState *state)
{
    symbol_data_free(&state->stored);
    symbol_data_free(&state->last.data);
    buffer_free(&state->last.scanned);
    bitmap_free(&state->last.modules);
    bitmap_free(&state->last.picture);
    bitmap_free(&state->scratch);
    *state = (SymbolState){0};
}
