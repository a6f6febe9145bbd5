#ifndef PLATEN_EMULATOR_COMMANDS_REALTIME_H
#define PLATEN_EMULATOR_COMMANDS_REALTIME_H

#include "emulator/state/command.h"

/* Reads up to the end of the next real-time command, or all the bytes; returns how many. Those
 * bytes are still data, to be enqueued like any others. */
size_t printer_scan(const Printer *printer, RealtimeScanner *scanner, const uint8_t *bytes,
                    size_t length);

/* The part of printer_answer that leaves the receive buffer alone. */
void realtime_run(Printer *printer, const RealtimeScanner *scanner, Buffer *reply);

#endif
