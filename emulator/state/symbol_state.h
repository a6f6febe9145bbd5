#ifndef PLATEN_EMULATOR_STATE_SYMBOL_STATE_H
#define PLATEN_EMULATOR_STATE_SYMBOL_STATE_H

#include "base/buffer.h"
#include "render/bitmap.h"
#include "render/symbology.h"

typedef struct BarcodeSettings {
    int height_dots;
    int module_dots;
    int left_dots; /* GS x. */
    PlatenFont font;
    bool hri_above, hri_below;
} BarcodeSettings;

/* In the order of the cn of GS ( k, from 48. */
typedef enum SymbolKind {
    KIND_PDF417,
    KIND_QR,
    KIND_MAXICODE,
    KIND_DATABAR,
    KIND_COMPOSITE,
    KIND_AZTEC,
    KIND_DATA_MATRIX,
    KIND_COUNT,
} SymbolKind;

enum {
    QR_MODEL_1 = 49,
    QR_MODEL_2 = 50,
    QR_MODEL_MICRO = 51,
};

/* Each kind has its own values for those that it uses. Most hold the parameter as it was sent. */
typedef enum SymbolSetting {
    SETTING_MODULE_DOTS,
    SETTING_VARIANT, /* Model, mode, truncated, compact or rectangle. */
    SETTING_COLUMNS,
    SETTING_ROWS,
    SETTING_SIZE, /* QR's least version, or Aztec's layers. */
    SETTING_ROW_HEIGHT,
    SETTING_LEVEL,
    SETTING_SHARE, /* Of error correction: tenths for PDF417, and percent for Aztec. */
    SETTING_WIDEST_DOTS,
    SETTING_HRI_FONT, /* 0 is none, and fonts A to E are 1 to 5. */
    SETTING_COUNT,
} SymbolSetting;

typedef struct SymbolSettings {
    int values[SETTING_COUNT];
} SymbolSettings;

/* What function 80 stores. There is one such place for all kinds. */
typedef struct SymbolData {
    SymbolKind kind;
    Buffer bytes;
    Symbology linear; /* DataBar and Composite only: the form that `bytes` takes. */
    Buffer upper;     /* This and the next: Composite only. */
    bool cc_c;
} SymbolData;

/* The last symbol that was asked for. Printing or measuring it again costs no encoding. */
typedef struct EncodedSymbol {
    bool valid;
    SymbolData data;
    SymbolSettings settings;
    int room_dots;

    EncodeStatus status;
    Symbology symbology;
    Buffer scanned;
    char encoding[256]; /* For its item. */
    Bitmap modules;
    int width_dots, height_dots; /* 0 unless it could be encoded. */
    Bitmap picture;              /* Drawn only if it is no wider than the room. */
} EncodedSymbol;

/* The settings and stored data of barcodes and symbols. */
typedef struct SymbolState {
    BarcodeSettings barcode;
    SymbolSettings settings[KIND_COUNT];
    SymbolKind clone_kind; /* What ESC Z prints. */
    SymbolData stored;
    bool store_was_refused; /* And reported, so that printing nothing needs no second finding. */
    EncodedSymbol last;
    Bitmap scratch;
} SymbolState;

/* To the power-on values. The state is all zeros before the first call. */
void symbol_state_reset(SymbolState *state);
void symbol_state_free(SymbolState *state);

void symbol_data_clear(SymbolData *data);

#endif
