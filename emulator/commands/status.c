/* Queries that wait their turn. */

#include "emulator/status/status.h"

#include <stdio.h>
#include <string.h>

#include "emulator/commands/params.h"
#include "emulator/commands/table.h"
#include "emulator/state/state.h"
#include "emulator/status/transmit.h"

static void send_paper_status(Printer *printer, const Command *command)
{
    (void)command;
    send_reply_byte(printer, status_of_paper(printer));
}

static void send_drawer_status(Printer *printer, const Command *command)
{
    if (choose(printer, command, 0) == 0) {
        send_reply_byte(printer, status_of_drawer(printer));
    }
}

static void send_status(Printer *printer, const Command *command)
{
    const int choice = small_number(command->params[0]);
    if (choice != 1 && choice != 2) {
        report_bad_parameter(printer, command, "1, 2, 49 or 50");
        return;
    }
    send_reply_byte(printer, choice == 1 ? status_of_paper(printer) : status_of_drawer(printer));
}

static void enable_asb(Printer *printer, const Command *command)
{
    const StatusBytes status = printer_status(printer);
    printer->modes.asb_mask = command->params[0] & (uint8_t)printer->profile->status.watchable;
    memcpy(printer->mechanism.last_asb, status.automatic, sizeof status.automatic);
    if (printer->modes.asb_mask != 0) {
        send_reply(printer, status.automatic, sizeof status.automatic);
    }
}

static void enable_extended_asb(Printer *printer, const Command *command)
{
    const Body body = body_of(command);
    if (body.length != 2 || body.bytes[0] != 51) {
        report_bad_parameter(printer, command, "2 0 51 and one byte");
    } else if (body.bytes[1] != 0) {
        status_send_extended(printer);
    }
}

/* Epson's "information A" repeats the query, and "information B" does not. */
static void send_other_id(Printer *printer, uint8_t query)
{
    const int value = numbered_value(&printer->profile->id.others, query);
    char digits[12] = "";
    if (value >= 0) {
        snprintf(digits, sizeof digits, "%d", value);
    }
    if (query / 16 == 2 || query / 16 == 6) {
        send_reply_text(printer, "=%c%s", query, digits);
    } else {
        send_reply_text(printer, "_%s", digits);
    }
}

static void send_id(Printer *printer, const Command *command)
{
    const PlatenProfile *profile = printer->profile;
    const uint8_t query = command->params[0];
    const int numbers[] = {profile->id.model, profile->id.type, profile->id.version};
    const char *const texts[] = {profile->id.firmware, profile->id.maker, profile->id.name,
                                 profile->id.serial, profile->id.fonts};
    const bool known = byte_set_has(&profile->id.queries, query);
    if (known && small_number(query) >= 1 && small_number(query) <= 3) {
        send_reply_byte(printer, (uint8_t)numbers[small_number(query) - 1]);
    } else if (known && query >= 'A' && query <= 'E') {
        send_reply_text(printer, "_%s", texts[query - 'A']);
    } else if (known) {
        send_other_id(printer, query);
    } else {
        report_bad_parameter(printer, command, listed(&profile->id.queries).text);
    }
}

static void send_process_id(Printer *printer, const Command *command)
{
    enum {
        ECHO_ID = 48,
        OFFLINE_REPLIES = 49,
    };
    const Body body = body_of(command);
    if (body.length == 6 && body.bytes[0] == ECHO_ID && body.bytes[1] == 48 &&
        are_printable(body.bytes + 2, 4)) {
        send_reply_text(printer, REPLY_HEADER "%.4s", REPLY_PROCESS_ID,
                        (const char *)body.bytes + 2);
    } else if (body.length == 3 && body.bytes[0] == OFFLINE_REPLIES && body.bytes[1] == 48 &&
               small_number(body.bytes[2]) <= 2) {
        printer->mechanism.announces_offline = small_number(body.bytes[2]) > 0;
    } else {
        report_bad_parameter(printer, command,
                             "6 0 48 48 and four printable characters, or 3 0 49 48 and 0 to 2");
    }
}

