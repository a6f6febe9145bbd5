#include "emulator/commands/barcode_data.h"

#include <stdio.h>

#include "emulator/layout/layout.h"
#include "emulator/state/state.h"

enum {
    /* One real pair in ten is an ASCII digit, and nobody sends a lone digit in set C. */
    LEAST_SUSPECT_PAIRS = 2
};

typedef struct Advice {
    char lengths[32];
    char characters[64];
} Advice;

static const Advice *advice_for(Symbology symbology)
{
    static const Advice advice[] = {
        [SYMBOLOGY_UPC_A] = {"11 or 12 digits", "digits only"},
        [SYMBOLOGY_UPC_E] = {"11 or 12 digits", "digits only"},
        [SYMBOLOGY_EAN_13] = {"12 or 13 digits", "digits only"},
        [SYMBOLOGY_EAN_8] = {"7 or 8 digits", "digits only"},
        [SYMBOLOGY_CODE_39] = {"1 to 255 characters", "digits, capitals, space and $ % + - . /"},
        [SYMBOLOGY_ITF] = {"2 to 254 digits, in pairs", "digits only"},
        [SYMBOLOGY_CODABAR] = {"2 to 255 characters", "digits and $ + - . / : between its letters"},
        [SYMBOLOGY_CODE_93] = {"1 to 255 characters", "bytes 0 to 127"},
        [SYMBOLOGY_CODE_128] = {"2 to 255 bytes", "bytes 0 to 127"},
        [SYMBOLOGY_GS1_128] = {"2 to 255 characters", "bytes 0 to 127"},
        [SYMBOLOGY_DATABAR] = {"13 digits, with no check digit", "digits only"},
        [SYMBOLOGY_DATABAR_EXPANDED] = {"2 to 255 characters",
                                        "digits, letters, space and !\"%&'*+,-./:;<=>?_"},
        [SYMBOLOGY_CODE_128_AUTO] = {"1 to 255 bytes", "any byte"},
        [SYMBOLOGY_COMPOSITE] = {"2 to 2361 characters",
                                 "digits, letters, space and !\"%&'*+,-./:;<=>?_"},
    };
    if (symbology == SYMBOLOGY_DATABAR_EXPANDED_STACKED) {
        return &advice[SYMBOLOGY_DATABAR_EXPANDED];
    }
    return &advice[advice[symbology].lengths[0] != '\0' ? symbology : SYMBOLOGY_DATABAR];
}

const char *barcode_lengths(const PlatenProfile *profile, Symbology symbology)
{
    return symbology == SYMBOLOGY_UPC_E && profile->barcodes.short_upc_e
               ? "6, 7, 8, 11 or 12 digits"
               : advice_for(symbology)->lengths;
}

Phrase room_described(const Printer *printer)
{
    Phrase phrase;
    snprintf(phrase.text, sizeof phrase.text, "the print area has %d%s", layout_room(printer),
             printer->line.x > 0 ? " after the print position" : "");
    return phrase;
}

/* A cause follows the data in a sentence, as in: EAN-8 "12x" holds "x", which it cannot encode. */
typedef struct Explanation {
    Phrase cause, cure;
} Explanation;

static Explanation explain_length(const BarcodeData *data)
{
    Explanation words;
    snprintf(words.cause.text, sizeof words.cause.text, "has the wrong length");
    snprintf(words.cure.text, sizeof words.cure.text, "Send %s.",
             barcode_lengths(data->profile, data->symbology));
    return words;
}

static Explanation explain_character(const BarcodeData *data)
{
    Explanation words;
    snprintf(words.cause.text, sizeof words.cause.text, "cannot hold the byte %.8s (0x%02x)",
             quoted(&data->last_byte, 1).text, data->last_byte);
    const bool lacks_end = data->last_byte == LF || data->last_byte == ESC || data->last_byte == GS;
    snprintf(words.cure.text, sizeof words.cure.text, "It takes %s.%s",
             advice_for(data->symbology)->characters,
             lacks_end ? " Check that the data ends with its NUL, or matches its length." : "");
    return words;
}

static Explanation explain_set(const BarcodeData *data)
{
    static const char cures[][96] = {
        "Set A takes bytes 0 to 95, which leaves out lower case. Send {B before it.",
        "Set B takes bytes 32 to 127. Send {A before a control character.",
        "Set C takes a byte from 0 to 99 for each pair of digits. Send {B before text.",
    };
    const Code128Set other = data->set == CODE128_SET_A ? CODE128_SET_B : CODE128_SET_A;
    const Code128Set set = data->shifted ? other : data->set;
    Explanation words;
    snprintf(words.cause.text, sizeof words.cause.text, "has the byte %.8s (0x%02x) in set %c",
             quoted(&data->last_byte, 1).text, data->last_byte, 'A' + set);
    snprintf(words.cure.text, sizeof words.cure.text, "%s",
             data->last_byte > 127 ? "No set has bytes above 127. Send ASCII, or use a QR code."
                                   : cures[set]);
    return words;
}

