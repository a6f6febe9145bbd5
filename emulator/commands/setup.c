/* Lasting settings, and test prints. state/settings.c has those that change what prints. */

#include <string.h>

#include "base/utf8.h"
#include "emulator/commands/macro.h"
#include "emulator/commands/params.h"
#include "emulator/commands/reset.h"
#include "emulator/commands/table.h"
#include "emulator/commands/test_print.h"
#include "emulator/state/settings.h"
#include "emulator/state/state.h"
#include "emulator/status/transmit.h"

typedef enum SetupFunction {
    ENTER_SETUP = 1,
    LEAVE_SETUP,
    SET_SWITCHES,
    SEND_SWITCH,
    SET_VALUES,
    SEND_VALUE,
    SET_SERIAL_ITEM = 11,
    SEND_SERIAL_ITEM,
} SetupFunction;

enum {
    SWITCH_BITS = 8
};

/* Each switch is its number, then bits 8 to 1 as '0', '1', or '2' for unchanged. */
static void set_switches(Printer *printer, Body args)
{
    for (size_t at = 0; at + 1 + SWITCH_BITS <= args.length; at += 1 + SWITCH_BITS) {
        int bits = setting_load(printer, SETTING_MEMORY_SWITCH, args.bytes[at]);
        for (size_t bit = 0; bit < SWITCH_BITS; bit++) {
            const uint8_t digit = args.bytes[at + 1 + bit];
            bits = digit == '1' ? bits | 0x80 >> bit : digit == '0' ? bits & ~(0x80 >> bit) : bits;
        }
        setting_save(printer, SETTING_MEMORY_SWITCH, args.bytes[at], bits);
    }
}

static void send_switch(Printer *printer, uint8_t number)
{
    const int bits = setting_load(printer, SETTING_MEMORY_SWITCH, number);
    char digits[SWITCH_BITS + 1] = "";
    for (int bit = 0; bit < SWITCH_BITS; bit++) {
        digits[bit] = (bits & 0x80 >> bit) != 0 ? '1' : '0';
    }
    send_reply_text(printer, REPLY_HEADER "%s", REPLY_MEMORY_SWITCH, digits);
}

static void set_values(Printer *printer, Body args)
{
    for (size_t at = 0; at + 3 <= args.length; at += 3) {
        setting_save(printer, SETTING_CUSTOM_VALUE, args.bytes[at], read_word(args.bytes + at + 1));
    }
}

static bool is_word(Body args, const char *word)
{
    return args.length == strlen(word) && memcmp(args.bytes, word, args.length) == 0;
}

/* Items 1 to 4 are the baud rate, parity, flow control and data bits, each in decimal digits. */
static bool require_serial_item(Printer *printer, const Command *command, Body args)
{
    enum {
        MAX_DIGITS = 6
    };
    bool valid = args.bytes[0] >= 1 && args.bytes[0] <= 4 && args.length <= 1 + MAX_DIGITS;
    for (size_t at = 1; at < args.length; at++) {
        valid = valid && is_ascii_digit(args.bytes[at]);
    }
    if (!valid) {
        report_bad_parameter(printer, command, "an item of 1 to 4, and up to six digits");
    }
    return valid;
}

static void set_serial_item(Printer *printer, const Command *command, Body args)
{
    if (require_serial_item(printer, command, args)) {
        int value = 0;
        for (size_t at = 1; at < args.length; at++) {
            value = 10 * value + args.bytes[at] - '0';
        }
        setting_save(printer, SETTING_SERIAL_PORT, args.bytes[0] - 1, value);
    }
}

static void send_serial_item(Printer *printer, const Command *command, Body args)
{
    /* Guess: the baud rate, which differs by model. */
    static const int defaults[] = {38400, 0, 0, 8};
    if (require_serial_item(printer, command, args)) {
        const uint8_t item = args.bytes[0] - 1;
        const int saved = setting_load(printer, SETTING_SERIAL_PORT, item);
        send_reply_text(printer, REPLY_HEADER "%d\x1f%d", REPLY_SERIAL_SETTING, args.bytes[0],
                        saved != 0 ? saved : defaults[item]);
    }
}

static void note_unfollowed(Printer *printer, const Command *command, uint8_t function)
{
    report(printer, DIAGNOSTIC_APPROXIMATED, span_of(command),
           "function %d of %s was read and not followed, and gets no reply\n"
           "Try it on the printer itself.",
           function, command->spec->name);
}

