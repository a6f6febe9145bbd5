#ifndef PLATEN_EMULATOR_HOST_H
#define PLATEN_EMULATOR_HOST_H

/* Hardware has a single line to its host. These let a caller change hosts, and serve the others out
 * of band, without a trace in the receipt. When to do so is for the caller to say. */

#include "emulator/paper/receipt.h"
#include "emulator/printer.h"

/* What a host has asked to be told without asking again. `{0}` is nothing. */
typedef struct HostRequests {
    uint8_t asb_mask; /* GS a. */
    uint8_t last_asb[4];
    uint8_t card_tracks; /* FS M. */
} HostRequests;

/* Exchanges it with the printer's, as a host takes the line or gives it up. */
void printer_swap_requests(Printer *printer, HostRequests *requests);

/* For a host that does not have the line */

/* Appends ASB if something that it watches has changed. */
void printer_send_asb(Printer *printer, HostRequests *requests, Buffer *reply);
/* As printer_answer. Returns whether the command clears the receive buffer. */
bool printer_answer_out_of_band(Printer *printer, HostRequests *requests,
                                const RealtimeScanner *scanner, Buffer *reply);
/* While it is reserved, a request to clear the buffer is answered, but spares what is in it. */
void printer_reserve_buffer(Printer *printer, bool reserved);
/* As printer_swipe_card. */
bool printer_swipe_card_out_of_band(Printer *printer, HostRequests *requests,
                                    const char *const tracks[3], Buffer *reply, PlatenError *error);

/* Changing hosts */

/* Whether there is ink on the paper, in the line or in the page. */
bool printer_has_print(const Printer *printer);
/* A macro that is being replayed cannot be taken back. */
bool printer_runs_macro(const Printer *printer);

#endif
