/* User memory: by address (FS g), and as records with keys (GS ( C). */

#include <string.h>

#include "base/numbers.h"
#include "emulator/commands/params.h"
#include "emulator/commands/table.h"
#include "emulator/state/state.h"
#include "emulator/status/transmit.h"

enum {
    ADDRESS_HEADER_BYTES = 7,
    RECORD_OVERHEAD_BYTES = 3,
};

static size_t user_capacity(const Printer *printer)
{
    return (size_t)printer->profile->memory.user_bytes;
}

static size_t write_length(const Printer *printer, const uint8_t *params, size_t available)
{
    return 5 + counted_length(printer, params + 5, available - 5);
}

/* Gives user memory as far as the command reaches. What was never written reads as spaces. */
static bool load_user_memory(Printer *printer, const Command *command, Buffer *content)
{
    const uint8_t *params = command->params;
    const size_t end = (size_t)read_word(params + 1) + (size_t)read_word(params + 5);
    if (params[0] != 0 || read_word(params + 3) != 0 || read_word(params + 5) == 0 ||
        end > user_capacity(printer)) {
        report(printer, DIAGNOSTIC_BAD_PARAMETER, span_of(command),
               "%s was ignored because it is empty or reaches outside user memory\n"
               "Send 0, then an address and a count within %zu bytes.",
               command->spec->name, user_capacity(printer));
        return false;
    }
    const PlatenRecord *record = platen_memory_find(&printer->memory, PLATEN_RECORD_USER_MEMORY, 0);
    if (record != NULL) {
        buffer_append(content, record->data, record->length);
    }
    buffer_append_repeated(content, SP, end - min_size(end, content->length));
    return require_memory(printer, !content->failed) && charge_work(printer, content->length / 64);
}

static void write_user_memory(Printer *printer, const Command *command)
{
    Buffer content = {0};
    if (load_user_memory(printer, command, &content)) {
        memcpy(content.data + read_word(command->params + 1),
               command->params + ADDRESS_HEADER_BYTES, command->param_count - ADDRESS_HEADER_BYTES);
        const PlatenRecord record = {PLATEN_RECORD_USER_MEMORY, .data = content.data,
                                     .length = content.length};
        require_memory(printer, nv_memory_put(&printer->memory, &record));
    }
    buffer_free(&content);
}

static void read_user_memory(Printer *printer, const Command *command)
{
    Buffer content = {0};
    if (load_user_memory(printer, command, &content)) {
        send_reply_byte(printer, '_');
        send_reply(printer, content.data + read_word(command->params + 1),
                   (size_t)read_word(command->params + 5));
        send_reply_byte(printer, NUL);
    }
    buffer_free(&content);
}

typedef enum RecordFunction {
    DELETE_RECORD,
    STORE_RECORD,
    SEND_RECORD,
    SEND_USED_SPACE,
    SEND_FREE_SPACE,
    SEND_KEYS,
    DELETE_ALL_RECORDS,
} RecordFunction;

static size_t used_bytes(const Printer *printer)
{
    return nv_memory_used(&printer->memory, PLATEN_RECORD_USER, RECORD_OVERHEAD_BYTES);
}

static size_t free_bytes(const Printer *printer)
{
    return user_capacity(printer) - min_size(used_bytes(printer), user_capacity(printer));
}

static void store_record(Printer *printer, const Command *command, const PlatenRecord *record)
{
    const PlatenRecord *old = platen_memory_find(&printer->memory, PLATEN_RECORD_USER, record->key);
    const size_t room =
        free_bytes(printer) + (old != NULL ? old->length + RECORD_OVERHEAD_BYTES : 0);
    if (record->length + RECORD_OVERHEAD_BYTES > room) {
        report(printer, DIAGNOSTIC_MEMORY_FULL, span_of(command),
               "a record of %zu bytes was not stored, because user memory has %zu free\n"
               "Delete other records first.",
               record->length + RECORD_OVERHEAD_BYTES, room);
        return;
    }
    require_memory(printer, nv_memory_put(&printer->memory, record));
}

static void use_record(Printer *printer, const Command *command, RecordFunction function, Body args)
{
    uint16_t key = 0;
    if (!read_key(printer, command, args.bytes, &key)) {
        return;
    }
    const PlatenRecord *record = platen_memory_find(&printer->memory, PLATEN_RECORD_USER, key);
    if (function == DELETE_RECORD) {
        platen_memory_remove(&printer->memory, PLATEN_RECORD_USER, key);
    } else if (function == STORE_RECORD) {
        store_record(printer, command,
                     &(PlatenRecord){PLATEN_RECORD_USER, key, .data = args.bytes + 2,
                                     .length = args.length - 2});
    } else {
        send_in_blocks(printer, REPLY_USER_RECORD, record != NULL ? record->data : NULL,
                       record != NULL ? record->length : 0);
    }
}

/* The body is `0 fn 0`, then the function's own values. */
static void edit_records(Printer *printer, const Command *command)
{
    const Body body = body_of(command);
    const int function = body.length >= 3 ? small_number(body.bytes[1]) : -1;
    charge_work(printer, printer->memory.count / 8);
    if (function >= DELETE_RECORD && function <= SEND_RECORD && body.length >= 5) {
        use_record(printer, command, (RecordFunction)function,
                   (Body){body.bytes + 3, body.length - 3});
    } else if (function == SEND_USED_SPACE) {
        send_reply_text(printer, REPLY_HEADER "%zu", REPLY_USER_SPACE_USED, used_bytes(printer));
    } else if (function == SEND_FREE_SPACE) {
        send_reply_text(printer, REPLY_HEADER "%zu", REPLY_USER_SPACE_FREE, free_bytes(printer));
    } else if (function == SEND_KEYS) {
        send_key_list(printer, REPLY_USER_KEYS, &printer->memory, PLATEN_RECORD_USER);
    } else if (function == DELETE_ALL_RECORDS && body.length == 6 &&
               memcmp(body.bytes + 3, "CLR", 3) == 0) {
        nv_memory_remove_all(&printer->memory, PLATEN_RECORD_USER);
    } else {
        report_bad_parameter(printer, command, "0, a function of 0 to 6, 0, and its values");
    }
}

static const CommandForm record_forms[] = {
    {{0, 2}, "send a record", ONLY_ASKS},
    {{0, 50}, "send a record", ONLY_ASKS},
    {{0, 3}, "send the used space", ONLY_ASKS},
    {{0, 51}, "send the used space", ONLY_ASKS},
    {{0, 4}, "send the free space", ONLY_ASKS},
    {{0, 52}, "send the free space", ONLY_ASKS},
    {{0, 5}, "send the keys", ONLY_ASKS},
    {{0, 53}, "send the keys", ONLY_ASKS},
    {{0}},
};

static const CommandSpec rows[] = {
    {"FS g 1", PREFIX(FS, 'g', '1'), "bdw", "Write user memory", write_user_memory, write_length,
     APPLIES_AT_STANDARD_LINE_START, EFFECT_SIMULATED, .traits = CARRIES_TEXT},
    {"FS g 2", PREFIX(FS, 'g', '2'), "bdw", "Read user memory", read_user_memory,
     .effect = EFFECT_SIMULATED, .traits = ONLY_ASKS},
    {"GS ( C", PREFIX(GS, '(', 'C'), "w", "Store and send records in user memory", edit_records,
     counted_length, .effect = EFFECT_SIMULATED, .traits = CARRIES_TEXT, .forms = record_forms},
};

const CommandFamily memory_commands = COMMAND_FAMILY("User memory", rows);
