#ifndef PLATEN_EMULATOR_PRINTER_H
#define PLATEN_EMULATOR_PRINTER_H

/* What the shells need of a printer beyond platen.h. platen_printer_feed is printer_scan,
 * printer_enqueue, printer_run and printer_answer in turn; a server, which has several senders and
 * must stay responsive, calls them itself. */

#include "base/buffer.h"
#include "emulator/commands/realtime.h"
#include "emulator/commands/reset.h"
#include "emulator/decoding/decoder.h"
#include "emulator/state/command.h"
#include "emulator/state/nv_memory.h"
#include "emulator/status/status.h"
#include "platen.h"

/* Watching */

void printer_observe_steps(Printer *printer, StepObserver *observer, void *context);
void printer_observe_events(Printer *printer, EventObserver *observer, void *context);
const PlatenProfile *printer_profile(const Printer *printer);
/* Whether the printer's model has a command. */
bool printer_supports(const Printer *printer, const CommandSpec *spec);
/* Makes each receipt carry the bytes that printed it. */
void printer_keep_bytes(Printer *printer);

/* False, with the error set, at a limit or out of memory. Taking the receipt clears the failure,
 * and drops the bytes that were waiting. */
bool printer_ok(const Printer *printer, PlatenError *error);

/* Jobs and receipts */

typedef enum Tear {
    TEAR_AT_LAST_CUT, /* Paper past the last cut stays in the printer. */
    TEAR_AT_HEAD,     /* All that was printed comes out, and what never printed is reported. */
} Tear;

/* Hands over paper, with the events, diagnostics and replies since the last receipt. Unlike
 * platen_printer_take_receipt it leaves half a command waiting. NULL when memory runs out. */
PlatenReceipt *printer_tear_off(Printer *printer, Tear tear, PlatenError *error);

/* The mechanism */

typedef struct MechanismPart {
    const char *name;
    const char *states[4]; /* The first is the normal one; NULL ends them. */
} MechanismPart;

/* What platen_printer_set knows. NULL past the last. */
const MechanismPart *mechanism_part_at(size_t index);
/* As platen_printer_set, but leaves waiting bytes to printer_run. */
bool printer_set_part(Printer *printer, const char *part, const char *state, PlatenError *error);
/* Holds the printer offline for a reason outside it, as an unrecoverable error. */
void printer_set_halted(Printer *printer, bool halted);
/* Loads a roll that runs low and then out; paper=ok loads another. 0 is endless. */
void printer_set_roll(Printer *printer, int length_mm);
/* Paper left on the roll, or -1 if it is endless. */
int printer_roll_left_mm(const Printer *printer);
/* Makes feeds and macro waits take time. 0, the default, is instant, and ends any wait. */
void printer_set_speed(Printer *printer, int mm_per_second);
/* Swipes a card with three tracks, each of which may be NULL. */
bool printer_swipe_card(Printer *printer, const char *const tracks[3], PlatenError *error);

#define NO_DEADLINE UINT64_MAX

/* Moves the clock forward to `now_us`. It starts at 0. */
void printer_set_time(Printer *printer, uint64_t now_us);
/* When something will next happen by itself, or NO_DEADLINE. */
uint64_t printer_next_deadline(const Printer *printer);

#endif
