#include "emulator/mechanism.h"

#include <stdlib.h>
#include <string.h>

#include "emulator/motion.h"
#include "emulator/state.h"
#include "emulator/status.h"

enum {
    DRAWER_OPEN_US = 2000000,
    /* Guess: the near-end sensor trips with this part of the roll left. On hardware it is set by
     * a screw. */
    NEAR_END_FRACTION = 10,
};

static const MechanismPart parts[PART_COUNT] = {
    [PART_PAPER] = {"paper", {"ok", "low", "out"}},
    [PART_COVER] = {"cover", {"closed", "open"}},
    [PART_DRAWER] = {"drawer", {"closed", "open"}},
    [PART_CUTTER] = {"cutter", {"ok", "jammed"}},
    [PART_HEAD] = {"head", {"ok", "hot"}},
    [PART_BUTTON] = {"button", {"released", "pressed"}},
};

const MechanismPart *mechanism_part_at(size_t index)
{
    return index < PART_COUNT ? &parts[index] : NULL;
}

bool mechanism_has_error(const Printer *printer)
{
    const Mechanism *mechanism = &printer->mechanism;
    return mechanism->parts[PART_CUTTER] == CUTTER_JAMMED ||
           mechanism->parts[PART_HEAD] == HEAD_HOT || mechanism->halted ||
           mechanism->opened_while_printing;
}

bool mechanism_is_feeding(const Printer *printer)
{
    const PartState *states = printer->mechanism.parts;
    return states[PART_BUTTON] == BUTTON_PRESSED && !printer->modes.button_disabled &&
           states[PART_PAPER] != PAPER_OUT && states[PART_COVER] != COVER_OPEN &&
           !mechanism_has_error(printer) && !printer->decoder.macro.waits_for_button;
}

bool mechanism_paper_stops_printing(const Printer *printer)
{
    const PartState paper = printer->mechanism.parts[PART_PAPER];
    return paper == PAPER_OUT || (paper == PAPER_LOW && printer->modes.stop_when_paper_low &&
                                  printer->profile->paper.near_end_sensor);
}

bool mechanism_is_stopped(const Printer *printer)
{
    return mechanism_paper_stops_printing(printer) || mechanism_has_error(printer) ||
           printer->mechanism.parts[PART_COVER] == COVER_OPEN;
}

bool mechanism_is_online(const Printer *printer)
{
    return !mechanism_is_stopped(printer) && !mechanism_is_feeding(printer);
}

bool mechanism_is_paced(const Printer *printer)
{
    return printer->mechanism.speed_mm_per_second > 0;
}

void mechanism_take_time(Printer *printer, uint64_t microseconds)
{
    /* A caller that wakes a little late loses no speed: the next feed follows on the last. */
    enum {
        SLACK_US = 20000
    };
    Mechanism *mechanism = &printer->mechanism;
    if (!mechanism_is_paced(printer)) {
        /* Instant as it is here, it would have outlasted a drawer pulse. */
        memset(mechanism->pulse_ends_us, 0, sizeof mechanism->pulse_ends_us);
        return;
    }
    if (mechanism->busy_until_us == 0 || mechanism->busy_until_us + SLACK_US < mechanism->now_us) {
        mechanism->busy_until_us = mechanism->now_us;
    }
    mechanism->busy_until_us += microseconds;
}

void mechanism_move_paper(Printer *printer, int half_dots)
{
    Mechanism *mechanism = &printer->mechanism;
    const uint64_t micrometres =
        (uint64_t)abs(half_dots) * 12700 / (uint64_t)printer->profile->paper.dpi;
    mechanism_take_time(printer, mechanism_is_paced(printer)
                                     ? micrometres * 1000 / (uint64_t)mechanism->speed_mm_per_second
                                     : 0);
    mechanism->travelled_half_dots += half_dots;
    if (mechanism->roll_half_dots == 0) {
        return;
    }
    const int64_t left = mechanism->roll_half_dots - mechanism->travelled_half_dots;
    const PartState paper = left <= 0                                               ? PAPER_OUT
                            : left <= mechanism->roll_half_dots / NEAR_END_FRACTION ? PAPER_LOW
                                                                                    : PART_NORMAL;
    if (paper > mechanism->parts[PART_PAPER]) {
        mechanism->parts[PART_PAPER] = paper;
        status_report_changes(printer);
    }
}

void mechanism_hold_connector(Printer *printer, int connector, int milliseconds)
{
    Mechanism *mechanism = &printer->mechanism;
    mechanism->pulse_ends_us[connector] = mechanism->now_us + 1000 * (uint64_t)milliseconds;
}

void mechanism_pulse(Printer *printer, int connector, int on_ms, int off_ms, Span bytes)
{
    Mechanism *mechanism = &printer->mechanism;
    const int pin = connector == 0 ? 2 : 5;
    if (mechanism_is_paced(printer)) {
        mechanism_hold_connector(printer, connector, on_ms + off_ms);
    }
    record_event(
        printer,
        (PlatenEvent){.type = PLATEN_EVENT_PULSE, .pin = pin, .on_ms = on_ms, .off_ms = off_ms},
        bytes);
    /* A drawer that was opened by hand stays open until it is closed by hand. */
    const bool held_open =
        mechanism->parts[PART_DRAWER] == DRAWER_OPEN && mechanism->drawer_shuts_us == 0;
    if (printer->profile->drawer.present && !held_open) {
        mechanism->parts[PART_DRAWER] = DRAWER_OPEN;
        mechanism->drawer_shuts_us = mechanism->now_us + DRAWER_OPEN_US;
        status_report_changes(printer);
    }
}

