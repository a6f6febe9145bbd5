#ifndef PLATEN_EMULATOR_DECODING_DECODER_H
#define PLATEN_EMULATOR_DECODING_DECODER_H

/* The receive buffer, and the loop that takes commands from it. */

#include "base/buffer.h"
#include "emulator/state/command.h"

/* Empties the receive buffer and stops a running macro. */
void decoder_discard(Printer *printer);
void decoder_free(Printer *printer);

typedef enum RunOutcome {
    RUN_DRAINED, /* Nothing is left but, perhaps, half a command. */
    RUN_YIELDED, /* The budget is used; call again. */
    RUN_CUT,     /* A sheet has just been cut off; call again. */
    RUN_BUSY,    /* Paper is moving or a macro waits: call again at printer_next_deadline. */
    RUN_OFFLINE,
    RUN_FAILED, /* See printer_ok. */
} RunOutcome;

void printer_enqueue(Printer *printer, const uint8_t *bytes, size_t length);
/* Bytes that wait for printer_run; not those of a command that is still arriving. */
size_t printer_backlog(const Printer *printer);
/* Runs waiting commands until about `budget` work units are used; a plain character takes one. */
RunOutcome printer_run(Printer *printer, size_t budget);
/* Runs the command that the scanner found, and appends its reply. */
void printer_answer(Printer *printer, const RealtimeScanner *scanner, Buffer *reply);

/* Prints the rows that an unfinished raster image has so far, as the head would have. */
void printer_print_unfinished(Printer *printer);

/* Drops and reports half a command. Does nothing while whole commands are waiting. */
void printer_drop_unfinished(Printer *printer);

/* Moves all that has not run, half a command included, out of the receive buffer. */
void printer_take_back(Printer *printer, Buffer *bytes);

/* Tells what the next waiting bytes are, without running them: STEP_COMMAND, STEP_PADDING, or
 * STEP_UNKNOWN for all else. False while too few have come to tell. */
bool printer_peek(const Printer *printer, Step *step);

#endif
