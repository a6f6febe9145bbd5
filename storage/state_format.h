#ifndef PLATEN_STORAGE_STATE_FORMAT_H
#define PLATEN_STORAGE_STATE_FORMAT_H

/* The bytes of a state file. Numbers are little-endian.
 *
 *     "PLATENNV"  version:4  record...  CRC-32 of all before it:4
 *     record:     kind:1  key:2  width:2  height:2  length:4  data
 *
 * Records are in order of kind, then key. The kind is an NvKind. */

#include "base/buffer.h"
#include "emulator/nv_memory.h"

enum {
    STATE_FORMAT_VERSION = 1,
    /* Of GS ( L. FS q stops 8 dots short of this width. */
    STORED_PICTURE_MAX_WIDTH = 8192,
    STORED_PICTURE_MAX_HEIGHT = 2304,
};

void state_encode(const NvMemory *memory, Buffer *file);
/* Fills an empty memory, which the caller frees also after a failure. */
bool state_decode(const uint8_t *file, size_t length, NvMemory *memory, PlatenError *error);

#endif
