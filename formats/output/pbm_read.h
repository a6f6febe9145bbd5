#ifndef PLATEN_FORMATS_OUTPUT_PBM_READ_H
#define PLATEN_FORMATS_OUTPUT_PBM_READ_H

#include "platen.h"
#include "render/bitmap.h"

/* Whether a file is one binary PBM (P4) picture, no wider than any paper. */
bool pbm_is_whole(const uint8_t *file, size_t length);
bool pbm_decode(const uint8_t *file, size_t length, Bitmap *dots, PlatenError *error);

#endif
