/* libplaten: a software ESC/POS receipt printer.
 *
 *     profile = platen_profile_load("default", &error);
 *     receipt = platen_render(profile, bytes, length, 0, &error);
 *     platen_receipt_write_png(receipt, "receipt.png", &error);
 *
 * For bytes that arrive in pieces, replies and faults, make a PlatenPrinter instead. Build with
 * `pkg-config --cflags --libs platen`.
 *
 * A function that can fail returns false or NULL and fills its PlatenError, which may be NULL.
 * Other pointers may not be, except for bytes of length 0.
 * Nothing prints, exits, sleeps or reads a clock. There is no global state: use an object from one
 * thread at a time, and share const ones freely. Strings are UTF-8. Every _free accepts NULL.
 *
 * The library lends the structs below by pointer. Later releases may add fields at their ends and
 * values to enums, so do not allocate them or step through them as arrays. */
#ifndef PLATEN_H
#define PLATEN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define PLATEN_API __attribute__((visibility("default")))
#else
#define PLATEN_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The library's release, such as "1.2.0". */
PLATEN_API const char *platen_version(void);

/* Errors */

typedef enum PlatenStatus {
    PLATEN_OK,
    PLATEN_ERROR_MEMORY,
    PLATEN_ERROR_INVALID, /* A bad argument, or bad content in a file. */
    PLATEN_ERROR_FILE,
    PLATEN_ERROR_LIMIT, /* The message names the profile key that raises the limit. */
} PlatenStatus;

/* The one struct that callers allocate. Its size never changes. */
typedef struct PlatenError {
    PlatenStatus status;
    char message[1020];
} PlatenError;

/* Profiles: what one printer model is like */

typedef struct PlatenProfile PlatenProfile;

/* The name of a built-in model; the first is "default". NULL past the last. */
PLATEN_API const char *platen_profile_builtin(size_t index);
/* Loads a built-in model by name, or an .ini file by path. */
PLATEN_API PlatenProfile *platen_profile_load(const char *name_or_path, PlatenError *error);
/* Changes one key, such as "paper.width". On failure the profile is unchanged. */
PLATEN_API bool platen_profile_set(PlatenProfile *profile, const char *key, const char *value,
                                   PlatenError *error);
PLATEN_API void platen_profile_free(PlatenProfile *profile);

/* Receipts: paper that has left the printer, and how it came to look that way */

typedef struct PlatenReceipt PlatenReceipt;

typedef enum PlatenCut {
    PLATEN_CUT_NONE,
    PLATEN_CUT_FULL,
    PLATEN_CUT_PARTIAL,
} PlatenCut;

/* The paper between two cuts. Distances are dots; y counts from the top of the first sheet. */
typedef struct PlatenSheet {
    int y;
    int height;
    PlatenCut cut; /* At its lower end. */
    size_t first_item;
    size_t item_count;
} PlatenSheet;

typedef enum PlatenItemType {
    PLATEN_ITEM_TEXT,
    PLATEN_ITEM_IMAGE,
    PLATEN_ITEM_BARCODE, /* Its readable line included. */
    PLATEN_ITEM_SYMBOL,  /* Two-dimensional. */
} PlatenItemType;

typedef enum PlatenFont {
    PLATEN_FONT_A,
    PLATEN_FONT_B,
    PLATEN_FONT_KANJI,
} PlatenFont;

typedef struct PlatenTextStyle {
    PlatenFont font;
    uint8_t width_factor; /* 1 to 8. */
    uint8_t height_factor;
    uint8_t underline_dots;
    bool emphasis;
    bool reverse;
    bool sideways;     /* Each character is turned clockwise within the line (ESC V). */
    bool user_defined; /* The job drew these glyphs, so the text only says which codes it used. */
} PlatenTextStyle;

/* Something that was drawn. Every inked dot lies inside an item. */
typedef struct PlatenItem {
    PlatenItemType type;
    int x, y, width, height;
    int rotation;          /* Clockwise degrees of the line that holds it: 0, 90, 180 or 270. */
    int line;              /* Counts printed lines in reading order, empty ones too. */
    int indent;            /* Dots from the paper's edge at which its line starts to be read. */
    size_t offset, length; /* The bytes that drew it. */
    /* Text: the characters. Barcodes and symbols: what a scanner reads, which may hold any byte.
     * Images: where they came from, such as "raster". Always followed by a NUL. */
    const char *data;
    size_t data_length;
    const char *symbology; /* Such as "EAN-13" or "QR"; NULL for text and images. */
    int advance;           /* Text only: dots from one character's cell to the next. */
    PlatenTextStyle style; /* Text only. */
} PlatenItem;

typedef enum PlatenEventType {
    PLATEN_EVENT_CUT,
    PLATEN_EVENT_PULSE,
    PLATEN_EVENT_BEEP,
} PlatenEventType;

typedef struct PlatenEvent {
    PlatenEventType type;
    size_t offset;
    int line;          /* It came before the items of this line. */
    PlatenCut cut;     /* Cuts only. */
    int pin;           /* Pulses only: 2 or 5. */
    int on_ms, off_ms; /* Pulses only. */
    int count;         /* Beeps only. */
} PlatenEvent;

typedef enum PlatenSeverity {
    PLATEN_SEVERITY_NOTE,
    PLATEN_SEVERITY_WARNING,
    PLATEN_SEVERITY_ERROR,
} PlatenSeverity;

