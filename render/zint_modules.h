#ifndef PLATEN_RENDER_ZINT_MODULES_H
#define PLATEN_RENDER_ZINT_MODULES_H

#include <zint.h>

#include "render/bitmap.h"
#include "render/symbology.h"

/* The fields of zint's symbol that Platen sets. Its manual gives each option's meaning. */
typedef struct ZintRequest {
    int symbology;
    int option_1, option_2, option_3;
    int input_mode;
    const char *primary; /* May be NULL. */
    /* Above 0: each row is repeated to its standard height in modules, and rows of bars, which
     * have none, to this one. */
    int bar_height;
} ZintRequest;

/* Replaces `modules` with the symbol, one dot to a module. The only caller of zint. */
EncodeStatus encode_with_zint(Bitmap *modules, const ZintRequest *request, const uint8_t *data,
                              size_t length);

#endif
