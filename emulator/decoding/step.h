#ifndef PLATEN_EMULATOR_DECODING_STEP_H
#define PLATEN_EMULATOR_DECODING_STEP_H

#include "emulator/state/command.h"

/* One step of decoding: what the next bytes are, and doing it. */

/* Runs the next step and describes it. Returns its length in bytes; if that is more than is
 * available, nothing has run, and it is the least that is needed to go on. */
size_t step_run(Printer *printer, const Source *source, Step *step);
/* Describes the bytes as the start of a command that never ended. `undecided` tells whether more
 * of them are needed to name it. */
Step step_unfinished(const Printer *printer, const Source *source, bool *undecided);

#endif
