#ifndef PLATEN_BASE_EMBEDDED_H
#define PLATEN_BASE_EMBEDDED_H

#include <stddef.h>

/* A file that tools/embed.py has built into the program. All zeros past the last of a list. */
typedef struct EmbeddedFile {
    const char *name;    /* Without its folder. */
    const char *stem;    /* And without its extension. */
    const char *content; /* Followed by a NUL. */
    size_t length;
} EmbeddedFile;

#endif
