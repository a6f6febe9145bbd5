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
 * Only platen_profile_load and platen_receipt_write_png touch files.
 * Nothing prints, exits, sleeps or reads a clock. Objects share no state: use an object from one
 * thread at a time, and share const ones freely. Strings are UTF-8. Every _free accepts NULL.
 *
 * Later releases may add values to enums, and fields at the ends of the structs that the library
 * lends by pointer: do not allocate those or step through them as arrays. The structs that callers
 * fill never change. */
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

typedef struct PlatenError {
    PlatenStatus status;
    char message[1020];
} PlatenError;

/* Bytes in memory */

/* Bytes that grow, always followed by a NUL unless `data` is NULL. Start with all zeros, and read
 * the fields freely. When memory runs out, `failed` is set and stays set. */
typedef struct PlatenBuffer {
    uint8_t *data;
    size_t length;
    size_t capacity;
    bool failed;
} PlatenBuffer;

PLATEN_API bool platen_buffer_append(PlatenBuffer *buffer, const void *bytes, size_t length,
                                     PlatenError *error);
/* Leaves the buffer empty and usable. */
PLATEN_API void platen_buffer_free(PlatenBuffer *buffer);

/* Where output goes, piece by piece, so that a whole roll is never held twice. To stop the writer,
 * `write` returns false, and fills the error unless that is NULL. */
typedef struct PlatenSink {
    bool (*write)(void *context, const void *bytes, size_t length, PlatenError *error);
    void *context;
} PlatenSink;

/* Appends all to a buffer. */
PLATEN_API PlatenSink platen_buffer_sink(PlatenBuffer *buffer);

/* Profiles: what one printer model is like */

typedef struct PlatenProfile PlatenProfile;

/* The name of a built-in model; the first is "default". NULL past the last. */
PLATEN_API const char *platen_profile_builtin(size_t index);
/* Loads a built-in model by name, or an .ini file by path. */
PLATEN_API PlatenProfile *platen_profile_load(const char *name_or_path, PlatenError *error);
/* The same from the text of an .ini file, which may inherit only from a built-in model. `name`
 * stands in messages, and names the model unless the text does. */
PLATEN_API PlatenProfile *platen_profile_parse(const char *name, const void *text, size_t length,
                                               PlatenError *error);
/* Changes one key, such as "paper.width". On failure the profile is unchanged. */
PLATEN_API bool platen_profile_set(PlatenProfile *profile, const char *key, const char *value,
                                   PlatenError *error);
PLATEN_API void platen_profile_free(PlatenProfile *profile);
/* Lends the value of a key that holds text, such as "model.name". NULL for any other key. */
PLATEN_API const char *platen_profile_text(const PlatenProfile *profile, const char *key);
/* The value of a key that holds a number, such as "paper.width". -1 for any other key. */
PLATEN_API int platen_profile_number(const PlatenProfile *profile, const char *key);
/* How many characters of font A a line holds. */
PLATEN_API int platen_profile_columns(const PlatenProfile *profile);
/* Appends a file that sets every key, and so loads as the same profile. */
PLATEN_API void platen_profile_ini(const PlatenProfile *profile, PlatenBuffer *out);
/* Appends the same as an object of sections. */
PLATEN_API void platen_profile_json(const PlatenProfile *profile, PlatenBuffer *out);
/* Appends the reference of all keys, as a Markdown table. */
PLATEN_API void platen_profile_keys(PlatenBuffer *out);
/* A built-in model's file as it is written, guesses marked. NULL if there is no such model. */
PLATEN_API const char *platen_profile_source(const char *name);

/* Models converted from the capabilities.json of escpos-printer-db. */
typedef struct PlatenImport PlatenImport;

typedef struct PlatenImportedModel {
    char name[64]; /* Unique, and safe as a file's name: only a-z, 0-9, "-" and "_". */
    PlatenBuffer ini;
    PlatenBuffer notes; /* A line for each thing that was guessed or could not be carried over. */
} PlatenImportedModel;

/* Converts the models in `wanted`, which ends with NULL, or all if that is empty. `label` names
 * the file in messages. */
PLATEN_API PlatenImport *platen_import(const void *json, size_t length, const char *label,
                                       char *const *wanted, PlatenError *error);
/* NULL past the last. */
PLATEN_API const PlatenImportedModel *platen_import_model(const PlatenImport *imported,
                                                          size_t index);