static Explanation explain_escape(const BarcodeData *data)
{
    static const char code128_escapes[][32] = {"{B {C {S {1 {2 {3 {4", "{A {C {S {1 {2 {3 {4 {{",
                                               "{A {B {1"};
    const char *escapes = data->symbology == SYMBOLOGY_CODE_128  ? code128_escapes[data->set]
                          : data->symbology == SYMBOLOGY_GS1_128 ? "{1 {3 {( {) {* {{"
                                                                 : "{1 {( {)";
    Explanation words = {{"ends in an escape that is not allowed there"},
                         {"A character must follow {S."}};
    if (!data->shifted) {
        snprintf(words.cure.text, sizeof words.cure.text, "The escapes at that place are %s.",
                 escapes);
    }
    return words;
}

static Explanation explain(const BarcodeData *data)
{
    switch (data->fault) {
    case BARCODE_FAULT_NONE:
    case BARCODE_FAULT_LENGTH:
        break;
    case BARCODE_FAULT_CHARACTER:
        return explain_character(data);
    case BARCODE_FAULT_NOT_IN_SET:
        return explain_set(data);
    case BARCODE_FAULT_ESCAPE:
        return explain_escape(data);
    case BARCODE_FAULT_UNFINISHED_ESCAPE:
        return (Explanation){{"ends in the middle of an escape"},
                             {"Check that the length counts both bytes of every escape."}};
    case BARCODE_FAULT_FIRST_DIGIT:
        return data->symbology == SYMBOLOGY_UPC_E
                   ? (Explanation){{"does not start with 0"}, {"Print this number as UPC-A."}}
                   : (Explanation){{"does not start with 0 or 1"},
                                   {"Print this number as DataBar Omnidirectional."}};
    case BARCODE_FAULT_TOO_FEW_ZEROS:
        return (Explanation){{"lacks the zeros that UPC-E leaves out"},
                             {"Print this number as UPC-A."}};
    case BARCODE_FAULT_NO_START:
        return data->symbology == SYMBOLOGY_CODE_128
                   ? (Explanation){{"does not start with a code set"},
                                   {"Put {B before the data, and count its 2 bytes in the length."}}
                   : (Explanation){{"does not start with A, B, C or D"},
                                   {"Put one of those letters at each end, as in A1234B."}};
    case BARCODE_FAULT_NO_STOP:
        return (Explanation){{"does not end with A, B, C or D"},
                             {"Put one of those letters at each end, as in A1234B."}};
    case BARCODE_FAULT_EARLY_STOP:
        return (Explanation){{"goes on after its stop letter"},
                             {"A, B, C and D may stand only at the ends."}};
    case BARCODE_FAULT_NOTHING_TO_CHECK:
        return (Explanation){{"asks for a check digit with no number before it"},
                             {"Send {* for a plain asterisk."}};
    }
    return explain_length(data);
}

void report_barcode_fault(Printer *printer, const Command *command, const BarcodeData *data,
                          const uint8_t *sent, const char *outcome)
{
    const Explanation words = explain(data);
    const bool shows_data = data->count > 0;
    report(printer, DIAGNOSTIC_BAD_BARCODE_DATA, span_of(command), "%s %s %s, so %s\n%s",
           symbology_name(data->symbology), shows_data ? quoted(sent, data->count).text : "data",
           words.cause.text, outcome, words.cure.text);
}

static void report_check_digit(Printer *printer, const Command *command, const BarcodeData *data)
{
    const char *name = symbology_name(data->symbology);
    const Phrase digits = quoted(data->encoded, data->encoded_length);
    if (barcode_full_length(data->symbology) > 0) {
        report(printer, DIAGNOSTIC_BAD_CHECK_DIGIT, span_of(command),
               "%s %s has the wrong check digit, so it prints but will not scan\n"
               "End it with %c in place of %c, or leave the last digit for the printer to add.",
               name, digits.text, data->right_check, data->sent_check);
    } else {
        report(printer, DIAGNOSTIC_BAD_CHECK_DIGIT, span_of(command),
               "the item number in %s %s has the wrong check digit, so %s\n"
               "End its 14 digits with %c in place of %c.",
               name, digits.text,
               data->symbology == SYMBOLOGY_GS1_128 ? "it prints but a till will refuse it"
                                                    : "it scans with another",
               data->right_check, data->sent_check);
    }
}

void report_barcode_doubts(Printer *printer, const Command *command, const BarcodeData *data)
{
    if (data->sent_check != data->right_check) {
        report_check_digit(printer, command, data);
    }
    if (data->pair_count >= LEAST_SUSPECT_PAIRS && data->ascii_pair_count == data->pair_count) {
        report(printer, DIAGNOSTIC_CODE128_ASCII_DIGITS, span_of(command),
               "Code 128 has ASCII digits in set C, where each byte is a pair of digits, so it "
               "scans as %s\nSend one byte for each pair (the byte 12 for \"12\"), or {B in place "
               "of {C.",
               quoted(data->scanned, data->scanned_length).text);
    }
}