/* Epson numbers a counter that can be reset, and adds 128 for its twin that cannot. */
static bool find_counter(Printer *printer, const Command *command, Counter *counter, bool *lasting)
{
    const int number = read_word(command->params + 1);
    *lasting = number >= 128;
    *counter = number % 128 == 20 ? COUNTER_LINES : COUNTER_CUTS;
    if (number > 255 || (number % 128 != 20 && number % 128 != 50)) {
        report(printer, DIAGNOSTIC_APPROXIMATED, span_of(command),
               "counter %d is not kept, and reads as 0\n"
               "Platen counts fed lines (20, 148) and cuts (50, 178).",
               number);
        return false;
    }
    return true;
}

static bool require_fixed_zero(Printer *printer, const Command *command)
{
    if (command->params[0] != 0) {
        report_bad_parameter(printer, command, "0, and then the counter's number");
    }
    return command->params[0] == 0;
}

static void reset_counter(Printer *printer, const Command *command)
{
    Counter counter;
    bool lasting;
    if (require_fixed_zero(printer, command) &&
        find_counter(printer, command, &counter, &lasting) && !lasting) {
        printer->mechanism.counters_at_reset[counter] = printer->mechanism.counters[counter];
    }
}

static void send_counter(Printer *printer, const Command *command)
{
    if (!require_fixed_zero(printer, command)) {
        return;
    }
    const Mechanism *mechanism = &printer->mechanism;
    Counter counter;
    bool lasting;
    unsigned long long count = 0;
    if (find_counter(printer, command, &counter, &lasting)) {
        count =
            mechanism->counters[counter] - (lasting ? 0 : mechanism->counters_at_reset[counter]);
    }
    send_reply_text(printer, "_%llu", count);
}

static const CommandSpec rows[] = {
    {"ESC u", PREFIX(ESC, 'u'), "b", "Send the drawer's status", send_drawer_status,
     .effect = EFFECT_SIMULATED, .traits = ONLY_ASKS},
    {"ESC v", PREFIX(ESC, 'v'), "", "Send the paper's status", send_paper_status,
     .effect = EFFECT_SIMULATED, .traits = ONLY_ASKS},
    {"FS ( e", PREFIX(FS, '(', 'e'), "w", "Enable extended automatic status (ASB)",
     enable_extended_asb, counted_length, .effect = EFFECT_SIMULATED, .traits = ONLY_ASKS},
    {"GS ( H", PREFIX(GS, '(', 'H'), "w", "Send an ID once all before it has printed",
     send_process_id, counted_length, .effect = EFFECT_SIMULATED, .traits = ONLY_ASKS},
    {"GS I", PREFIX(GS, 'I'), "b", "Send the printer's ID", send_id, .effect = EFFECT_SIMULATED,
     .traits = ONLY_ASKS},
    {"GS a", PREFIX(GS, 'a'), "b", "Enable automatic status (ASB)", enable_asb,
     .effect = EFFECT_SIMULATED, .traits = ONLY_ASKS,
     .meaning = "%[drawer|online state|errors|paper|||button]"},
    {"GS g 0", PREFIX(GS, 'g', '0'), "bw", "Reset a maintenance counter", reset_counter,
     .applies = APPLIES_IN_STANDARD_MODE, .effect = EFFECT_SIMULATED},
    {"GS g 2", PREFIX(GS, 'g', '2'), "bw", "Send a maintenance counter", send_counter,
     .effect = EFFECT_SIMULATED, .traits = ONLY_ASKS},
    {"GS j", PREFIX(GS, 'j'), "b", "Enable automatic ink status", .effect = EFFECT_ACCEPTED,
     .traits = ONLY_ASKS},
    {"GS r", PREFIX(GS, 'r'), "b", "Send the paper's or the drawer's status", send_status,
     .effect = EFFECT_SIMULATED, .traits = ONLY_ASKS, .meaning = "%(|paper|drawer)"},
};

const CommandFamily status_commands = COMMAND_FAMILY("Status", rows);
