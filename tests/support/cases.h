#ifndef PLATEN_TESTS_CASES_H
#define PLATEN_TESTS_CASES_H

#include "base/buffer.h"

/* Runs the text of a .cases file, which tests/cases/README.md describes. Each failure is appended
 * to `failures`, starting with the path and line. Returns the number of cases. */
size_t cases_run(const char *path, const char *text, Buffer *failures);

#endif
