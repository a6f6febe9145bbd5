#include "emulator/commands/symbol_print.h"

#include <stdio.h>

#include "emulator/commands/barcode_report.h"
#include "emulator/commands/symbol_encode.h"
#include "emulator/commands/symbol_settings.h"
#include "emulator/layout.h"
#include "emulator/motion.h"
#include "emulator/state.h"

enum {
    /* An item keeps a copy of the data, however often one store is printed. */
    BYTES_COPIED_PER_WORK = 4
};

static const char *too_long_cure(const EncodedSymbol *symbol)
{
    switch (symbol->symbology) {
    case SYMBOLOGY_QR:
        return "Shorten the data, or lower the correction level. Level L holds 2953 bytes.";
    case SYMBOLOGY_MICRO_QR:
        return "Select model 2. Micro QR holds at most 15 bytes or 35 digits, and has no level H.";
    case SYMBOLOGY_PDF417:
        return "Leave columns and rows at 0, lower the correction level, or shorten the data. "
               "Columns times rows may be 928 at most.";
    case SYMBOLOGY_AZTEC:
        return "Select full range with 0 layers, lower the correction, or shorten the data.";
    case SYMBOLOGY_DATA_MATRIX:
        return "Select a square of 0 rows and 0 columns, or shorten the data.";
    default:
        return "Shorten the data.";
    }
}

static const char *bad_data_cure(const EncodedSymbol *symbol)
{
    if (symbol->symbology == SYMBOLOGY_MAXICODE) {
        return "Modes 2 and 3 open with a postal code, a country number and a class of service, "
               "each ended by GS (0x1d). Select mode 4 for plain text.";
    }
    return symbol->data.cc_c && symbol->data.linear != SYMBOLOGY_GS1_128
               ? "Only GS1-128 can carry CC-C. Store the upper part with b = 65."
               : "Follow each identifier with the value that it takes, such as (01) with 14 "
                 "digits.";
}

static void report_not_encoded(Printer *printer, const Command *command,
                               const EncodedSymbol *symbol)
{
    const char *name = symbology_name(symbol->symbology);
    const Phrase text = quoted(symbol->scanned.data, symbol->scanned.length);
    if (symbol->status == ENCODE_TOO_LONG) {
        report(printer, DIAGNOSTIC_BAD_BARCODE_DATA, span_of(command),
               "%s cannot hold the %zu bytes of %s with these settings, so it does not print\n%s",
               name, symbol->data.bytes.length + symbol->data.upper.length, text.text,
               too_long_cure(symbol));
    } else {
        report(printer, DIAGNOSTIC_BAD_BARCODE_DATA, span_of(command),
               "%s cannot encode %s, so it does not print\n%s", name, text.text,
               bad_data_cure(symbol));
    }
}

static Phrase too_wide_cure(const Printer *printer, const EncodedSymbol *symbol)
{
    const SymbolKind kind = symbol->data.kind;
    const int least_dots = symbol_least_module_dots(kind);
    const int fitting_dots = layout_room(printer) / symbol->modules.width;
    if (least_dots == 0) {
        return (Phrase){"It has only one size. Widen the print area."};
    }
    if (fitting_dots >= least_dots) {
        Phrase cure;
        snprintf(cure.text, sizeof cure.text,
                 "Set a module size of %d, which makes it %d dots wide.", fitting_dots,
                 fitting_dots * symbol->modules.width);
        return cure;
    }
    return kind == KIND_PDF417 && symbol->settings.values[SETTING_COLUMNS] > 0
               ? (Phrase){"No module size is small enough. Set fewer columns, or 0."}
               : (Phrase){"No module size is small enough. Shorten the data, or widen the area."};
}

static void refuse_too_wide(Printer *printer, const Command *command, const EncodedSymbol *symbol)
{
    report(printer, DIAGNOSTIC_SYMBOL_TOO_WIDE, span_of(command),
           "%s %s is %d dots wide and %s, so it does not print\n%s",
           symbology_name(symbol->symbology),
           quoted(symbol->scanned.data, symbol->scanned.length).text, symbol->width_dots,
           room_described(printer).text, too_wide_cure(printer, symbol).text);
    /* Epson's reference gives this kind alone a feed. */
    if (symbol->data.kind == KIND_AZTEC && !printer->page.active) {
        line_clear(&printer->line);
        motion_feed(printer, 2 * symbol->height_dots);
    }
}

static void print_picture(Printer *printer, const Command *command, const EncodedSymbol *symbol)
{
    if (symbol->data.kind == KIND_QR && symbol->settings.values[SETTING_VARIANT] == QR_MODEL_1) {
        report(printer, DIAGNOSTIC_APPROXIMATED, span_of(command),
               "QR model 1 is drawn as model 2, so a printer's pattern and size will differ\n"
               "Select model 2 (function 65 with 50); few scanners read model 1.");
    }
    const Block block = {.dots = &symbol->picture,
                         .item = {.type = PLATEN_ITEM_SYMBOL,
                                  .data = buffer_text(&symbol->scanned),
                                  .data_length = symbol->scanned.length,
                                  .symbology = symbology_name(symbol->symbology)},
                         .bytes = span_of(command),
                         .anchor = ANCHOR_BELOW_POSITION};
    if (charge_work(printer, symbol->scanned.length / BYTES_COPIED_PER_WORK)) {
        layout_print_block(printer, &block);
    }
}

void symbol_print(Printer *printer, const Command *command, const SymbolData *data,
                  const SymbolSettings *settings)
{
    const EncodedSymbol *symbol = symbol_encode(printer, data, settings);
    if (symbol == NULL) {
        return;
    }
    if (symbol->status != ENCODE_OK) {
        report_not_encoded(printer, command, symbol);
    } else if (symbol->width_dots > layout_room(printer)) {
        refuse_too_wide(printer, command, symbol);
    } else {
        print_picture(printer, command, symbol);
    }
}
