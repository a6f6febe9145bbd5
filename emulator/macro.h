#ifndef PLATEN_EMULATOR_MACRO_H
#define PLATEN_EMULATOR_MACRO_H

#include "emulator/command.h"
#include "emulator/line.h"

enum {
    MACRO_MAX_BYTES = 2048
};

typedef struct Macro {
    uint8_t bytes[MACRO_MAX_BYTES];
    size_t length;
    bool recording;
    bool overflowed;

    int runs_left; /* The current one included. */
    size_t position;
    Span caller;
    uint64_t wait_us;
    bool uses_button;
    bool waits_for_button;
} Macro;

/* Keeps a step's bytes, as far as they fit. */
void macro_record(Printer *printer, const Command *command);
/* Some commands cannot be in a macro: they end the recording and clear it. */
void macro_abandon_recording(Printer *printer);
/* Starts the next of `runs_left`, after the wait between runs. */
void macro_begin_run(Printer *printer);

#endif