static void change_setting(Printer *printer, const Command *command, uint8_t function, Body args)
{
    if (!printer->in_setup_mode) {
        report(printer, DIAGNOSTIC_WRONG_MODE, span_of(command),
               "%s was ignored outside setup mode\nSend GS ( E 3 0 1 \"IN\" first.",
               described(command).text);
    } else if (function == SET_SWITCHES) {
        set_switches(printer, args);
    } else if (function == SET_VALUES) {
        set_values(printer, args);
    } else if (function == SET_SERIAL_ITEM) {
        set_serial_item(printer, command, args);
    } else {
        restart_by(printer, command);
    }
}

static void run_setup(Printer *printer, const Command *command)
{
    const Body body = body_of(command);
    if (body.length < 2) {
        report_bad_parameter(printer, command, "a function and its values");
        return;
    }
    const uint8_t function = body.bytes[0];
    const Body args = {body.bytes + 1, body.length - 1};
    if ((function == ENTER_SETUP && !is_word(args, "IN")) ||
        (function == LEAVE_SETUP && !is_word(args, "OUT"))) {
        report_bad_parameter(printer, command, "\"IN\" after function 1, and \"OUT\" after 2");
    } else if (function == ENTER_SETUP) {
        macro_abandon_recording(printer);
        printer->in_setup_mode = true;
        send_reply_text(printer, REPLY_HEADER, REPLY_SETUP_MODE);
    } else if (function == SEND_SWITCH) {
        send_switch(printer, args.bytes[0]);
    } else if (function == SEND_VALUE) {
        send_reply_text(printer, REPLY_HEADER "%d\x1f%d", REPLY_CUSTOM_VALUE, args.bytes[0],
                        setting_load(printer, SETTING_CUSTOM_VALUE, args.bytes[0]));
    } else if (function == SEND_SERIAL_ITEM) {
        send_serial_item(printer, command, args);
    } else if (function == LEAVE_SETUP || function == SET_SWITCHES || function == SET_VALUES ||
               function == SET_SERIAL_ITEM) {
        change_setting(printer, command, function, args);
    } else {
        note_unfollowed(printer, command, function);
    }
}

static void set_baud_rate(Printer *printer, const Command *command)
{
    static const int rates[] = {9600, 19200, 38400, 57600, 115200};
    const uint8_t *params = command->params;
    if (params[0] != 1 || params[1] < '0' || params[1] > '4' ||
        memcmp(params + 2, (const uint8_t[]){1, 33, 8, 1}, 4) != 0) {
        report_bad_parameter(printer, command, "1, a rate of 48 to 52, and 1 33 8 1");
        return;
    }
    setting_save(printer, SETTING_SERIAL_PORT, 0, rates[params[1] - '0']);
}

static void run_test_print(Printer *printer, const Command *command)
{
    static Handler *const tests[] = {test_print_begin_dump, test_print_status, test_print_pattern};
    const Body body = body_of(command);
    const int test = body.length == 2 ? small_number(body.bytes[1]) : 0;
    if (test < 1 || test > 3 || small_number(body.bytes[0]) > 2) {
        report_bad_parameter(printer, command, "2 0, a paper of 0 to 2, and a test of 1 to 3");
        return;
    }
    tests[test - 1](printer, command);
}

static const CommandForm setup_forms[] = {
    {{4, ANY}, "send memory switch %b", ONLY_ASKS},
    {{6, ANY}, "send value %b", ONLY_ASKS},
    {{12, ANY}, "send serial setting %b", ONLY_ASKS},
    {{0}},
};

static const CommandSpec rows[] = {
    {"DC2 T", PREFIX(DC2, 'T'), "", "Print the test page (clones)", test_print_status,
     .applies = APPLIES_AT_STANDARD_LINE_START, .traits = TOUCHES_PAPER},
    {"GS ( A", PREFIX(GS, '(', 'A'), "w", "Print a test page or a hex dump", run_test_print,
     counted_length, APPLIES_AT_STANDARD_LINE_START, .traits = TOUCHES_PAPER},
    {"GS ( E", PREFIX(GS, '(', 'E'), "w", "Change and send lasting settings", run_setup,
     counted_length, APPLIES_AT_STANDARD_LINE_START, EFFECT_SIMULATED, .forms = setup_forms},
    {"GS S C", PREFIX(GS, 'S', 'C'), "bbbbbb", "Set the serial port's baud rate", set_baud_rate,
     .effect = EFFECT_SIMULATED},
};

const CommandFamily setup_commands = COMMAND_FAMILY("Setup and test prints", rows);
