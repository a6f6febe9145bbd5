/* What a person does to a printer, and the passing of time. */
#include <string.h>

#include "emulator/commands/logo.h"
#include "emulator/layout/motion.h"
#include "emulator/printer.h"
#include "emulator/state/state.h"
#include "emulator/status/mechanism.h"
#include "emulator/status/status.h"
#include "emulator/status/transmit.h"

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

const char *platen_printer_part(size_t index)
{
    return index < PART_COUNT ? parts[index].name : NULL;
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
        logo_note(printer, LOGO_AT_BUTTON);
    }
}

static void change_part(Printer *printer, Part part, PartCondition state)
{
    Mechanism *mechanism = &printer->mechanism;
    const PartCondition before = mechanism->parts[part];
    mechanism->parts[part] = state;
    if (part == PART_PAPER && state == PART_NORMAL &&
        (before != PART_NORMAL || mechanism->roll_half_dots > 0)) {
        mechanism->travelled_half_dots = 0;
        if (before == PAPER_OUT && printer->modes.recovery_wait_ms > 0) {
            mechanism_take_time(printer, 1000 * (uint64_t)printer->modes.recovery_wait_ms);
        }
    } else if (part == PART_DRAWER) {
        mechanism->drawer_shuts_us = 0;
    } else if (part == PART_COVER && state != before) {
        mechanism->opened_while_printing = state == COVER_OPEN &&
                                           printer->profile->status.cover_error &&
                                           mechanism->busy_until_us > mechanism->now_us;
        if (state == PART_NORMAL) {
            logo_note(printer, LOGO_AT_COVER);
        }
    } else if (part == PART_BUTTON && state == BUTTON_PRESSED && before != state) {
        press_button(printer);
    }
    status_send_asb(printer);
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
            change_part(printer, number, (PartCondition)index);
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
    status_send_asb(printer);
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

/* The card reader */

enum {
    TRACK_COUNT = 3,
    STX = 2,
    ETX = 3,
};

static bool require_track(int track, const char *text, PlatenError *error)
{
    static const size_t longest[TRACK_COUNT] = {76, 37, 106};
    if (strlen(text) > longest[track]) {
        return error_set(error, PLATEN_ERROR_INVALID, "track %d holds at most %zu characters",
                         track + 1, longest[track]);
    }
    for (const char *character = text; *character != '\0'; character++) {
        if (*character < ' ' || *character > '~') {
            return error_set(error, PLATEN_ERROR_INVALID, "track %d holds printable ASCII only",
                             track + 1);
        }
    }
    return true;
}

bool printer_swipe_card(Printer *printer, const char *const tracks[3], PlatenError *error)
{
    if (!printer->profile->card_reader.present) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "%s has no card reader; choose a model that has one with another profile, "
                         "or give the profile setting card_reader.present=yes",
                         printer->profile->model.name);
    }
    for (int track = 0; track < TRACK_COUNT; track++) {
        if (tracks[track] != NULL && !require_track(track, tracks[track], error)) {
            return false;
        }
    }
    const uint8_t wanted = printer->mechanism.card_tracks;
    if (wanted == 0) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "the printer is not waiting for a card; the client must send FS M first");
    }
    send_unasked(printer, (const uint8_t[]){STX}, 1);
    for (int track = 0; track < TRACK_COUNT; track++) {
        send_unasked(printer, (const uint8_t[]){FS}, 1);
        if (tracks[track] != NULL && (wanted >> track & 1) != 0) {
            send_unasked(printer, tracks[track], strlen(tracks[track]));
        }
    }
    send_unasked(printer, (const uint8_t[]){ETX, CR, LF, NUL}, 4);
    /* Guess: one card ends the reader's mode. The LK-P30 manual does not say. */
    printer->mechanism.card_tracks = 0;
    return printer_ok(printer, error);
}
