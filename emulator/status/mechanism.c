#include "emulator/status/mechanism.h"

#include <stdlib.h>
#include <string.h>

#include "emulator/state/state.h"
#include "emulator/status/status.h"

enum {
    DRAWER_OPEN_US = 2000000,
    /* Guess: the near-end sensor trips with this part of the roll left. On hardware it is set by
     * a screw. */
    NEAR_END_FRACTION = 10,
};

bool mechanism_has_error(const Printer *printer)
{
    const Mechanism *mechanism = &printer->mechanism;
    return mechanism->parts[PART_CUTTER] == CUTTER_JAMMED ||
           mechanism->parts[PART_HEAD] == HEAD_HOT || mechanism->halted ||
           mechanism->opened_while_printing;
}

bool mechanism_is_feeding(const Printer *printer)
{
    const PartCondition *states = printer->mechanism.parts;
    return states[PART_BUTTON] == BUTTON_PRESSED && !printer->modes.button_disabled &&
           states[PART_PAPER] != PAPER_OUT && states[PART_COVER] != COVER_OPEN &&
           !mechanism_has_error(printer) && !printer->decoder.macro.waits_for_button;
}

bool mechanism_paper_stops_printing(const Printer *printer)
{
    const PartCondition paper = printer->mechanism.parts[PART_PAPER];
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
    const PartCondition paper = left <= 0 ? PAPER_OUT
                                : left <= mechanism->roll_half_dots / NEAR_END_FRACTION
                                    ? PAPER_LOW
                                    : PART_NORMAL;
    if (paper > mechanism->parts[PART_PAPER]) {
        mechanism->parts[PART_PAPER] = paper;
        status_send_asb(printer);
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
        status_send_asb(printer);
    }
}
