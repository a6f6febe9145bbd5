#ifndef PLATEN_ENDPOINT_EMBEDDED_H
#define PLATEN_ENDPOINT_EMBEDDED_H

#include <stddef.h>
#include <stdint.h>

/* The files that meson.build lists as `served_files`, built into the program. */
typedef struct EmbeddedFile {
    const char *name; /* Without its folder. */
    const uint8_t *bytes;
    size_t length;
} EmbeddedFile;

/* NULL if there is none. */
const EmbeddedFile *embedded_file_find(const char *name);

#endif
