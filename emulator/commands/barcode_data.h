#ifndef PLATEN_EMULATOR_COMMANDS_BARCODE_DATA_H
#define PLATEN_EMULATOR_COMMANDS_BARCODE_DATA_H

#include "emulator/state/report.h"
#include "profiles/profile.h"
#include "render/code128.h"
#include "render/symbology.h"

enum {
    /* The upper part of a Composite symbol is the longest data that is read here. */
    BARCODE_DATA_SIZE = 2400
};

typedef enum BarcodeFault {
    BARCODE_FAULT_NONE,
    BARCODE_FAULT_LENGTH,
    BARCODE_FAULT_CHARACTER,
    BARCODE_FAULT_FIRST_DIGIT, /* UPC-E and DataBar Limited. */
    BARCODE_FAULT_TOO_FEW_ZEROS,
    BARCODE_FAULT_NO_START, /* Codabar's letter, or Code 128's set. */
    BARCODE_FAULT_NO_STOP,
    BARCODE_FAULT_EARLY_STOP,
    BARCODE_FAULT_ESCAPE,
    BARCODE_FAULT_UNFINISHED_ESCAPE,
    BARCODE_FAULT_NOT_IN_SET,
    BARCODE_FAULT_NOTHING_TO_CHECK, /* GS1-128's asterisk follows no number. */
} BarcodeFault;

/* Reads a barcode's data a byte at a time, as a printer does: a bad byte ends the command. */
typedef struct BarcodeData {
    const PlatenProfile *profile;
    Symbology symbology;
    size_t count; /* Bytes taken, a bad one included. */
    uint8_t last_byte;
    BarcodeFault fault;
    bool ended; /* By a fault, or by Code 39's closing asterisk. */

    bool in_escape;
    Code128Set set;
    bool shifted;
    bool upper_once, upper_locked; /* FNC4 adds 128 to the next character; two do it to all. */
    size_t pair_count;             /* Bytes in set C... */
    size_t ascii_pair_count;       /* ...and those of them that look like digits. */
    size_t field_start;            /* In `encoded`: where the value of this GS1 field begins. */

    uint8_t sent_check, right_check; /* They differ if the sender's check digit is wrong. */
    size_t encoded_length, scanned_length, hri_length;
    uint8_t encoded[BARCODE_DATA_SIZE]; /* For barcode_encode. */
    uint8_t scanned[BARCODE_DATA_SIZE]; /* What a scanner reads. */
    uint16_t hri[BARCODE_DATA_SIZE];    /* What a person reads. */
} BarcodeData;

/* Whether the model takes this many bytes for the symbology. */
bool barcode_length_allowed(const PlatenProfile *profile, Symbology symbology, size_t length);
/* The length at which UPC and EAN are complete; 0 for the others. */
size_t barcode_full_length(Symbology symbology);

void barcode_data_start(BarcodeData *data, const PlatenProfile *profile, Symbology symbology);
/* Stops early once the data has ended. */
void barcode_data_take(BarcodeData *data, const uint8_t *bytes, size_t length);
/* Checks the whole, and adds check digits. False if there is a fault. */
bool barcode_data_finish(BarcodeData *data);
/* All three steps, for data that is there whole. */
bool barcode_data_read(BarcodeData *data, const PlatenProfile *profile, Symbology symbology,
                       const uint8_t *bytes, size_t length);

/* `sent` is the bytes that `data` took. `outcome` ends the sentence, as in "nothing prints". */
void report_barcode_fault(Printer *printer, const Command *command, const BarcodeData *data,
                          const uint8_t *sent, const char *outcome);
/* For data that prints, but will not scan as it was meant to. Quiet if it will. */
void report_barcode_doubts(Printer *printer, const Command *command, const BarcodeData *data);
/* Such as "12 or 13 digits". */
const char *barcode_lengths(const PlatenProfile *profile, Symbology symbology);
/* Such as "the print area has 384". */
Phrase room_described(const Printer *printer);

#endif
