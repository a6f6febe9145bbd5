#ifndef PLATEN_EMULATOR_SHARING_H
#define PLATEN_EMULATOR_SHARING_H

/* One printer with several senders. Hardware has a single line to its host; here one sender at a
 * time has that line, and the others are served aside, without a trace in its receipt. */

#include "emulator/printer.h"
#include "emulator/receipt.h"

/* What a sender has asked to be told without asking again. `{0}` is nothing. */
typedef struct Subscription {
    uint8_t watched_status; /* GS a. */
    uint8_t last_status[4];
    uint8_t card_tracks; /* FS M. */
} Subscription;

/* Exchanges it with the printer's, as a sender takes the line or gives it up. */
void printer_swap_subscription(Printer *printer, Subscription *subscription);

/* For a sender that does not have the line */

/* Appends automatic status if something that it watches has changed. */
void printer_inform(Printer *printer, Subscription *subscription, Buffer *reply);
/* As printer_answer. Returns whether the command clears the receive buffer. */
bool printer_answer_aside(Printer *printer, Subscription *subscription,
                          const RealtimeScanner *scanner, Buffer *reply);
/* While it is reserved, a request to clear the buffer is answered, but spares what is in it. */
void printer_reserve_buffer(Printer *printer, bool reserved);
/* As printer_swipe_card. */
bool printer_swipe_card_aside(Printer *printer, Subscription *subscription,
                              const char *const tracks[3], Buffer *reply, PlatenError *error);

/* Changing senders */

/* An aside is no part of what a receipt shows: a request for status, a drawer pulse, a beep,
 * padding. */
bool step_is_aside(const Step *step);
/* Whether it is ESC @. */
bool step_initialises(const Step *step);
/* Whether there is ink on the paper, in the line or in the page. */
bool printer_has_print(const Printer *printer);
/* A macro that is being replayed cannot be taken back. */
bool printer_runs_macro(const Printer *printer);
/* Whether a step is waiting that is known to be no aside. */
bool printer_is_about_to_work(const Printer *printer);
/* Moves all that has not run, half a command included, out of the receive buffer. */
void printer_take_back(Printer *printer, Buffer *bytes);
/* Adds all the records of a blank receipt to the one that came just before it. False when memory
 * runs out, and then some of them may be missing. */
bool receipt_append_blank(PlatenReceipt *receipt, const PlatenReceipt *blank);

#endif
