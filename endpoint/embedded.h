#ifndef PLATEN_ENDPOINT_EMBEDDED_H
#define PLATEN_ENDPOINT_EMBEDDED_H

/* The files that meson.build lists as `served_files`, built into the program. Their table holds no
 * pointers, so it costs nothing at start-up. */

#include "base/buffer.h"

/* Takes a name without its folder. False if there is no such file. */
bool embedded_file_append(const char *name, Buffer *content);

#endif
