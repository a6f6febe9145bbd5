#ifndef PLATEN_EMULATOR_TRANSMIT_H
#define PLATEN_EMULATOR_TRANSMIT_H

/* Bytes from the printer to the host. */

#include "base/buffer.h"
#include "emulator/command.h"
#include "emulator/nv_memory.h"

typedef struct Transmitter {
    Buffer outbox;      /* Until platen_printer_read takes them. */
    Buffer *asker;      /* Takes replies in its place while a real-time command runs. */
    Buffer history;     /* All since the last receipt. */
    Buffer blocks;      /* What is left of a reply that goes in blocks, the last one sent first. */
    uint8_t block_type; /* 0 unless the printer waits for the host's answer to a block. */
} Transmitter;

/* To whoever asked. */
void send_reply(Printer *printer, const void *bytes, size_t count);
void send_reply_byte(Printer *printer, uint8_t byte);
/* The formatted text and a NUL. */
PRINTF_LIKE(2, 3) void send_reply_text(Printer *printer, const char *format, ...);
/* For what nobody has just asked for: automatic status, a card swipe. */
void send_unasked(Printer *printer, const void *bytes, size_t count);

/* Sends `37 type status data 00` with up to 80 bytes of data, and the next such block each time
 * that the host acknowledges one. */
void send_in_blocks(Printer *printer, uint8_t type, const uint8_t *data, size_t length);
/* The keys of one kind of record, in such blocks. */
void send_key_list(Printer *printer, uint8_t type, const NvMemory *memory, NvKind kind);
/* While a block waits for its answer: the command that `byte` is then, if it is an answer. Any
 * other byte ends the transfer. */
const CommandSpec *block_answer(Printer *printer, uint8_t byte);

void transmitter_free(Transmitter *transmitter);

#endif
