#ifndef PLATEN_APP_GOLDEN_FILE_H
#define PLATEN_APP_GOLDEN_FILE_H

#include "platen.h"

bool golden_read_bytes(const char *path, PlatenBuffer *content, PlatenError *error);
/* Reads a golden, or any other PNG, for the caller to free. An error names the file. */
PlatenReceipt *golden_read(const char *path, PlatenError *error);
/* Also answers for a damaged file. One that cannot be read is no golden. */
bool file_is_golden(const char *path);

#endif
