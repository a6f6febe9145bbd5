#ifndef PLATEN_EMULATOR_DECODER_H
#define PLATEN_EMULATOR_DECODER_H

/* The receive buffer, and the loop that takes commands from it. printer.h has the rest. */

#include "base/buffer.h"
#include "emulator/macro.h"
#include "emulator/printer.h"

typedef struct Decoder {
    Buffer received;
    size_t taken;  /* Of those bytes. */
    size_t needed; /* The next step cannot be told from fewer than this many. */
    size_t offset; /* Of the next step, from power-on. */
    size_t receipt_offset;
    uint64_t discards; /* How often the receive buffer has been emptied, or asked to be. */
    bool is_reserved;  /* For a job that a request to clear it must leave alone. */
    bool sheet_was_cut;
    bool dumps_hex; /* GS ( A: bytes are printed instead of obeyed. */
    Macro macro;

    bool keeps_bytes;
    Buffer kept; /* From receipt_offset. */
    StepObserver *observer;
    void *observer_context;
    Buffer step_text;
} Decoder;

/* Empties the receive buffer and stops a running macro. */
void decoder_discard(Printer *printer);
void decoder_free(Decoder *decoder);

#endif
