#ifndef PLATEN_EMULATOR_STATUS_TRANSMIT_H
#define PLATEN_EMULATOR_STATUS_TRANSMIT_H

/* Bytes from the printer to the host. */

#include "base/buffer.h"
#include "emulator/state/command.h"
#include "emulator/state/nv_memory.h"
#include "emulator/state/state.h"

/* To whoever asked. */
void send_reply(Printer *printer, const void *bytes, size_t count);
void send_reply_byte(Printer *printer, uint8_t byte);
/* The formatted text and a NUL. */
PRINTF_LIKE(2, 3) void send_reply_text(Printer *printer, const char *format, ...);
/* For what nobody has just asked for: ASB, a card swipe. */
void send_unasked(Printer *printer, const void *bytes, size_t count);

/* Sends `37 type status data 00` with up to 80 bytes of data, and the next such block each time
 * that the host acknowledges one. */
void send_in_blocks(Printer *printer, uint8_t type, const uint8_t *data, size_t length);
/* The keys of one kind of record, in such blocks. */
void send_key_list(Printer *printer, uint8_t type, const PlatenMemory *memory,
                   PlatenRecordKind kind);
/* While a block waits for its answer: the command that `byte` is then, if it is an answer. Any
 * other byte ends the transfer. */
const CommandSpec *block_answer(Printer *printer, uint8_t byte);

void transmitter_free(Transmitter *transmitter);

/* The second byte of a reply that opens with 0x37. */
typedef enum ReplyId {
    REPLY_SETUP_MODE = 0x20,
    REPLY_MEMORY_SWITCH = 0x21,
    REPLY_PROCESS_ID = 0x22,
    REPLY_OFFLINE = 0x23,
    REPLY_BUFFERS_CLEARED = 0x25,
    REPLY_CUSTOM_VALUE = 0x27,
    REPLY_USER_SPACE_USED = 0x28,
    REPLY_USER_SPACE_FREE = 0x29,
    REPLY_NV_CAPACITY = 0x30,
    REPLY_NV_SPACE_FREE = 0x31,
    REPLY_DOWNLOAD_SPACE_FREE = 0x32,
    REPLY_SERIAL_SETTING = 0x33,
    REPLY_LABEL_POSITION = 0x38,
    REPLY_LOGO_SETTINGS = 0x48,
    REPLY_FUNCTION_6 = 0x5C,
    REPLY_USER_RECORD = 0x70,
    REPLY_USER_KEYS = 0x71,
    REPLY_NV_KEYS = 0x72,
    REPLY_DOWNLOAD_KEYS = 0x73,
} ReplyId;

/* Opens a format for send_reply_text, whose first argument is then a ReplyId. */
#define REPLY_HEADER "\x37%c"

#endif
