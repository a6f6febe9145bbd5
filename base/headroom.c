#include "base/headroom.h"

#include <stdint.h>
#include <stdlib.h>

enum {
    SPARE_BYTES = 2 << 20
};

bool has_headroom(size_t bytes)
{
    /* Volatile, or the compiler drops the call. */
    void *volatile room = bytes <= SIZE_MAX - SPARE_BYTES ? malloc(bytes + SPARE_BYTES) : NULL;
    const bool has_room = room != NULL;
    free(room);
    return has_room;
}
