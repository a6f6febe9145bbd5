#ifndef PLATEN_EMULATOR_COMMANDS_BARCODE_REPORT_H
#define PLATEN_EMULATOR_COMMANDS_BARCODE_REPORT_H

#include "emulator/commands/barcode_data.h"
#include "emulator/report.h"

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
