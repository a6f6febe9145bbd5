#ifndef PLATEN_EMULATOR_STATUS_MECHANISM_H
#define PLATEN_EMULATOR_STATUS_MECHANISM_H

/* The parts that move or fail, and the clock. status.h says how they show in status bytes. */

#include "emulator/paper/line.h"
#include "emulator/state/command.h"

bool mechanism_is_online(const Printer *printer);
/* Offline until somebody sees to it. */
bool mechanism_is_stopped(const Printer *printer);
bool mechanism_has_error(const Printer *printer);
bool mechanism_is_feeding(const Printer *printer);
bool mechanism_paper_stops_printing(const Printer *printer);
/* Whether feeds and waits take time. */
bool mechanism_is_paced(const Printer *printer);

/* Uses the roll and, if paced, time. */
void mechanism_move_paper(Printer *printer, int half_dots);
/* Keeps a paced printer busy. */
void mechanism_take_time(Printer *printer, uint64_t microseconds);
/* Connector 0 is pin 2, and 1 is pin 5. */
void mechanism_pulse(Printer *printer, int connector, int on_ms, int off_ms, Span bytes);
/* Keeps real-time pulses off a connector for this long. */
void mechanism_hold_connector(Printer *printer, int connector, int milliseconds);

#endif
