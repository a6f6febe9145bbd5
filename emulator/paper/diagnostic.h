#ifndef PLATEN_EMULATOR_PAPER_DIAGNOSTIC_H
#define PLATEN_EMULATOR_PAPER_DIAGNOSTIC_H

#include <stdarg.h>

#include "base/error.h"
#include "platen.h"

typedef enum DiagnosticCode {
    DIAGNOSTIC_UNKNOWN_COMMAND,
    DIAGNOSTIC_UNSUPPORTED_COMMAND,
    DIAGNOSTIC_BAD_PARAMETER,
    DIAGNOSTIC_TRUNCATED_COMMAND,
    DIAGNOSTIC_SWALLOWED_COMMAND,
    DIAGNOSTIC_LENGTH_MISMATCH,
    DIAGNOSTIC_IGNORED_MID_LINE,
    DIAGNOSTIC_MODE_OVERRIDDEN,
    DIAGNOSTIC_UNPRINTED_TEXT,
    DIAGNOSTIC_NOTHING_PRINTED,
    DIAGNOSTIC_LINE_WRAPS,
    DIAGNOSTIC_CUT_THROUGH_PRINT,
    DIAGNOSTIC_UNREACHED_CUT,
    DIAGNOSTIC_UTF8_TEXT,
    DIAGNOSTIC_KANJI_MODE,
    DIAGNOSTIC_MISSING_GLYPH,
    DIAGNOSTIC_UTF8_MANGLED,
    DIAGNOSTIC_CRLF_MANGLED,
    DIAGNOSTIC_BAD_BARCODE_DATA,
    DIAGNOSTIC_BAD_CHECK_DIGIT,
    DIAGNOSTIC_CODE128_ASCII_DIGITS,
    DIAGNOSTIC_SYMBOL_TOO_WIDE,
    DIAGNOSTIC_QUIET_ZONE,
    DIAGNOSTIC_IMAGE_TOO_WIDE,
    DIAGNOSTIC_IMAGE_STRIPES,
    DIAGNOSTIC_REALTIME_IN_DATA,
    DIAGNOSTIC_MISSING_IMAGE,
    DIAGNOSTIC_MEMORY_FULL,
    DIAGNOSTIC_WRONG_MODE,
    DIAGNOSTIC_APPROXIMATED,
    DIAGNOSTIC_OTHER_LANGUAGE,
    DIAGNOSTIC_SPELLED_COMMANDS,
    DIAGNOSTIC_WRONG_CODE_PAGE,
    DIAGNOSTIC_ASCII_MANGLED,
    DIAGNOSTIC_CODE_COUNT,
} DiagnosticCode;

bool diagnostic_find(const char *name, DiagnosticCode *code);

/* Owns each entry's message and cure. `{0}` is empty. */
typedef struct DiagnosticList {
    PlatenDiagnostic *entries;
    size_t count;
    size_t capacity;
} DiagnosticList;

typedef struct Finding {
    DiagnosticCode code;
    size_t offset, length;
    const char *message;
    const char *cure;
} Finding;

/* Copies a finding into the list, which stays in order of offset. A finding with the same cause as
 * an earlier one, or past `most_per_code`, only counts as a repeat. False when memory runs out. */
bool diagnostic_list_add(DiagnosticList *list, const Finding *finding, size_t most_per_code);
/* The same, with the finding's words from a format: the message, a newline and the cure. */
PRINTF_LIKE(4, 0)
bool diagnostic_list_format(DiagnosticList *list, Finding finding, size_t most_per_code,
                            const char *format, va_list arguments);
void diagnostic_list_remove(DiagnosticList *list, size_t index);
void diagnostic_list_free(DiagnosticList *list);

#endif
