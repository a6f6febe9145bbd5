#ifndef PLATEN_EMULATOR_MECHANISM_H
#define PLATEN_EMULATOR_MECHANISM_H

/* The parts that move or fail, and the clock. status.h says how they show in status bytes. */

#include "emulator/command.h"
#include "emulator/line.h"

typedef enum Part {
    PART_PAPER,
    PART_COVER,
    PART_DRAWER,
    PART_CUTTER,
    PART_HEAD,
    PART_BUTTON,
    PART_COUNT,
} Part;

typedef enum PartState {
    PART_NORMAL = 0,
    PAPER_LOW = 1,
    PAPER_OUT = 2,
    COVER_OPEN = 1,
    DRAWER_OPEN = 1,
    CUTTER_JAMMED = 1,
    HEAD_HOT = 1,
    BUTTON_PRESSED = 1,
} PartState;

typedef enum Counter {
    COUNTER_LINES,
    COUNTER_CUTS,
    COUNTER_COUNT,
} Counter;

typedef struct Mechanism {
    PartState parts[PART_COUNT];
    bool halted;
    bool switched_off;
    bool opened_while_printing;
    uint8_t card_tracks; /* A bit for each track that the reader waits for. */
    uint8_t last_status[4];
    bool announces_offline; /* GS ( H. */
    bool was_offline;

    int64_t travelled_half_dots; /* Since the roll was loaded, at a mark. */
    int64_t roll_half_dots;      /* 0 is endless. */
    int speed_mm_per_second;
    uint64_t counters[COUNTER_COUNT];
    uint64_t counters_at_reset[COUNTER_COUNT];

    uint64_t now_us;
    uint64_t busy_until_us;
    uint64_t pulse_ends_us[2]; /* By connector. */
    uint64_t drawer_shuts_us;  /* 0 if it stays as it is. */
} Mechanism;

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
