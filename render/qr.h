#ifndef PLATEN_RENDER_QR_H
#define PLATEN_RENDER_QR_H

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

#endif
