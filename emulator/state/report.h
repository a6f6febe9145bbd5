#ifndef PLATEN_EMULATOR_STATE_REPORT_H
#define PLATEN_EMULATOR_STATE_REPORT_H

/* What a printer records beside the paper: diagnostics, events, and why it gave up. */

#include "base/error.h"
#include "emulator/paper/diagnostic.h"
#include "emulator/paper/line.h"
#include "emulator/state/command.h"
#include "emulator/state/range.h"
#include "profiles/profile.h"

/* All since the last receipt. */
typedef struct Log {
    DiagnosticList diagnostics;
    size_t muted_until;    /* Bytes before this offset are the remains of a reported mistake. */
    size_t muted_from;     /* The offset of that mistake. */
    bool refused;          /* The current command was reported as one that is not obeyed. */
    bool mute_stray_bytes; /* Likewise the stray control bytes before the next feed. */
    PlatenEvent *events;
    size_t event_count;
    size_t event_capacity;
    EventObserver *event_observer;
    void *event_context;
    uint64_t work_used;
    uint64_t work_earned; /* By the bytes received. */
    PlatenError failure;
} Log;

static inline Span span_of(const Command *command)
{
    return (Span){command->offset, command->length};
}

/* The format gives the message, a newline and the cure. The message says what the printer did and
 * has no full stop; the cure is whole sentences. Text from the job goes through `quoted`. */
PRINTF_LIKE(4, 5)
void report(Printer *printer, DiagnosticCode code, Span bytes, const char *format, ...);
/* "ESC a 7 (0x07) was ignored...", with a cure that gives `allowed`, such as "0 to 2, or 48 to 50".
 * Write it in decimal: the hex is added. */
void report_bad_parameter(Printer *printer, const Command *command, const char *allowed);
/* For a function or value that exists, but not on this model. */
void report_unsupported(Printer *printer, const Command *command);
void report_mid_line(Printer *printer, const Command *command);
void report_wrong_mode(Printer *printer, const Command *command);
/* Reports what waits in the line or the page as lost, `because` of this. */
void report_unprinted_text(Printer *printer, const char *because);
/* The same, and what waits in the graphics buffer. */
void report_unprinted(Printer *printer, const char *because);
/* For a command that ended early: keeps quiet about the `count` bytes that were meant as its
 * data, and about stray control bytes on the rest of the line. */
void report_spill(Printer *printer, const Command *command, size_t count);

/* Short strings for messages, returned by value: use `.text` within the same expression. */
typedef struct Phrase {
    char text[160];
} Phrase;

/* The name and first parameters, such as "GS V 66 0". */
Phrase described(const Command *command);
/* Such as "GS V 66 0 (0x42 0x00)". */
Phrase described_with_hex(const Command *command);
/* In double quotes, printable, and shortened if it is long. */
Phrase quoted(const void *bytes, size_t length);
/* What the line buffer holds: its text in quotes, or "an image". */
Phrase line_content(const Printer *printer);
/* Such as "ESC S cleared it". */
Phrase cleared_by(const Command *command);
/* Such as "0 to 5, 16, 17". */
Phrase listed(const ByteSet *set);

/* Takes the line and the offset from the printer and the bytes. */
void record_event(Printer *printer, PlatenEvent event, Span bytes);
/* For a cut, which may fall above lines that are already printed. */
void record_event_at_line(Printer *printer, PlatenEvent event, Span bytes, int line);

/* After a failure no further command runs. A handler that meets one just returns. */
bool has_failed(const Printer *printer);
/* Passes `succeeded` on, and records that memory ran out if it is false. */
bool require_memory(Printer *printer, bool succeeded);
/* `what` ends the sentence "the job is past the limit of"; `key` is the profile key. */
PRINTF_LIKE(3, 4) void fail_at_limit(Printer *printer, const char *key, const char *what, ...);
/* Counts work whose cost the input's size does not bound. A unit is about what drawing one plain
 * character takes. False once the printer has failed. */
bool charge_work(Printer *printer, size_t units);
/* The units for drawing or clearing a rectangle. */
size_t work_for_dots(int width, int height);
/* False, with the printer failed, if `more` items or events would pass their limit. */
bool require_item_limit(Printer *printer, size_t more);
/* Likewise if one command holds more than it may. */
bool require_command_limit(Printer *printer, size_t bytes);

#endif
