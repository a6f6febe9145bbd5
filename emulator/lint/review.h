#ifndef PLATEN_EMULATOR_LINT_REVIEW_H
#define PLATEN_EMULATOR_LINT_REVIEW_H

/* What the rules of this folder share. */

#include "emulator/paper/receipt.h"
#include "emulator/state/command.h"
#include "emulator/state/report.h"

typedef struct Review {
    PlatenReceipt *receipt;
    const uint8_t *bytes;
    size_t length;
    const PlatenProfile *profile;
    size_t explained_until; /* A finding accounts for all that went wrong before this offset. */
    bool failed;
} Review;

/* The format gives the message, a newline and the cure. */
PRINTF_LIKE(4, 5)
void review_add(Review *review, DiagnosticCode code, Span bytes, const char *format, ...);
/* Drops the findings that begin in a range of offsets: they follow from one cause. */
void review_explain(Review *review, size_t first, size_t end);
/* The same, up to the end of the line in which the job makes sense again after `spill`. */
void review_explain_spill(Review *review, size_t first, size_t spill);
/* Likewise those of one code, which another finding has put better. */
void review_drop(Review *review, DiagnosticCode code, size_t first, size_t end);
bool review_has(const Review *review, DiagnosticCode code, size_t first, size_t end);

Command review_command(const Review *review, const Suspect *suspect);
/* The command of two or more bytes that would start at an offset, on any model; or NULL. */
const CommandSpec *review_command_at(const Review *review, size_t offset);
/* Whether a command, a line's end or the job's end is at an offset. */
bool review_is_boundary(const Review *review, size_t offset);
/* The end of the parameters of the command at an offset, without any long data. */
size_t review_command_end(const Review *review, const CommandSpec *spec, size_t offset);
/* The first offset in [first, end) at which these bytes stand; `end` if there is none. */
size_t review_find(const Review *review, const uint8_t *bytes, size_t count, size_t first,
                   size_t end);
/* Whether text and commands begin at an offset, more of them than dots give by chance. */
bool review_makes_sense(const Review *review, size_t offset);
/* Where in [first, end) such a stretch begins that lasts until `end`; `end` if none does. */
size_t review_sense_before(const Review *review, size_t first, size_t end);

static inline bool is_text_byte(uint8_t byte)
{
    return byte >= SP && byte < 0x7F;
}

/* GS k in the form that gives its data's length, and does not end it with NUL. */
static inline bool is_counted_barcode(const Command *command)
{
    return command->spec->role == ROLE_BARCODE && command->params[0] >= 'A';
}

/* The rules. */
/* True if the job is not ESC/POS at all. */
bool review_language(Review *review);
void review_mangling(Review *review);
void review_ascii(Review *review);
void review_spelling(Review *review);
void review_code_page(Review *review);
void review_raster_stripes(Review *review);
void review_swallowing(Review *review, const Suspect *suspect);
void review_image_length(Review *review, const Suspect *suspect);
void review_symbol_length(Review *review, const Suspect *suspect);
void review_quiet_zones(Review *review);

#endif
