#ifndef PLATEN_RENDER_MAXICODE_H
#define PLATEN_RENDER_MAXICODE_H

#include "render/bitmap.h"
#include "render/symbology.h"

typedef struct MaxiCodeOptions {
    int mode; /* 2 to 6. */
    int dpi;
} MaxiCodeOptions;

/* Replaces `picture` with the symbol at its one true size, about an inch each way. In modes 2 and
 * 3 the data opens with a postal code, a country and a class of service, each ended by
 * GROUP_SEPARATOR. A carrier's header, "[)>" RS "01" GS and a year, may come before them. */
EncodeStatus maxicode_encode(Bitmap *picture, MaxiCodeOptions options, const uint8_t *data,
                             size_t length);

#endif