PLATEN_API void platen_import_free(PlatenImport *imported);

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
    PLATEN_ITEM_BARCODE, /* Its HRI included. */
    PLATEN_ITEM_SYMBOL,  /* Two-dimensional. */
} PlatenItemType;

typedef enum PlatenFont {
    PLATEN_FONT_A,
    PLATEN_FONT_B,
    PLATEN_FONT_KANJI,
    PLATEN_FONT_C, /* Only some models have these three. */
    PLATEN_FONT_D,
    PLATEN_FONT_E,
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
    bool red;          /* The job asked for the second colour. Its dots are black all the same. */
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
    /* Of a code whose modules an encoder chooses: its name and version, a colon, and the settings,
     * as in "zint 2.11.1: module 3, rows 8". Else NULL. */
    const char *encoding;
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

/* Every code, such as "line-wraps". NULL past the last. */
PLATEN_API const char *platen_diagnostic_code(size_t index);
/* "note", "warning" or "error". */
PLATEN_API const char *platen_severity_name(PlatenSeverity severity);
/* Appends it as an object, with a member "file" unless that is NULL. */
PLATEN_API void platen_diagnostic_json(const PlatenDiagnostic *diagnostic, const char *file,
                                       PlatenBuffer *json);

/* The name of the model that printed it; "" for a bare picture. */
PLATEN_API const char *platen_receipt_profile(const PlatenReceipt *receipt);
PLATEN_API bool platen_receipt_has_ink(const PlatenReceipt *receipt);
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

/* Removes the diagnostics that have this code. */
PLATEN_API void platen_receipt_drop_diagnostics(PlatenReceipt *receipt, const char *code);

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

/* Output formats */

typedef struct PlatenFormat {
    const char *name; /* Also the file extension: png, pbm, txt, json, bin, pdf or svg. */
    const char *media_type;
    bool is_text;    /* Fit for a terminal. */
    bool has_styles; /* The others ignore `style`. */
    bool has_scale;  /* The others ignore `scale`. */
} PlatenFormat;

typedef enum PlatenStyle {
    PLATEN_STYLE_DOTS,
    PLATEN_STYLE_PAPER,
} PlatenStyle;

enum {
    PLATEN_MAX_SCALE = 8
};

/* All zeros is all sheets, as plain dots. */
typedef struct PlatenOutput {
    size_t sheet; /* Counts from 1; 0 is all of them. */
    PlatenStyle style;
    int scale; /* Pixels a dot; 0 is 1. */
} PlatenOutput;

/* NULL past the last. */
PLATEN_API const PlatenFormat *platen_format(size_t index);
/* Ignores letter case. NULL if there is no such format. */
PLATEN_API const PlatenFormat *platen_format_find(const char *name);
/* `options` may be NULL. "bin" is the job, and needs PLATEN_RENDER_KEEP_BYTES. PDF, SVG and the
 * paper style need cairo, which is loaded on first use. */
PLATEN_API bool platen_receipt_write(const PlatenReceipt *receipt, const char *format,
                                     const PlatenOutput *options, PlatenSink sink,
                                     PlatenError *error);

typedef enum PlatenGraphics {
    PLATEN_GRAPHICS_BLOCKS,
    PLATEN_GRAPHICS_SIXEL,
    PLATEN_GRAPHICS_KITTY,
} PlatenGraphics;

typedef struct PlatenTerminal {
    int columns;                               /* 1 to 4096. */
    int cell_width_pixels, cell_height_pixels; /* 0 if it does not say. */
    bool has_colour;
    PlatenGraphics graphics;
} PlatenTerminal;

/* Draws each sheet no wider than the terminal, names its cut, and leaves the cursor below. */
PLATEN_API bool platen_receipt_show(const PlatenReceipt *receipt, const PlatenTerminal *terminal,
                                    PlatenSink sink, PlatenError *error);

/* Input forms: the ways in which people hold a job */

typedef struct PlatenInputForm PlatenInputForm;

/* Raw, hex, base64, listing... NULL past the last. */
PLATEN_API const PlatenInputForm *platen_input_form(size_t index);
PLATEN_API const char *platen_input_form_name(const PlatenInputForm *form);
/* "auto" gives true and NULL; an unknown name gives false. */
PLATEN_API bool platen_input_form_find(const char *name, const PlatenInputForm **form,
                                       PlatenError *error);
/* The form that a file declares by its name, as job.listing does; else NULL. */
PLATEN_API const PlatenInputForm *platen_input_form_of_path(const char *path);
/* Replaces a file's content with the job's raw bytes. A NULL form is recognised from the content.
 * `recognised` gets words such as "an xxd dump", or NULL for a raw job. An error's message starts
 * with its line, and leaves the file's name to the caller. */
PLATEN_API bool platen_input_decode(PlatenBuffer *content, const PlatenInputForm *form,
                                    const char **recognised, PlatenError *error);
/* The same, for a capture that holds several streams. `stream` is the number or name of one, or
 * NULL for the only printer's. If others are then left out, a list of all is appended to `streams`,
 * unless that is NULL. */
PLATEN_API bool platen_input_decode_stream(PlatenBuffer *content, const PlatenInputForm *form,
                                           const char *stream, const char **recognised,
                                           PlatenBuffer *streams, PlatenError *error);
/* Whether it is ePOS-Print XML, by its form or, if that is NULL, by its content. */
PLATEN_API bool platen_input_is_epos(const PlatenBuffer *content, const PlatenInputForm *form);
/* Replaces such a document with ESC/POS in a model's own commands, units and code pages; a NULL
 * profile is "default", for which platen_input_decode translates. `notes`, which may be NULL, gets
 * a line for each thing that is not followed. */
PLATEN_API bool platen_epos_translate(PlatenBuffer *content, const PlatenProfile *profile,
                                      PlatenBuffer *notes, PlatenError *error);
/* Appends the bytes that a listing stands for. */
PLATEN_API bool platen_assemble(const void *listing, size_t length, PlatenBuffer *job,
                                PlatenError *error);

/* Stored memory: what a printer remembers while it is switched off */

typedef struct PlatenMemory PlatenMemory;

typedef enum PlatenRecordKind {
    PLATEN_RECORD_IMAGE,   /* FS q. The key is its number, from 1. */
    PLATEN_RECORD_GRAPHIC, /* GS ( L. The key is its two characters, the first in the high byte. */
    PLATEN_RECORD_USER,    /* GS ( C, keyed in the same way. */
    PLATEN_RECORD_USER_MEMORY, /* FS g. One record, with key 0. */
    PLATEN_RECORD_SETTING,     /* Memory switches, saved offsets and counters. */
} PlatenRecordKind;

typedef struct PlatenRecord {
    PlatenRecordKind kind;
    uint16_t key;
    int width, height; /* Pictures only: `data` is `height` rows of (width + 7) / 8 bytes. */
    const uint8_t *data;
    size_t length;
} PlatenRecord;

/* A copy of `original`, or an empty memory if that is NULL. */
PLATEN_API PlatenMemory *platen_memory_new(const PlatenMemory *original, PlatenError *error);
/* From what platen_memory_save wrote, which is also the file memory.nv of a state folder. */
PLATEN_API PlatenMemory *platen_memory_load(const void *bytes, size_t length, PlatenError *error);
/* Appends it. Equal memories give equal bytes. */
PLATEN_API void platen_memory_save(const PlatenMemory *memory, PlatenBuffer *file);
PLATEN_API void platen_memory_free(PlatenMemory *memory);
/* These two lend a record until the memory changes. NULL past the last, or if there is none. */
PLATEN_API const PlatenRecord *platen_memory_record(const PlatenMemory *memory, size_t index);
PLATEN_API const PlatenRecord *platen_memory_find(const PlatenMemory *memory, PlatenRecordKind kind,
                                                  uint16_t key);
PLATEN_API void platen_memory_remove(PlatenMemory *memory, PlatenRecordKind kind, uint16_t key);
/* Stores a picture as an image or a graphic, in place of what was there, as a maker's set-up tool
 * does. An image grows white to a multiple of 8 dots. After a failure, drop the memory. */
PLATEN_API bool platen_memory_add_logo(PlatenMemory *memory, PlatenRecordKind kind, uint16_t key,
                                       const PlatenReceipt *picture, const PlatenProfile *profile,
                                       PlatenError *error);
/* What its pictures take of the profile's memory.image_bytes. */
PLATEN_API size_t platen_memory_logo_bytes(const PlatenMemory *memory,
                                           const PlatenProfile *profile);
/* A limit error if it holds more than the model can. */
PLATEN_API bool platen_memory_fits(const PlatenMemory *memory, const PlatenProfile *profile,
                                   PlatenError *error);

/* Whole jobs */

typedef enum PlatenRenderFlag {
    PLATEN_RENDER_FLUSH = 1,          /* Ends with platen_printer_flush. */
    PLATEN_RENDER_KEEP_BYTES = 0x100, /* The receipt keeps a copy of the job. */
} PlatenRenderFlag;

/* Prints a job of raw bytes on a fresh printer, and returns the paper for the caller to free.
 * `flags` is 0, or PlatenRenderFlags joined by |. With all the bytes in hand, it also diagnoses
 * causes that a printer cannot see as they arrive, such as a wrong length or mangled line ends.
 * Mistakes in the job are diagnostics, not failures. */
PLATEN_API PlatenReceipt *platen_render(const PlatenProfile *profile, const void *bytes,
                                        size_t length, unsigned flags, PlatenError *error);

/* The same on a printer that starts with this memory, which may be NULL. On success it holds what
 * the job stored. */
PLATEN_API PlatenReceipt *platen_render_with_memory(const PlatenProfile *profile,
                                                    PlatenMemory *memory, const void *bytes,
                                                    size_t length, unsigned flags,
                                                    PlatenError *error);

/* Traces: a job as a printer reads it, every byte once, command by command */

/* The strings are UTF-8, and lent for the length of the visit. */
typedef struct PlatenTraceEntry {
    size_t offset, length;
    const char *name; /* A command's, such as "ESC a"; or "text", "NUL", "unknown" or "data". */
    /* "ok", "ignored", "unsupported", "unknown", "truncated", "deselected" or "unread". */
    const char *status;
    const char *notation; /* Assembles to the entry's bytes. Long data takes several lines. */
    const char *meaning;  /* One line that is safe to print. */
    const char *text;     /* Text only: the characters that the printer reads. Else NULL. */
} PlatenTraceEntry;

/* Returns false, having set the error, to end the trace. */
typedef bool PlatenTraceVisitor(void *context, const PlatenTraceEntry *entry, PlatenError *error);

typedef enum PlatenTraceFormat {
    PLATEN_TRACE_LISTING, /* It assembles back to the job. */
    PLATEN_TRACE_JSON,
} PlatenTraceFormat;

/* `memory` may be NULL. When the printer stops at a limit, the rest of the job is one unread entry,
 * and then these fail with PLATEN_ERROR_LIMIT: that error comes with a whole trace. */
PLATEN_API bool platen_trace(const PlatenProfile *profile, const PlatenMemory *memory,
                             const void *bytes, size_t length, PlatenTraceVisitor *visit,
                             void *context, PlatenError *error);
PLATEN_API bool platen_trace_write(const PlatenProfile *profile, const PlatenMemory *memory,
                                   const void *bytes, size_t length, PlatenTraceFormat format,
                                   PlatenSink sink, PlatenError *error);
/* Appends JSON for an inspector: "commands", with long data cut short and 300,000 at most;
 * "settings", each with its values along the job; and "form", the words that platen_input_decode
 * gave, which may be NULL. */
PLATEN_API bool platen_inspect(const PlatenProfile *profile, const PlatenMemory *memory,
                               const void *bytes, size_t length, const char *form,
                               PlatenBuffer *json, PlatenError *error);

/* Goldens: plain PNGs that also record the printer, text, cuts and drawer pulses */

typedef enum PlatenPictureKind {
    PLATEN_PICTURE_NONE,
    PLATEN_PICTURE_PBM,
    PLATEN_PICTURE_PNG, /* Or what Git LFS leaves in place of one. It may be damaged. */
    PLATEN_PICTURE_GOLDEN,
} PlatenPictureKind;

PLATEN_API PlatenPictureKind platen_picture_kind(const void *bytes, size_t length);
/* Reads a binary PBM, or any PNG, in which a pixel darker than mid-grey is a dot. The receipt has
 * dots and nothing else: not even a sheet. */
PLATEN_API PlatenReceipt *platen_picture_read(const void *bytes, size_t length, PlatenError *error);
/* Reads a golden, or any other PNG as above. It has no offsets, replies or beeps. */
PLATEN_API PlatenReceipt *platen_golden_read(const void *bytes, size_t length, PlatenError *error);
/* The same paper gives the same bytes, whichever commands printed it. */
PLATEN_API bool platen_golden_write(const PlatenReceipt *receipt, PlatenSink sink,
                                    PlatenError *error);

/* The same, with the job's errors and warnings, for a receipt that has yet to be approved. */
PLATEN_API bool platen_golden_write_pending(const PlatenReceipt *receipt, PlatenSink sink,
                                            PlatenError *error);

/* What may change without failing a comparison. */
typedef struct PlatenIgnore PlatenIgnore;

typedef enum PlatenIgnoreTarget {
    PLATEN_IGNORE_TEXT,
    PLATEN_IGNORE_CODE, /* The data of barcodes and 2D symbols. */
    PLATEN_IGNORE_AREA, /* "X,Y,W,H" in dots. A negative Y counts from the bottom. */
} PlatenIgnoreTarget;

/* It starts with the rules of `inherited`, which may be NULL and must outlive it. */
PLATEN_API PlatenIgnore *platen_ignore_new(const PlatenIgnore *inherited, PlatenError *error);
/* For text and codes, the pattern is a regular expression of PCRE2 or POSIX. */
PLATEN_API bool platen_ignore_add(PlatenIgnore *ignore, PlatenIgnoreTarget target,
                                  const char *pattern, PlatenError *error);
PLATEN_API void platen_ignore_free(PlatenIgnore *ignore);

typedef struct PlatenComparison PlatenComparison;

/* The receipts must outlive the result. `ignore` may be NULL. An ignored area that misses both
 * papers, or covers them, is an error. */
PLATEN_API PlatenComparison *platen_compare(const PlatenReceipt *before, const PlatenReceipt *after,
                                            const PlatenIgnore *ignore, PlatenError *error);
/* Whether, apart from what is ignored, they have the same dots, cuts and drawer pulses. If either
 * is a bare picture, the dots decide. */
PLATEN_API bool platen_comparison_same(const PlatenComparison *comparison);
/* Appends what changed, as lines of printable text. */
PLATEN_API void platen_comparison_explain(const PlatenComparison *comparison, PlatenBuffer *words);
/* For two that differ: a colour PNG with the old at the left, the new at the right, rows aligned.
 */
PLATEN_API bool platen_comparison_draw(const PlatenComparison *comparison, PlatenSink sink,
                                       PlatenError *error);
/* Likewise, with the two on one paper. */
PLATEN_API bool platen_comparison_overlay(const PlatenComparison *comparison, PlatenSink sink,
                                          PlatenError *error);
/* Likewise on a terminal: the rows around each change, first the old and then the new. */
PLATEN_API bool platen_comparison_show(const PlatenComparison *comparison,
                                       const PlatenTerminal *terminal, PlatenSink sink,
                                       PlatenError *error);
PLATEN_API void platen_comparison_free(PlatenComparison *comparison);

/* Checks: a job or a caught receipt against the bytes of its golden
 *
 *     check = platen_check_job(NULL, golden, golden_length, job, job_length, NULL, &error);
 *     if (check != NULL && check->outcome != PLATEN_CHECK_PASSED) puts(check->changes); */

/* How jobs are printed for a check. NULL is each golden's own profile, settings and face. */
typedef struct PlatenChecker PlatenChecker;

/* A profile takes the place of the goldens' own, but their face stays unless text.face was set in
 * it. Each job starts with the memory, and changes nothing there. Either may be NULL, and must
 * outlive the checker. `flags` is as for platen_render. */
PLATEN_API PlatenChecker *platen_checker_new(const PlatenProfile *profile,
                                             const PlatenMemory *memory, unsigned flags,
                                             PlatenError *error);
/* Sets a key in whichever profile is used. A bad value fails each check. */
PLATEN_API bool platen_checker_set(PlatenChecker *checker, const char *key, const char *value,
                                   PlatenError *error);
/* Prints a job as it is printed for this golden, which may be NULL. */
PLATEN_API PlatenReceipt *platen_checker_print(PlatenChecker *checker, const PlatenReceipt *golden,
                                               const void *job, size_t length, PlatenError *error);
PLATEN_API void platen_checker_free(PlatenChecker *checker);

typedef enum PlatenCheckOutcome {
    PLATEN_CHECK_PASSED,
    PLATEN_CHECK_FAILED,
    PLATEN_CHECK_MISSING,    /* There is no golden. */
    PLATEN_CHECK_BAD_GOLDEN, /* It is damaged, or of a newer format. */
} PlatenCheckOutcome;

/* It owns all that it points to. Its texts are printable lines, and may be empty. */
typedef struct PlatenCheck {
    PlatenCheckOutcome outcome;
    bool is_stale;          /* It passed, but an update should write the golden again. */
    bool is_blank;          /* The receipt has no ink and no drawer pulse. */
    const char *changes;    /* Why it did not pass, or why the golden is stale. */
    const char *warnings;   /* What the golden does not guard. Show them at every check. */
    const char *findings;   /* The job's errors and warnings. Show them when a golden is written. */
    PlatenReceipt *receipt; /* For platen_golden_write. */
    const PlatenReceipt *golden;        /* NULL if it is missing or bad... */
    const PlatenComparison *comparison; /* ...and then this is too. */
} PlatenCheck;

/* `golden` is NULL if there is none yet; `ignore` may be NULL. A mismatch is no failure of these
 * functions. The job is raw bytes. */
PLATEN_API PlatenCheck *platen_check_job(PlatenChecker *checker, const void *golden,
                                         size_t golden_length, const void *job, size_t job_length,
                                         const PlatenIgnore *ignore, PlatenError *error);
/* `caught` is a PNG from the virtual printer, or from platen_golden_write_pending. */
PLATEN_API PlatenCheck *platen_check_caught(const void *golden, size_t golden_length,
                                            const void *caught, size_t caught_length,
                                            const PlatenIgnore *ignore, PlatenError *error);
/* Appends {"outcome": "passed", "failed", "missing" or "bad-golden", "stale", "blank", and the
 * lists of lines "changes", "warnings" and "findings"}. */
PLATEN_API void platen_check_json(const PlatenCheck *check, PlatenBuffer *json);

typedef enum PlatenCheckPicture {
    PLATEN_CHECK_GOLDEN,  /* The receipt as its new golden. */
    PLATEN_CHECK_PENDING, /* The same, to wait for a review. */
    PLATEN_CHECK_DIFF,    /* This and the next: only if the outcome is PLATEN_CHECK_FAILED. */
    PLATEN_CHECK_OVERLAY,
} PlatenCheckPicture;

/* Appends a PNG. */
PLATEN_API bool platen_check_picture(const PlatenCheck *check, PlatenCheckPicture picture,
                                     PlatenBuffer *png, PlatenError *error);
PLATEN_API void platen_check_free(PlatenCheck *check);

/* Pairing: which of a run's receipts belongs to which golden */

/* What pairing needs to know of a receipt, so that the receipts need not be held. All zeros stands
 * for one that cannot be read. */
typedef struct PlatenSketch {
    uint64_t exact;   /* Equal for the same dots and events. */
    uint64_t content; /* Equal, as a rule, if only what is ignored differs. */
    uint32_t features[32];
} PlatenSketch;

PLATEN_API bool platen_sketch(const PlatenReceipt *receipt, const PlatenIgnore *ignore,
                              PlatenSketch *sketch, PlatenError *error);
/* Gives each receipt the index of its golden in `partners`, or SIZE_MAX. Equal content is paired
 * first, and then what is most alike. Unless `any_order` is set, the pairs keep their order. */
PLATEN_API bool platen_pair(const PlatenSketch *goldens, size_t golden_count,
                            const PlatenSketch *receipts, size_t receipt_count, bool any_order,
                            size_t *partners, PlatenError *error);

/* Printers */

typedef struct PlatenPrinter PlatenPrinter;

/* A printer that has just been switched on. The profile must outlive it, unchanged. */
PLATEN_API PlatenPrinter *platen_printer_new(const PlatenProfile *profile, PlatenError *error);
PLATEN_API void platen_printer_free(PlatenPrinter *printer);

/* Copies the memory in, then starts as at power-on. It may be the printer's own. */
PLATEN_API bool platen_printer_load_memory(PlatenPrinter *printer, const PlatenMemory *memory,
                                           PlatenError *error);
/* Lends its memory. */
PLATEN_API const PlatenMemory *platen_printer_memory(const PlatenPrinter *printer);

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
/* The name of each part. NULL past the last. */
PLATEN_API const char *platen_printer_part(size_t index);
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
