#ifndef PLATEN_EMULATOR_STATUS_STATUS_H
#define PLATEN_EMULATOR_STATUS_STATUS_H

/* The mechanism's state as status bytes. */

#include "emulator/state/command.h"

enum {
    REALTIME_STATUS_BASE = 0x12
};

/* With its NUL. Guess: it names no cause. */
#define OFFLINE_REPLY ((const uint8_t[]){0x37, REPLY_OFFLINE, NUL})

/* Sends ASB if something that GS a watches has changed. */
void status_send_asb(Printer *printer);
/* Extended ASB, in which nothing ever changes on a receipt printer. */
void status_send_extended(Printer *printer);
/* The replies to GS r 1 and GS r 2. */
uint8_t status_of_paper(const Printer *printer);
uint8_t status_of_drawer(const Printer *printer);

typedef struct StatusBytes {
    uint8_t realtime[4];  /* The answers to DLE EOT 1 to 4. */
    uint8_t automatic[4]; /* What GS a sends. */
    bool online;
} StatusBytes;

StatusBytes printer_status(const Printer *printer);

#endif
