#include "emulator/status/transmit.h"

#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"

enum {
    BLOCK_BYTES = 80,
    BLOCK_HEADER = 0x37,
    LAST_BLOCK = 0x40,
    MORE_BLOCKS = 0x41,
};

static void send_to(Printer *printer, Buffer *target, const void *bytes, size_t count)
{
    enum {
        WORK_PER_BYTE = 4 /* Bounds the memory that a macro can fill with replies. */
    };
    Buffer *history = &printer->transmitter.history;
    buffer_append(target, bytes, count);
    buffer_append(history, bytes, count);
    require_memory(printer, !target->failed && !history->failed);
    charge_work(printer, count * WORK_PER_BYTE);
}

void send_reply(Printer *printer, const void *bytes, size_t count)
{
    Transmitter *transmitter = &printer->transmitter;
    send_to(printer, transmitter->asker != NULL ? transmitter->asker : &transmitter->outbox, bytes,
            count);
}

void send_reply_byte(Printer *printer, uint8_t byte)
{
    send_reply(printer, &byte, 1);
}

void send_reply_text(Printer *printer, const char *format, ...)
{
    char text[2 * PROFILE_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    send_reply(printer, text, strlen(text) + 1);
}

void send_unasked(Printer *printer, const void *bytes, size_t count)
{
    send_to(printer, &printer->transmitter.outbox, bytes, count);
}

static void send_block(Printer *printer)
{
    const Transmitter *transmitter = &printer->transmitter;
    const Buffer *blocks = &transmitter->blocks;
    const uint8_t header[] = {BLOCK_HEADER, transmitter->block_type,
                              blocks->length > BLOCK_BYTES ? MORE_BLOCKS : LAST_BLOCK};
    send_reply(printer, header, sizeof header);
    send_reply(printer, blocks->data, min_size(blocks->length, BLOCK_BYTES));
    send_reply_byte(printer, NUL);
}

void send_in_blocks(Printer *printer, uint8_t type, const uint8_t *data, size_t length)
{
    Transmitter *transmitter = &printer->transmitter;
    buffer_free(&transmitter->blocks);
    buffer_append(&transmitter->blocks, data, length);
    transmitter->block_type = type;
    if (require_memory(printer, !transmitter->blocks.failed) &&
        charge_work(printer, length / BLOCK_BYTES)) {
        send_block(printer);
    }
}

void send_key_list(Printer *printer, uint8_t type, const PlatenMemory *memory,
                   PlatenRecordKind kind)
{
    Buffer keys = {0};
    for (size_t index = 0; index < memory->count; index++) {
        const PlatenRecord *record = &memory->records[index];
        if (record->kind == kind) {
            buffer_append_byte(&keys, (uint8_t)(record->key >> 8));
            buffer_append_byte(&keys, (uint8_t)record->key);
        }
    }
    if (require_memory(printer, !keys.failed) && charge_work(printer, memory->count / 4)) {
        send_in_blocks(printer, type, keys.data, keys.length);
    }
    buffer_free(&keys);
}

static void answer_block(Printer *printer, const Command *command)
{
    Transmitter *transmitter = &printer->transmitter;
    if (command->bytes[0] == ACK && transmitter->blocks.length > BLOCK_BYTES) {
        buffer_drop_front(&transmitter->blocks, BLOCK_BYTES);
    } else if (command->bytes[0] != NAK) {
        transmitter->block_type = 0;
        return;
    }
    send_block(printer);
}

const CommandSpec *block_answer(Printer *printer, uint8_t byte)
{
    static const CommandSpec answers[] = {
        {"ACK", PREFIX(ACK), "", "Ask for the next block", answer_block, .effect = EFFECT_SIMULATED,
         .traits = ONLY_ASKS},
        {"NAK", PREFIX(NAK), "", "Ask for the block again", answer_block,
         .effect = EFFECT_SIMULATED, .traits = ONLY_ASKS},
        {"CAN", PREFIX(CAN), "", "Ask for no more blocks", answer_block, .effect = EFFECT_SIMULATED,
         .traits = ONLY_ASKS},
    };
    for (size_t index = 0; index < ARRAY_LENGTH(answers); index++) {
        if (answers[index].prefix[0] == byte) {
            return &answers[index];
        }
    }
    printer->transmitter.block_type = 0;
    return NULL;
}

size_t platen_printer_read(PlatenPrinter *printer, void *replies, size_t capacity)
{
    Buffer *outbox = &printer->transmitter.outbox;
    const size_t count = min_size(outbox->length, capacity);
    if (count > 0) {
        memcpy(replies, outbox->data, count);
        buffer_drop_front(outbox, count);
    }
    return count;
}

void transmitter_free(Transmitter *transmitter)
{
    buffer_free(&transmitter->outbox);
    buffer_free(&transmitter->history);
    buffer_free(&transmitter->blocks);
}
