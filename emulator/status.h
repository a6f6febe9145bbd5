#ifndef PLATEN_EMULATOR_STATUS_H
#define PLATEN_EMULATOR_STATUS_H

/* The mechanism's state as status bytes; see also printer_status. */

#include "emulator/command.h"

enum {
    REALTIME_STATUS_BASE = 0x12
};

/* With its NUL. Guess: it names no cause. */
#define OFFLINE_REPLY "7#"

/* Sends automatic status if something that GS a watches has changed. */
void status_report_changes(Printer *printer);
/* Extended automatic status, in which nothing ever changes on a receipt printer. */
void status_send_extended(Printer *printer);
/* The replies to GS r 1 and GS r 2. */
uint8_t status_of_paper(const Printer *printer);
uint8_t status_of_drawer(const Printer *printer);

#endif
