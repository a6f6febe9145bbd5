#ifndef PLATEN_APP_FLAGS_H
#define PLATEN_APP_FLAGS_H

#include "base/buffer.h"

/* Appends a message of the library's, which names no flag, in the words of the command line. */
void append_with_flags(Buffer *text, const char *message);

#endif
