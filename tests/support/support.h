#ifndef PLATEN_TESTS_SUPPORT_SUPPORT_H
#define PLATEN_TESTS_SUPPORT_SUPPORT_H

#include <check.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"

/* Each test program defines this; main.c runs what it adds. */
void add_tests(TCase *tests);

/* A seeded source of numbers, the same on every machine. Start it as `Chance chance = {seed}`. */
typedef struct Chance {
    uint64_t state;
} Chance;

/* From 0 to `bound` - 1. */
int chance_below(Chance *chance, int bound);
void chance_fill(Chance *chance, uint8_t *bytes, size_t length);

/* The path of `name` in a folder that is emptied after each test. It lasts as long as the test. */
const char *scratch_path(const char *name);
void scratch_remove(void);

/* Runs the text of a .cases file, which tests/cases/README.md describes. Each failure is appended
 * to `failures`, starting with the path and line. Returns the number of cases. */
size_t cases_run(const char *path, const char *text, Buffer *failures);

#endif
