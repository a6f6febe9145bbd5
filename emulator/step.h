#ifndef PLATEN_EMULATOR_STEP_H
#define PLATEN_EMULATOR_STEP_H

/* One step of decoding: what the next bytes are, and doing it. */

#include "emulator/printer.h"

/* Bytes to decode, from the receive buffer or from the macro. */
typedef struct Source {
    const uint8_t *bytes;
    size_t available; /* At least 1. */
    size_t offset;
    size_t macro_length; /* Of the GS ^ at `offset` that replays them; else 0. */
} Source;

/* Runs the next step and describes it. Returns its length in bytes; if that is more than is
 * available, nothing has run, and it is the least that is needed to go on. */
size_t step_run(Printer *printer, const Source *source, Step *step);
/* Describes the bytes as the start of a command that never ended. */
Step step_unfinished(const Printer *printer, const Source *source);

#endif