static void press_button(Printer *printer)
{
    if (printer->decoder.macro.waits_for_button) {
        printer->decoder.macro.waits_for_button = false;
    } else if (mechanism_is_feeding(printer) && motion_has_marks(printer)) {
        motion_feed(printer, 1);
        motion_feed_to_form(printer);
        motion_allow_correction(printer, (Span){printer->decoder.offset, 0});
    } else if (mechanism_is_feeding(printer)) {
        motion_feed(printer, printer->modes.standard_spacing.line_half_dots);
        printer->paper.line++;
    }
}

static void change_part(Printer *printer, Part part, PartState state)
{
    Mechanism *mechanism = &printer->mechanism;
    const PartState before = mechanism->parts[part];
    mechanism->parts[part] = state;
    if (part == PART_PAPER && state == PART_NORMAL &&
        (before != PART_NORMAL || mechanism->roll_half_dots > 0)) {
        mechanism->travelled_half_dots = 0;
    } else if (part == PART_DRAWER) {
        mechanism->drawer_shuts_us = 0;
    } else if (part == PART_COVER && state != before) {
        mechanism->opened_while_printing = state == COVER_OPEN &&
                                           printer->profile->status.cover_error &&
                                           mechanism->busy_until_us > mechanism->now_us;
    } else if (part == PART_BUTTON && state == BUTTON_PRESSED && before != state) {
        press_button(printer);
    }
    status_report_changes(printer);
}

static Part find_part(const char *name)
{
    Part part = 0;
    while (part < PART_COUNT && strcmp(parts[part].name, name) != 0) {
        part++;
    }
    return part;
}

bool printer_set_part(Printer *printer, const char *part, const char *state, PlatenError *error)
{
    const Part number = find_part(part);
    if (number == PART_COUNT) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "the printer has no part %s; it has paper, cover, drawer, cutter, head "
                         "and button",
                         quoted(part, strlen(part)).text);
    }
    const char *const *states = parts[number].states;
    for (size_t index = 0; states[index] != NULL; index++) {
        if (strcmp(states[index], state) == 0) {
            change_part(printer, number, (PartState)index);
            return true;
        }
    }
    return error_set(error, PLATEN_ERROR_INVALID, "%s cannot be %s; it can be %s%s%s or %s", part,
                     quoted(state, strlen(state)).text, states[0], states[2] != NULL ? ", " : "",
                     states[2] != NULL ? states[1] : "", states[2] != NULL ? states[2] : states[1]);
}

const char *platen_printer_get(const PlatenPrinter *printer, const char *part)
{
    const Part number = find_part(part);
    return number < PART_COUNT ? parts[number].states[printer->mechanism.parts[number]] : NULL;
}

void printer_set_halted(Printer *printer, bool halted)
{
    printer->mechanism.halted = halted;
    status_report_changes(printer);
}

void printer_set_roll(Printer *printer, int length_mm)
{
    printer->mechanism.roll_half_dots = (int64_t)length_mm * printer->profile->paper.dpi * 10 / 127;
    change_part(printer, PART_PAPER, PART_NORMAL);
}

int printer_roll_left_mm(const Printer *printer)
{
    const Mechanism *mechanism = &printer->mechanism;
    if (mechanism->roll_half_dots == 0) {
        return -1;
    }
    const int64_t left = mechanism->roll_half_dots - mechanism->travelled_half_dots;
    const int64_t tenths_per_inch = 10 * (int64_t)printer->profile->paper.dpi;
    return left > 0 ? (int)((left * 127 + tenths_per_inch / 2) / tenths_per_inch) : 0;
}

void printer_set_speed(Printer *printer, int mm_per_second)
{
    printer->mechanism.speed_mm_per_second = mm_per_second;
    if (!mechanism_is_paced(printer)) {
        printer->mechanism.busy_until_us = 0;
        printer->decoder.macro.waits_for_button = false;
    }
}

void printer_set_time(Printer *printer, uint64_t now_us)
{
    Mechanism *mechanism = &printer->mechanism;
    if (now_us > mechanism->now_us) {
        mechanism->now_us = now_us;
    }
    if (mechanism->drawer_shuts_us != 0 && mechanism->drawer_shuts_us <= mechanism->now_us) {
        change_part(printer, PART_DRAWER, PART_NORMAL);
    }
}

uint64_t printer_next_deadline(const Printer *printer)
{
    const Mechanism *mechanism = &printer->mechanism;
    uint64_t deadline = mechanism->drawer_shuts_us != 0 ? mechanism->drawer_shuts_us : NO_DEADLINE;
    if (mechanism->busy_until_us > mechanism->now_us && mechanism->busy_until_us < deadline) {
        deadline = mechanism->busy_until_us;
    }
    return deadline;
}
