#include "emulator/status/status.h"

#include <string.h>

#include "emulator/state/state.h"
#include "emulator/status/mechanism.h"
#include "emulator/status/transmit.h"

typedef enum Condition {
    DRAWER_PIN_HIGH,
    OFFLINE,
    COVER_IS_OPEN,
    BUTTON_DOWN,
    FEEDING,
    STOPPED_FOR_PAPER,
    NEAR_END,
    NO_PAPER,
    ANY_ERROR,
    CUTTER_ERROR,
    UNRECOVERABLE_ERROR,
    PASSING_ERROR,
    CONDITION_COUNT,
} Condition;

/* The bits of GS a. */
typedef enum AsbBit {
    ASB_DRAWER = 0x01,
    ASB_ONLINE = 0x02,
    ASB_ERRORS = 0x04,
    ASB_PAPER = 0x08,
    ASB_BUTTON = 0x40,
} AsbBit;

typedef struct StatusBits {
    uint8_t realtime[4];
    uint8_t automatic[4];
    AsbBit asb_bit;
} StatusBits;

static const StatusBits status_bits[CONDITION_COUNT] = {
    [DRAWER_PIN_HIGH] = {{0x04, 0, 0, 0}, {0x04, 0, 0, 0}, ASB_DRAWER},
    [OFFLINE] = {{0x08, 0, 0, 0}, {0x08, 0, 0, 0}, ASB_ONLINE},
    [COVER_IS_OPEN] = {{0, 0x04, 0, 0}, {0x20, 0, 0, 0}, ASB_ONLINE},
    [BUTTON_DOWN] = {{0x40, 0, 0, 0}, {0, 0x02, 0, 0}, ASB_BUTTON},
    [FEEDING] = {{0, 0x08, 0, 0}, {0x40, 0, 0, 0}, ASB_ONLINE},
    [STOPPED_FOR_PAPER] = {{0, 0x20, 0, 0}, {0, 0, 0, 0}, ASB_PAPER},
    [NEAR_END] = {{0, 0, 0, 0x0C}, {0, 0, 0x03, 0}, ASB_PAPER},
    [NO_PAPER] = {{0, 0, 0, 0x60}, {0, 0, 0x0C, 0}, ASB_PAPER},
    [ANY_ERROR] = {{0, 0x40, 0, 0}, {0, 0, 0, 0}, ASB_ERRORS},
    [CUTTER_ERROR] = {{0, 0, 0x08, 0}, {0, 0x08, 0, 0}, ASB_ERRORS},
    [UNRECOVERABLE_ERROR] = {{0, 0, 0x20, 0}, {0, 0x20, 0, 0}, ASB_ERRORS},
    [PASSING_ERROR] = {{0, 0, 0x40, 0}, {0, 0x40, 0, 0}, ASB_ERRORS},
};

/* An empty roll is past its near end too. */
static bool is_near_end(const Printer *printer)
{
    const PartCondition paper = printer->mechanism.parts[PART_PAPER];
    return paper == PAPER_OUT || (paper == PAPER_LOW && printer->profile->paper.near_end_sensor);
}

/* Guess: pin 3 is high while the drawer is closed. Drawers are wired either way. */
static bool is_drawer_pin_high(const Printer *printer)
{
    return printer->profile->drawer.present && printer->mechanism.parts[PART_DRAWER] != DRAWER_OPEN;
}

StatusBytes printer_status(const Printer *printer)
{
    const Mechanism *mechanism = &printer->mechanism;
    const PartCondition *parts = mechanism->parts;
    const bool holds[CONDITION_COUNT] = {
        [DRAWER_PIN_HIGH] = is_drawer_pin_high(printer),
        [OFFLINE] = !mechanism_is_online(printer),
        [COVER_IS_OPEN] = parts[PART_COVER] == COVER_OPEN,
        [BUTTON_DOWN] = parts[PART_BUTTON] == BUTTON_PRESSED,
        [FEEDING] = mechanism_is_feeding(printer),
        [STOPPED_FOR_PAPER] = mechanism_paper_stops_printing(printer),
        [NEAR_END] = is_near_end(printer),
        [NO_PAPER] = parts[PART_PAPER] == PAPER_OUT,
        [ANY_ERROR] = mechanism_has_error(printer),
        [CUTTER_ERROR] = parts[PART_CUTTER] == CUTTER_JAMMED,
        [UNRECOVERABLE_ERROR] = mechanism->halted,
        [PASSING_ERROR] = parts[PART_HEAD] == HEAD_HOT || mechanism->opened_while_printing,
    };
    StatusBytes status = {.automatic = {0, 0, 0, 0x0F}, .online = !holds[OFFLINE]};
    for (size_t byte = 0; byte < 4; byte++) {
        for (size_t condition = 0; condition < CONDITION_COUNT; condition++) {
            status.realtime[byte] |= holds[condition] ? status_bits[condition].realtime[byte] : 0;
            status.automatic[byte] |= holds[condition] ? status_bits[condition].automatic[byte] : 0;
        }
        status.realtime[byte] &= printer->profile->status.realtime_masks[byte];
        status.realtime[byte] |= REALTIME_STATUS_BASE;
        status.automatic[byte] &= printer->profile->status.automatic_masks[byte];
    }
    status.automatic[0] |= 0x10;
    return status;
}

void status_send_asb(Printer *printer)
{
    Mechanism *mechanism = &printer->mechanism;
    /* Feeding by the button is offline too, but is not announced. */
    const bool offline = mechanism_is_stopped(printer);
    if (offline && !mechanism->was_offline && mechanism->announces_offline) {
        send_unasked(printer, OFFLINE_REPLY, sizeof OFFLINE_REPLY);
    }
    mechanism->was_offline = offline;
    const uint8_t enabled = printer->modes.asb_mask;
    if (enabled == 0) {
        return;
    }
    const StatusBytes status = printer_status(printer);
    uint8_t *last = mechanism->last_asb;
    bool changed = false;
    for (size_t condition = 0; condition < CONDITION_COUNT; condition++) {
        const StatusBits *bits = &status_bits[condition];
        for (size_t byte = 0; byte < 4 && (enabled & bits->asb_bit) != 0; byte++) {
            changed = changed || ((status.automatic[byte] ^ last[byte]) & bits->automatic[byte]);
        }
    }
    memcpy(last, status.automatic, sizeof status.automatic);
    if (changed) {
        send_unasked(printer, status.automatic, sizeof status.automatic);
    }
}

void status_send_extended(Printer *printer)
{
    send_reply(printer, (const uint8_t[]){0x39, 0x21, 0x40, NUL}, 4);
}

uint8_t status_of_paper(const Printer *printer)
{
    return is_near_end(printer) ? 0x03 : 0x00;
}

uint8_t status_of_drawer(const Printer *printer)
{
    return is_drawer_pin_high(printer) ? 0x01 : 0x00;
}