/* A problem in the job. The printer carried on as the hardware would. */
typedef struct PlatenDiagnostic {
    const char *code; /* Stable, such as "line-wraps". */
    PlatenSeverity severity;
    size_t offset, length;
    const char *message; /* The cause, and what the paper shows. */
    const char *cure;
    size_t repeats; /* Later findings that were folded into this one. */
} PlatenDiagnostic;

PLATEN_API int platen_receipt_width(const PlatenReceipt *receipt);
/* Of all sheets together. At least 1. */
PLATEN_API int platen_receipt_height(const PlatenReceipt *receipt);
PLATEN_API int platen_receipt_dpi(const PlatenReceipt *receipt);
/* (width + 7) / 8 bytes: leftmost dot in the top bit, 1 is black. NULL outside the paper. */
PLATEN_API const uint8_t *platen_receipt_row(const PlatenReceipt *receipt, int y);

/* Each lends entry `index` until the receipt is freed, and gives NULL past the last. */
PLATEN_API const PlatenSheet *platen_receipt_sheet(const PlatenReceipt *receipt, size_t index);
PLATEN_API const PlatenItem *platen_receipt_item(const PlatenReceipt *receipt, size_t index);
PLATEN_API const PlatenEvent *platen_receipt_event(const PlatenReceipt *receipt, size_t index);
PLATEN_API const PlatenDiagnostic *platen_receipt_diagnostic(const PlatenReceipt *receipt,
                                                             size_t index);

/* Lends all that the printer sent during the job, whether or not it was read. Never NULL. */
PLATEN_API const uint8_t *platen_receipt_replies(const PlatenReceipt *receipt, size_t *length);

/* The transcript, one line per printed line. Free it with platen_text_free. */
PLATEN_API char *platen_receipt_text(const PlatenReceipt *receipt, PlatenError *error);
/* All but the dots, as `platen render -f json` writes it. Free it with platen_text_free. */
PLATEN_API char *platen_receipt_json(const PlatenReceipt *receipt, PlatenError *error);
PLATEN_API void platen_text_free(char *text);
/* A one-bit PNG of all sheets. Free it with platen_bytes_free. */
PLATEN_API uint8_t *platen_receipt_png(const PlatenReceipt *receipt, size_t *length,
                                       PlatenError *error);
PLATEN_API void platen_bytes_free(uint8_t *bytes);
/* Writes that PNG to a file, whole or not at all. "-" is standard output. */
PLATEN_API bool platen_receipt_write_png(const PlatenReceipt *receipt, const char *path,
                                         PlatenError *error);
PLATEN_API void platen_receipt_free(PlatenReceipt *receipt);

/* Whole jobs */

typedef enum PlatenRenderFlag {
    PLATEN_RENDER_FLUSH = 1, /* Ends with platen_printer_flush. */
} PlatenRenderFlag;

/* Prints a job of raw bytes on a fresh printer, and returns the paper for the caller to free.
 * `flags` is 0, or PlatenRenderFlags joined by |. With all the bytes in hand, it also diagnoses
 * causes that a printer cannot see as they arrive, such as a wrong length or mangled line ends.
 * Mistakes in the job are diagnostics, not failures. */
PLATEN_API PlatenReceipt *platen_render(const PlatenProfile *profile, const void *bytes,
                                        size_t length, unsigned flags, PlatenError *error);

/* Printers */

typedef struct PlatenPrinter PlatenPrinter;

/* A printer that has just been switched on. The profile must outlive it, unchanged. */
PLATEN_API PlatenPrinter *platen_printer_new(const PlatenProfile *profile, PlatenError *error);
PLATEN_API void platen_printer_free(PlatenPrinter *printer);

/* Gives the printer bytes, in pieces of any size. While it is offline they wait, and only
 * real-time commands act. Mistakes in the job are diagnostics, not failures: this fails only at a
 * limit or out of memory, and then keeps failing until the receipt is taken. */
PLATEN_API bool platen_printer_feed(PlatenPrinter *printer, const void *bytes, size_t length,
                                    PlatenError *error);
/* Moves up to `capacity` bytes that the printer has sent into `replies`; returns how many. */
PLATEN_API size_t platen_printer_read(PlatenPrinter *printer, void *replies, size_t capacity);

/* Sets or clears a fault, and prints what was waiting if the printer is then online.
 *
 *     paper: ok, low, out      cover, drawer: closed, open      cutter: ok, jammed
 *     head: ok, hot            button: released, pressed */
PLATEN_API bool platen_printer_set(PlatenPrinter *printer, const char *part, const char *state,
                                   PlatenError *error);
/* The state of a part, in the same words. NULL if there is no such part. */
PLATEN_API const char *platen_printer_get(const PlatenPrinter *printer, const char *part);
/* Lets simulated time pass: a kicked drawer shuts after two seconds, for example. */
PLATEN_API bool platen_printer_wait(PlatenPrinter *printer, uint32_t milliseconds,
                                    PlatenError *error);

/* Prints text or a page that is still waiting for its feed, which hardware never does. */
PLATEN_API bool platen_printer_flush(PlatenPrinter *printer, PlatenError *error);
/* Ends the job and hands over its paper, for the caller to free. Half a command is dropped and
 * reported; modes and unprinted text stay in the printer. Offsets then count from 0 again. */
PLATEN_API PlatenReceipt *platen_printer_take_receipt(PlatenPrinter *printer, PlatenError *error);

#ifdef __cplusplus
}
#endif

#endif
