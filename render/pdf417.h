#ifndef PLATEN_RENDER_PDF417_H
#define PLATEN_RENDER_PDF417_H

#include "render/bitmap.h"
#include "render/symbology.h"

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

#endif
