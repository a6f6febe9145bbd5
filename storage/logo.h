#ifndef PLATEN_STORAGE_LOGO_H
#define PLATEN_STORAGE_LOGO_H

/* Stores pictures in a printer's memory from outside, as a maker's set-up tool does. */

#include "emulator/nv_memory.h"
#include "platen.h"
#include "render/bitmap.h"

/* Where a logo is kept: an NV_IMAGE or an NV_GRAPHIC, and its key. */
typedef struct LogoPlace {
    NvKind kind;
    uint16_t key;
} LogoPlace;

/* Stores the dots in place of what was there, and leaves all other logos. An FS q image grows
 * white to the right and below, to a multiple of 8 dots. After a failure, drop the memory. */
bool logo_store(NvMemory *memory, LogoPlace place, const Bitmap *dots, const PlatenProfile *profile,
                PlatenError *error);

#endif
