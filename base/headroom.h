#ifndef PLATEN_BASE_HEADROOM_H
#define PLATEN_BASE_HEADROOM_H

#include <stdbool.h>
#include <stddef.h>

/* Whether so many bytes, and a few megabytes more, could be allocated now. cairo, pixman and
 * jansson's parser crash when some of their allocations fail, so they get only work for which
 * there is room. */
bool has_headroom(size_t bytes);

#endif
