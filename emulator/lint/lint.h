#ifndef PLATEN_EMULATOR_LINT_LINT_H
#define PLATEN_EMULATOR_LINT_LINT_H

#include "emulator/paper/line.h"
#include "emulator/paper/receipt.h"
#include "emulator/state/command.h"
#include "emulator/state/report.h"
#include "fonts/multibyte.h"
#include "platen.h"

/* Adds the findings that need the whole job or the finished paper, and drops those that are only
 * their symptoms. `bytes` are what the receipt's offsets refer to. False when
 * memory runs out. */
bool lint_review(PlatenReceipt *receipt, const uint8_t *bytes, size_t length,
                 const PlatenProfile *profile, PlatenError *error);
/* The same for a job that was all there is, in which blank paper is a finding too. */
bool lint_review_job(PlatenReceipt *receipt, const uint8_t *bytes, size_t length,
                     const PlatenProfile *profile, PlatenError *error);

/* Mistakes that no single command makes, found as the job arrives. They change nothing on the
 * paper. Those that need the bytes ahead are in lint/. */

/* After each step of the job itself, not of a macro's replay. */
void lint_after_step(Printer *printer, const Step *step);
void lint_end_job(Printer *printer, bool has_run_all);

/* The parts of the above. */
void lint_encoding(Printer *printer, const Step *step, bool ends_line);
void lint_text_run(Printer *printer);
void lint_wrap(Printer *printer, const Step *step, bool ends_line);
void lint_mode(Printer *printer, const Step *step, bool starts_afresh);
void lint_stripe(Printer *printer, const Step *step, bool ends_line);

#endif
