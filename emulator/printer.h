#ifndef PLATEN_EMULATOR_PRINTER_H
#define PLATEN_EMULATOR_PRINTER_H

/* What the shells need of a printer beyond platen.h. platen_printer_feed is printer_scan,
 * printer_enqueue, printer_run and printer_answer in turn; a server, which has several senders and
 * must stay responsive, calls them itself. */

#include "base/buffer.h"
#include "emulator/command.h"
#include "emulator/nv_memory.h"
#include "platen.h"

/* Watching */

typedef enum StepKind {
    STEP_TEXT, /* A run of characters may come as several steps. */
    STEP_COMMAND,
    STEP_UNSUPPORTED, /* A command that this model lacks, or as much of it as the model drops. */
    STEP_IGNORED,     /* A command in a place where it does not apply. */
    STEP_UNKNOWN,
    STEP_PADDING,    /* NUL bytes. */
    STEP_DESELECTED, /* Dropped after ESC = 2. */
    STEP_TRUNCATED,  /* The job ended inside it. */
} StepKind;

/* Steps cover each byte of a job once, in order. What a macro replays makes no steps. */
typedef struct Step {
    StepKind kind;
    Command command;
    const char *text; /* STEP_TEXT: the characters as the printer reads them, in UTF-8. */
} Step;

/* Called after each step has run. */
typedef void StepObserver(void *context, const Printer *printer, const Step *step);
/* Called as each cut, drawer pulse or beep happens. */
typedef void EventObserver(void *context, const PlatenEvent *event);

void printer_observe_steps(Printer *printer, StepObserver *observer, void *context);
void printer_observe_events(Printer *printer, EventObserver *observer, void *context);
const PlatenProfile *printer_profile(const Printer *printer);
/* Whether the printer's model has a command. */
bool printer_supports(const Printer *printer, const CommandSpec *spec);
/* Makes each receipt carry the bytes that printed it. */
void printer_keep_bytes(Printer *printer);

/* Memory */

const NvMemory *printer_memory(const Printer *printer);
/* Copies the memory in, then starts as at power-on. False when memory runs out. */
bool printer_load_memory(Printer *printer, const NvMemory *memory);

/* Real-time commands */

enum {
    REALTIME_MAX_BYTES = 10
};

/* Finds real-time commands in one sender's bytes. `{0}` is ready for use. */
typedef struct RealtimeScanner {
    uint8_t held[REALTIME_MAX_BYTES];
    size_t count;
    const CommandSpec *found; /* Set when `held` is a whole command. */
} RealtimeScanner;

/* Reads up to the end of the next real-time command, or all the bytes; returns how many. Those
 * bytes are still data, to be enqueued like any others. */
size_t printer_scan(const Printer *printer, RealtimeScanner *scanner, const uint8_t *bytes,
                    size_t length);
/* Runs the command that the scanner found, and appends its reply. */
void printer_answer(Printer *printer, const RealtimeScanner *scanner, Buffer *reply);

/* The receive buffer */

typedef enum RunOutcome {
    RUN_DRAINED, /* Nothing is left but, perhaps, half a command. */
    RUN_YIELDED, /* The budget is used; call again. */
    RUN_CUT,     /* A sheet has just been cut off; call again. */
    RUN_BUSY,    /* Paper is moving or a macro waits: call again at printer_next_deadline. */
    RUN_OFFLINE,
    RUN_FAILED, /* See printer_check. */
} RunOutcome;

void printer_enqueue(Printer *printer, const uint8_t *bytes, size_t length);
/* Bytes that wait for printer_run; not those of a command that is still arriving. */
size_t printer_backlog(const Printer *printer);
/* Runs waiting commands until about `budget` work units are used; a plain character takes one. */
RunOutcome printer_run(Printer *printer, size_t budget);
/* False, with the error set, at a limit or out of memory. Taking the receipt clears the failure,
 * and drops the bytes that were waiting. */
bool printer_check(const Printer *printer, PlatenError *error);

/* Jobs and receipts */

/* Prints the rows that an unfinished raster image has so far, as the head would have. */
void printer_print_unfinished(Printer *printer);
/* Drops and reports half a command. Does nothing while whole commands are waiting. */
void printer_drop_unfinished(Printer *printer);
/* As ESC @. */
void printer_initialise(Printer *printer);
/* As after the power has been off, but for the paper, the mechanism and the receive buffer. */
void printer_restart(Printer *printer);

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

typedef struct StatusBytes {
    uint8_t realtime[4];  /* The answers to DLE EOT 1 to 4. */
    uint8_t automatic[4]; /* What GS a sends. */
    bool online;
} StatusBytes;

StatusBytes printer_status(const Printer *printer);

#define NO_DEADLINE UINT64_MAX

/* Moves the clock forward to `now_us`. It starts at 0. */
void printer_set_time(Printer *printer, uint64_t now_us);
/* When something will next happen by itself, or NO_DEADLINE. */
uint64_t printer_next_deadline(const Printer *printer);

#endif
