#ifndef PLATEN_EMULATOR_CHECKS_CHECKS_H
#define PLATEN_EMULATOR_CHECKS_CHECKS_H

/* Mistakes that no single command makes, found as the job arrives. They change nothing on the
 * paper. Those that need the bytes ahead are in lint/. */

#include "emulator/line.h"
#include "emulator/printer.h"
#include "emulator/receipt.h"
#include "emulator/report.h"
#include "fonts/multibyte.h"

enum {
    PASSAGE_BYTES = 160,
    OVERRIDABLE_MODES = 4,
};

/* A line's text in one encoding, from its first byte above 127. */
typedef struct Passage {
    uint8_t bytes[PASSAGE_BYTES];
    size_t length;
    size_t offset;
    uint8_t byte_before;
    uint8_t code_page;
    bool multibyte;
    Encoding encoding;
    Span blank;         /* The first bytes that stand for no character, if there are any. */
    uint8_t blank_byte; /* The first of those. */
} Passage;

/* A line that the printer has wrapped, until the sender ends it. */
typedef struct Wrap {
    int count;
    Span bytes; /* Of the first character that did not fit. */
    int columns;
    int spilled;      /* Characters on the second line. */
    bool is_laid_out; /* A rule or a table row, rather than prose. */
    Phrase text;
} Wrap;

/* A style that was set by its own command, and that no text has used yet. */
typedef struct UnusedMode {
    int value; /* 0 if there is none. */
    Span overridden_by;
} UnusedMode;

/* The last ESC * band, while nothing else has been printed after it. */
typedef struct Band {
    int columns; /* 0 if there is none. */
    uint8_t mode;
    bool inked_bottom;
    int64_t top_half_dots;
    int feeds;
} Band;

typedef struct Checks {
    Passage passage;
    Wrap wrap;
    UnusedMode unused_modes[OVERRIDABLE_MODES];
    Band band;
    LandmarkList landmarks;
    uint64_t memory_revision; /* At the last receipt. */
} Checks;

/* After each step of the job itself, not of a macro's replay. */
void checks_after_step(Printer *printer, const Step *step);
void checks_end_job(Printer *printer);
/* Before the printer wraps a line because this character does not fit. */
void checks_before_wrap(Printer *printer, const Cell *cell, Span bytes);
/* For bytes that stand for no character. What to say depends on the text around them. */
void checks_note_blank(Printer *printer, Span bytes, uint8_t first_byte);
/* Before a cut that does not feed. */
void checks_before_bare_cut(Printer *printer, Span bytes);
/* Reports what waits in the line, the page or the graphics buffer as lost, `because` of this. */
void checks_report_unprinted(Printer *printer, const char *because);

/* The bytes of the first thing that waits in the page or the line. */
Span checks_first_waiting(const Printer *printer);

/* The parts of the above. */
void encoding_check_step(Printer *printer, const Step *step, bool ends_line);
void encoding_check_passage(Printer *printer);
void wrap_check_step(Printer *printer, const Step *step, bool ends_line);
void mode_check_step(Printer *printer, const Step *step, bool ends_line);
void stripe_check_step(Printer *printer, const Step *step, bool ends_line);

/* Not isalpha, which follows the locale of a program that embeds the library. */
static inline bool is_ascii_letter(uint8_t byte)
{
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

static inline bool is_ascii_digit(uint8_t byte)
{
    return byte >= '0' && byte <= '9';
}

static inline bool step_is(const Step *step, uint8_t first, uint8_t second)
{
    const uint8_t *bytes = step->command.bytes;
    return step->kind == STEP_COMMAND && step->command.byte_count >= 2 && bytes[0] == first &&
           bytes[1] == second;
}

#endif
