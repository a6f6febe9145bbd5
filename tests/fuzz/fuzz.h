#ifndef PLATEN_TESTS_FUZZ_FUZZ_H
#define PLATEN_TESTS_FUZZ_FUZZ_H

/* What the fuzz targets share. Each target defines LLVMFuzzerTestOneInput, which is called by
 * libFuzzer or by replay.c. */

#include "base/sink.h"
#include "emulator/paper/receipt.h"
#include "emulator/state/nv_memory.h"

/* NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chooses the name. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

_Noreturn void fuzz_fail(const char *file, int line, const char *condition);
#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #condition))

/* Takes the last byte off the input, so that a seed is a plain file and one byte more. */
uint8_t take_choice(const uint8_t *bytes, size_t *length);
/* Writes a file in the scratch folder, and gives its path. */
const char *write_scratch(const char *name, const void *bytes, size_t length);
/* Reads every byte, and keeps none. */
PlatenSink sink_to_nowhere(void);
bool buffer_equals(const Buffer *buffer, const void *bytes, size_t length);

void lower_limits(PlatenProfile *profile);
/* One of the built-in profiles, with its limits lowered. It lasts for ever. */
const PlatenProfile *quick_profile(uint8_t choice);

/* Valid UTF-8 with no control character but LF. */
void require_printable(const void *text, size_t length);
/* A refusal has a status and a printable message, and a limit calls itself one. */
void require_explained(const PlatenError *error);
/* Checks what platen.h promises of a receipt. */
void require_sound(const PlatenReceipt *receipt);
/* Writes the receipt in each format that needs no module. */
void require_writable(const PlatenReceipt *receipt);
/* Prints a job that touches each family of commands. `memory` may be NULL. */
void print_sampler(const PlatenProfile *profile, PlatenMemory *memory);

#endif
