/* The drawer, the beeper, the panel, the card reader, and settings with nothing to show. */

#include "base/numbers.h"
#include "emulator/commands/params.h"
#include "emulator/commands/table.h"
#include "emulator/state/state.h"
#include "emulator/status/mechanism.h"
#include "emulator/status/status.h"

PulseTimes pulse_times(uint8_t on, uint8_t off)
{
    return (PulseTimes){2 * on, 2 * max_int(on, off)};
}

static void kick_drawer(Printer *printer, const Command *command)
{
    const uint8_t *params = command->params;
    const int connector = choose(printer, command, 1);
    if (connector >= 0) {
        const PulseTimes times = pulse_times(params[1], params[2]);
        mechanism_pulse(printer, connector, times.on_ms, times.off_ms, span_of(command));
    }
}

static void beep(Printer *printer, const Command *command, int count)
{
    record_event(printer, (PlatenEvent){.type = PLATEN_EVENT_BEEP, .count = count},
                 span_of(command));
}

static void set_margin_in_cells(Printer *printer, const Command *command)
{
    Modes *modes = &printer->modes;
    modes->left_margin_dots = min_int(
        command->params[0] * printer->profile->text.fonts.cells[0].width, modes->printable_dots);
}

static void sound_clone_beeper(Printer *printer, const Command *command)
{
    if (command->params[0] == 0 || command->params[1] == 0) {
        report_bad_parameter(printer, command, "a count and a length, each from 1");
        return;
    }
    beep(printer, command, command->params[0]);
}

/* Guess: a count, an interval, and bit 0 for the beeper beside bit 1 for a light. */
static void sound_alarm(Printer *printer, const Command *command)
{
    if ((command->params[2] & 1) != 0 && command->params[0] > 0) {
        beep(printer, command, command->params[0]);
    }
}

static void set_recovery_wait(Printer *printer, const Command *command)
{
    printer->modes.recovery_wait_ms = 500 * (command->params[0] + command->params[1]);
}

/* The functions differ by model, but each has a pattern and then a count. */
static void sound_beeper(Printer *printer, const Command *command)
{
    const Body body = body_of(command);
    if (body.length < 3) {
        report_bad_parameter(printer, command, "a function, a pattern and a count");
    } else if ((body.bytes[0] == 48 || body.bytes[0] == 97) && body.bytes[2] > 0) {
        beep(printer, command, body.bytes[2]);
    }
}

static void set_melody(Printer *printer, const Command *command)
{
    if (choose(printer, command, 1) == 1) {
        beep(printer, command, 1);
    }
}

static void select_printer(Printer *printer, const Command *command)
{
    if (printer->profile->quirks.strict_selection &&
        (command->params[0] < 1 || command->params[0] > 3)) {
        report_bad_parameter(printer, command, "1 to 3");
        return;
    }
    printer->modes.deselected = !is_switched_on(command);
}

static void select_stopping_sensors(Printer *printer, const Command *command)
{
    enum {
        NEAR_END_SENSOR = 0x03
    };
    printer->modes.stop_when_paper_low = (command->params[0] & NEAR_END_SENSOR) != 0;
    status_send_asb(printer);
}

static void disable_button(Printer *printer, const Command *command)
{
    printer->modes.button_disabled = is_switched_on(command);
}

static void await_card(Printer *printer, const Command *command)
{
    const uint8_t mode = command->params[0];
    if (mode < '1' || mode > '6' || mode == '5') {
        report_bad_parameter(printer, command, "49 to 52, or 54");
        return;
    }
    printer->mechanism.card_tracks = (uint8_t)(mode - '0');
}

static const CommandSpec variants[] = {
    /* Guess: like GS L, it needs the start of a line. */
    {"ESC B", PREFIX(ESC, 'B'), "b", "Set the left margin", set_margin_in_cells,
     .applies = APPLIES_AT_LINE_START, .only_sets_layout = true, .traits = MAY_TAKE_TEN,
     .meaning = "%b characters"},
    {"ESC C", PREFIX(ESC, 'C'), "b", "A setting of this model", .effect = EFFECT_ACCEPTED},
};

