/* The encoders of two-dimensional symbols. Each has a file or a folder of its own. */
#ifndef PLATEN_RENDER_SYMBOLS_H
#define PLATEN_RENDER_SYMBOLS_H

#include "render/bitmap.h"
#include "render/symbology.h"

enum {
    QR_MAX_LENGTH = 7089,
    QR_MAX_VERSION = 40,
};

typedef enum QrLevel {
    QR_LEVEL_L,
    QR_LEVEL_M,
    QR_LEVEL_Q,
    QR_LEVEL_H, /* Micro QR lacks it, so no data fits. */
} QrLevel;

typedef struct QrOptions {
    QrLevel level;
    int least_version; /* May be 0. */
    bool micro;
} QrOptions;

/* Replaces `modules` with the smallest symbol that holds the bytes, one dot to a module. */
EncodeStatus qr_encode(Bitmap *modules, QrOptions options, const uint8_t *data, size_t length);

enum {
    PDF417_MAX_COLUMNS = 30,
    PDF417_MIN_ROWS = 3,
    PDF417_MAX_ROWS = 90,
    PDF417_MAX_LEVEL = 8,
};

typedef struct Pdf417Options {
    int columns, rows; /* 0 is automatic. */
    int level;
    int ratio_tenths; /* Above 0, this share of the data chooses the level. */
    bool truncated;
    int room_modules; /* Automatic columns stay within this width if they can. */
} Pdf417Options;

/* Replaces `modules` with the symbol: one dot to a module, and one to a row. */
EncodeStatus pdf417_encode(Bitmap *modules, Pdf417Options options, const uint8_t *data,
                           size_t length);

typedef struct MaxiCodeOptions {
    int mode; /* 2 to 6. */
    int dpi;
} MaxiCodeOptions;

/* Replaces `picture` with the symbol at its one true size, about an inch each way. In modes 2 and
 * 3 the data opens with a postal code, a country and a class of service, each ended by
 * GROUP_SEPARATOR. A carrier's header, "[)>" RS "01" GS and a year, may come before them. */
EncodeStatus maxicode_encode(Bitmap *picture, MaxiCodeOptions options, const uint8_t *data,
                             size_t length);

enum {
    AZTEC_MAX_COMPACT_LAYERS = 4,
    AZTEC_MIN_FULL_LAYERS = 4,
    AZTEC_MAX_FULL_LAYERS = 32,
};

typedef struct AztecOptions {
    bool compact;
    int layers;             /* 0 is the fewest that hold the data. */
    int correction_percent; /* Of the symbol, at least; three codewords are added to it. */
} AztecOptions;

/* Replaces `modules` with the symbol, one dot to a module. */
EncodeStatus aztec_encode(Bitmap *modules, AztecOptions options, const uint8_t *data,
                          size_t length);

typedef struct DataMatrixOptions {
    bool rectangle;
    int rows, columns; /* In modules; 0 is the fewest that hold the data. */
} DataMatrixOptions;

/* Whether the standard has such a size. */
bool data_matrix_has_size(DataMatrixOptions options);
/* Replaces `modules` with an ECC 200 symbol, one dot to a module. */
EncodeStatus data_matrix_encode(Bitmap *modules, DataMatrixOptions options, const uint8_t *data,
                                size_t length);

#endif
