#ifndef PLATEN_ENDPOINT_EMBEDDED_H
#define PLATEN_ENDPOINT_EMBEDDED_H

#include "base/buffer.h"
#include "base/embedded.h"

/* The files that meson.build lists as `served_files`. */
EmbeddedFile served_file_at(size_t index);
/* Takes a name without its folder. False if there is no such file. */
bool embedded_file_append(const char *name, Buffer *content);

#endif