static const CommandSpec rows[] = {
    {"SYN", PREFIX(SYN), "b", "Turn the melody on or off", set_melody, .effect = EFFECT_SIMULATED,
     .traits = ONLY_SIGNALS},
    {"DC2 #", PREFIX(DC2, '#'), "b", "Set the print density (clones)", .effect = EFFECT_ACCEPTED},
    {"ESC ( A", PREFIX(ESC, '(', 'A'), "w", "Sound the beeper", sound_beeper, counted_length,
     .effect = EFFECT_SIMULATED, .traits = ONLY_SIGNALS},
    {"ESC 7", PREFIX(ESC, '7'), "bbb", "Set the heating (clones)", .effect = EFFECT_ACCEPTED,
     .traits = MAY_TAKE_TEN},
    {"ESC 8", PREFIX(ESC, '8'), "w", "Set the time before sleep (clones)",
     .effect = EFFECT_ACCEPTED, .traits = MAY_TAKE_TEN, .meaning = "%w seconds"},
    {"ESC <", PREFIX(ESC, '<'), "", "Return an impact printer's head", .effect = EFFECT_ACCEPTED},
    {"ESC =", PREFIX(ESC, '='), "b", "Select or deselect the printer", select_printer,
     .effect = EFFECT_SIMULATED, .traits = TAKES_SWITCHES, .meaning = "%<off|on>"},
    {"ESC B", PREFIX(ESC, 'B'), "bb", "Sound the beeper (clones)", sound_clone_beeper,
     .effect = EFFECT_SIMULATED, .traits = ONLY_SIGNALS, .meaning = "%b times",
     VARIANT(esc_b_margin, variants[0])},
    {"ESC C", PREFIX(ESC, 'C'), "bbb", "Sound the alarm (clones)", sound_alarm,
     .effect = EFFECT_SIMULATED, .traits = ONLY_SIGNALS | MAY_TAKE_TEN, .meaning = "%b times",
     VARIANT(short_esc_c, variants[1])},
    {"ESC U", PREFIX(ESC, 'U'), "b", "Set one-way printing", .effect = EFFECT_ACCEPTED,
     .traits = TAKES_SWITCHES},
    {"ESC c 0", PREFIX(ESC, 'c', '0'), "b", "Select the paper to print on",
     .effect = EFFECT_ACCEPTED},
    {"ESC c 1", PREFIX(ESC, 'c', '1'), "b", "Select the paper to set up",
     .effect = EFFECT_ACCEPTED},
    {"ESC c 3", PREFIX(ESC, 'c', '3'), "b",
     "Select the sensors for a parallel port's paper-end line", .effect = EFFECT_ACCEPTED},
    {"ESC c 4", PREFIX(ESC, 'c', '4'), "b", "Select the sensors that stop printing",
     select_stopping_sensors, .effect = EFFECT_SIMULATED},
    {"ESC c 5", PREFIX(ESC, 'c', '5'), "b", "Disable the feed button", disable_button,
     .effect = EFFECT_SIMULATED},
    {"ESC p", PREFIX(ESC, 'p'), "bbb", "Pulse the drawer", kick_drawer, .effect = EFFECT_SIMULATED,
     .traits = ONLY_SIGNALS, .role = ROLE_PULSE, .meaning = "pin %(2|5), %t"},
    {"FS M", PREFIX(FS, 'M'), "b", "Wait for a card", await_card, .effect = EFFECT_SIMULATED,
     .traits = ONLY_ASKS},
    {"GS ( G", PREFIX(GS, '(', 'G'), "w", "Control slip paper", NULL, counted_length,
     .effect = EFFECT_ACCEPTED},
    {"GS ( J", PREFIX(GS, '(', 'J'), "w", "Unpublished settings of Epson's drivers", NULL,
     counted_length, .effect = EFFECT_ACCEPTED},
    {"GS ( K", PREFIX(GS, '(', 'K'), "w", "Set print speed and density", NULL, counted_length,
     .effect = EFFECT_ACCEPTED},
    {"GS S P", PREFIX(GS, 'S', 'P'), "", "Save power", .effect = EFFECT_ACCEPTED},
    {"GS z 0", PREFIX(GS, 'z', '0'), "bb", "Set the wait after new paper", set_recovery_wait,
     .effect = EFFECT_SIMULATED, .traits = MAY_TAKE_TEN, .meaning = "%b and %b half seconds"},
    {"GS |", PREFIX(GS, '|'), "b", "Set the print density (clones)", .effect = EFFECT_ACCEPTED},
};

const CommandFamily device_commands = COMMAND_FAMILY("Drawer, beeper and panel", rows);
