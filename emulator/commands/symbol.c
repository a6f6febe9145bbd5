#include "emulator/commands/symbol.h"

#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "emulator/commands/barcode_data.h"
#include "emulator/commands/symbol_encode.h"
#include "emulator/commands/table.h"
#include "emulator/layout/layout.h"
#include "emulator/layout/motion.h"
#include "emulator/state/state.h"
#include "emulator/status/transmit.h"
#include "render/symbols.h"

enum {
    FIRST_KIND = 48,
    STORE_FUNCTION = 80,
    PRINT_FUNCTION = 81,
    SIZE_FUNCTION = 82,
    FIXED_VALUE = 48, /* The m of those three. */
    LOWER_PART = 48,
    UPPER_PART = 49,
    FIRST_FORM = 65,
    CC_C_FORM = 66,
    MOST_MODULE_DOTS = 16,
};

/* ---- Storing */

/* The barcodes that can stand under a Composite symbol, from FIRST_FORM on. */
static const Symbology linear_forms[] = {
    SYMBOLOGY_EAN_8,
    SYMBOLOGY_EAN_13,
    SYMBOLOGY_UPC_A,
    SYMBOLOGY_UPC_E, /* As six digits... */
    SYMBOLOGY_UPC_E, /* ...and as eleven. */
    SYMBOLOGY_DATABAR,
    SYMBOLOGY_DATABAR_TRUNCATED,
    SYMBOLOGY_DATABAR_STACKED,
    SYMBOLOGY_DATABAR_STACKED_OMNI,
    SYMBOLOGY_DATABAR_LIMITED,
    SYMBOLOGY_DATABAR_EXPANDED,
    SYMBOLOGY_DATABAR_EXPANDED_STACKED,
    SYMBOLOGY_GS1_128,
};

static bool keep(Printer *printer, Buffer *place, const uint8_t *bytes, size_t length)
{
    buffer_truncate(place, 0);
    buffer_append(place, bytes, length);
    return require_memory(printer, !place->failed);
}

/* Keeps the bytes from value `first` on if the symbology takes them, and nothing otherwise. */
static bool keep_checked(Printer *printer, const SymbolCall *call, Buffer *place,
                         Symbology symbology, size_t first)
{
    const uint8_t *bytes = call->values + first;
    BarcodeData data;
    buffer_truncate(place, 0);
    if (!barcode_data_read(&data, printer->profile, symbology, bytes, call->count - first)) {
        report_barcode_fault(printer, call->command, &data, bytes, "the symbol will not print");
        return false;
    }
    if (barcode_full_length(symbology) > 0 && data.sent_check != data.right_check) {
        report(printer, DIAGNOSTIC_BAD_BARCODE_DATA, span_of(call->command),
               "%s %s has the wrong check digit, so the symbol will not print\n"
               "Leave the last digit for the printer to add.",
               symbology_name(symbology), quoted(bytes, data.count).text);
        return false;
    }
    report_barcode_doubts(printer, call->command, &data);
    return keep(printer, place, bytes, call->count - first);
}

static bool store_linear(Printer *printer, const SymbolCall *call, uint8_t form, size_t first)
{
    SymbolData *stored = &printer->symbols.stored;
    stored->linear = linear_forms[form - FIRST_FORM];
    return keep_checked(printer, call, &stored->bytes, stored->linear, first);
}

static bool store_databar(Printer *printer, const SymbolCall *call)
{
    const uint8_t form = call->count >= 2 ? call->values[1] : 0;
    if (form != 72 && form != 73 && form != 76) {
        report_bad_symbol_call(printer, call, "48, a form (72, 73 or 76), and the data");
        return false;
    }
    return store_linear(printer, call, form, 2);
}

static bool store_composite(Printer *printer, const SymbolCall *call)
{
    const uint8_t part = call->count >= 3 ? call->values[1] : 0;
    const uint8_t form = call->count >= 3 ? call->values[2] : 0;
    SymbolData *stored = &printer->symbols.stored;
    if (part == LOWER_PART && form >= FIRST_FORM &&
        form < FIRST_FORM + ARRAY_LENGTH(linear_forms)) {
        return store_linear(printer, call, form, 3);
    }
    if (part == UPPER_PART && (form == FIRST_FORM || form == CC_C_FORM)) {
        stored->cc_c = form == CC_C_FORM;
        return keep_checked(printer, call, &stored->upper, SYMBOLOGY_COMPOSITE, 3);
    }
    report_bad_symbol_call(
        printer, call, "48, then 48 and a barcode from 65 to 77 or 49 and 65 or 66, and the data");
    return false;
}

static void store(Printer *printer, const SymbolCall *call)
{
    SymbolState *state = &printer->symbols;
    if (call->count == 0 || call->values[0] != FIXED_VALUE) {
        report_bad_symbol_call(printer, call, "48 before its data");
        state->store_was_refused = true;
        return;
    }
    /* A Composite symbol comes in two parts, and neither displaces the other. */
    if (call->kind != KIND_COMPOSITE || state->stored.kind != KIND_COMPOSITE) {
        symbol_data_clear(&state->stored);
        state->stored.kind = call->kind;
        state->stored.cc_c = state->store_was_refused = false;
    }
    const bool kept = call->kind == KIND_DATABAR ? store_databar(printer, call)
                      : call->kind == KIND_COMPOSITE
                          ? store_composite(printer, call)
                          : keep(printer, &state->stored.bytes, call->values + 1, call->count - 1);
    state->store_was_refused = state->store_was_refused || !kept;
}

/* ---- Printing and measuring */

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
                                  .symbology = symbology_name(symbol->symbology),
                                  .encoding = symbol->encoding},
                         .bytes = span_of(command),
                         .anchor = ANCHOR_BELOW_POSITION};
    if (charge_work(printer, symbol->scanned.length / BYTES_COPIED_PER_WORK)) {
        layout_print_block(printer, &block);
    }
}

/* Prints a two-dimensional symbol, or reports why it cannot be printed. */
static void symbol_print(Printer *printer, const Command *command, const SymbolData *data,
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

static bool has_data(const SymbolData *stored, SymbolKind kind)
{
    return stored->kind == kind && stored->bytes.length > 0 &&
           (kind != KIND_COMPOSITE || stored->upper.length > 0);
}

static bool is_mid_line(const Printer *printer)
{
    return !printer->page.active && line_has_data(&printer->line);
}

static void print_stored(Printer *printer, const SymbolCall *call)
{
    const SymbolState *state = &printer->symbols;
    if (is_mid_line(printer)) {
        report_mid_line(printer, call->command);
    } else if (has_data(&state->stored, call->kind)) {
        symbol_print(printer, call->command, &state->stored, &state->settings[call->kind]);
    } else if (!state->store_was_refused) {
        report(printer, DIAGNOSTIC_BAD_BARCODE_DATA, span_of(call->command),
               "no %s data is stored, so nothing prints\nStore %s with function 80 first. "
               "ESC @ clears it, and so does storing another kind of symbol.",
               symbol_kind_name(call->kind), call->kind == KIND_COMPOSITE ? "both parts" : "it");
    }
}

static void send_size(Printer *printer, const SymbolCall *call)
{
    /* Guess: those of Aztec and Data Matrix. */
    static const char identifiers[KIND_COUNT] = {0x2F, 0x36, 0x37, 0x4F, 0x50, 0x58, 0x59};
    const SymbolState *state = &printer->symbols;
    const EncodedSymbol *symbol =
        has_data(&state->stored, call->kind)
            ? symbol_encode(printer, &state->stored, &state->settings[call->kind])
            : NULL;
    const int width = symbol != NULL ? symbol->width_dots : 0;
    const bool printable = width > 0 && width <= layout_room(printer) && !is_mid_line(printer);
    /* A Composite adds a cause: a TM-T88V gives 1006 when it has no good data. Guess: the rest. */
    const char *cause = printable              ? "0000"
                        : width == 0           ? "1006"
                        : is_mid_line(printer) ? "2001"
                                               : "2002";
    send_reply_text(printer, REPLY_HEADER "%d\037%d\0371\037%c%s", identifiers[call->kind], width,
                    symbol != NULL ? symbol->height_dots : 0, printable ? '0' : '1',
                    call->kind == KIND_COMPOSITE ? cause : "");
}

static void run_call(Printer *printer, const SymbolCall *call)
{
    if (call->function == STORE_FUNCTION) {
        store(printer, call);
    } else if (call->function != PRINT_FUNCTION && call->function != SIZE_FUNCTION) {
        symbol_set(printer, call);
    } else if (call->count != 1 || call->values[0] != FIXED_VALUE) {
        report_bad_symbol_call(printer, call, "a length of 3, and the value 48");
    } else if (call->function == PRINT_FUNCTION) {
        print_stored(printer, call);
    } else {
        send_size(printer, call);
    }
}

/* A symbol takes several commands. Those that name a missing kind are reported in the same words,
 * which makes them one finding. */
static void run_symbol_function(Printer *printer, const Command *command)
{
    if (command->param_count < 4) {
        report_bad_parameter(printer, command, "a length of at least 3");
        return;
    }
    const uint8_t number = command->params[2];
    const ByteSet *types = &printer->profile->symbols.types;
    if (number < FIRST_KIND || number >= FIRST_KIND + KIND_COUNT) {
        report(printer, DIAGNOSTIC_BAD_PARAMETER, span_of(command),
               "GS ( k was ignored because %d (0x%02X) names no kind of symbol\nIts cn takes %s",
               number, number, range_words(listed(types).text, number).text);
        return;
    }
    const SymbolCall call = {command, (SymbolKind)(number - FIRST_KIND), command->params[3],
                             command->params + 4, command->param_count - 4};
    if (byte_set_has(types, number)) {
        run_call(printer, &call);
    } else {
        report(
            printer, DIAGNOSTIC_UNSUPPORTED_COMMAND, span_of(command),
            "%s does not have %s (GS ( k with cn %d), so none prints\n"
            "Send the symbol as an image, or choose the right model with another profile. If your "
            "printer has it, list it with the profile setting symbols.types=NUMBERS.",
            printer->profile->model.name, symbol_kind_name(call.kind), number);
    }
}

/* ---- GS Z and ESC Z, which many small printers have in place of GS ( k */

static void select_clone_kind(Printer *printer, const Command *command)
{
    static const SymbolKind kinds[] = {KIND_PDF417, KIND_DATA_MATRIX, KIND_QR};
    const size_t choice = (size_t)small_number(command->params[0]);
    if (choice >= ARRAY_LENGTH(kinds)) {
        report_bad_parameter(printer, command, "0 for PDF417, 1 for Data Matrix or 2 for QR");
        return;
    }
    printer->symbols.clone_kind = kinds[choice];
}

/* Each of these three reads m, n and k. It gives NULL, or what they should have been. */

/* Guess: a version that is too small for the data grows. Some clients number the levels. */
static const char *read_clone_qr(int *settings, const uint8_t *params)
{
    static const char levels[] = {'L', 'M', 'Q', 'H'};
    const char *letter = memchr(levels, params[1], sizeof levels);
    const int level = letter != NULL ? (int)(letter - levels) : small_number(params[1]);
    settings[SETTING_VARIANT] = QR_MODEL_2;
    settings[SETTING_SIZE] = params[0];
    settings[SETTING_LEVEL] = '0' + level;
    settings[SETTING_MODULE_DOTS] = params[2];
    return params[0] <= QR_MAX_VERSION && level <= QR_LEVEL_H && params[2] >= 1 &&
                   params[2] <= MOST_MODULE_DOTS
               ? NULL
               : "a version from 0 to 40, a level (L, M, Q or H), and a module of 1 to 16 dots";
}

/* Guess: all of this and the next. No manual of a built-in model has them. */
static const char *read_clone_pdf417(int *settings, const uint8_t *params)
{
    settings[SETTING_COLUMNS] = params[0];
    settings[SETTING_LEVEL] = params[1];
    settings[SETTING_ROW_HEIGHT] = params[2];
    return params[0] <= PDF417_MAX_COLUMNS && params[1] <= PDF417_MAX_LEVEL && params[2] >= 2 &&
                   params[2] <= 8
               ? NULL
               : "0 to 30 columns, a level from 0 to 8, and a row height of 2 to 8 modules";
}

static const char *read_clone_data_matrix(int *settings, const uint8_t *params)
{
    const bool automatic = params[0] == 0;
    const DataMatrixOptions size = {!automatic && params[1] != 0 && params[1] != params[0],
                                    params[0], automatic ? 0 : params[1]};
    settings[SETTING_VARIANT] = size.rectangle;
    settings[SETTING_ROWS] = size.rows;
    settings[SETTING_COLUMNS] = size.columns;
    settings[SETTING_MODULE_DOTS] = params[2];
    return data_matrix_has_size(size) && params[2] >= 1 && params[2] <= MOST_MODULE_DOTS
               ? NULL
               : "the rows and columns of a standard size or 0, and a module of 1 to 16 dots";
}

void symbol_print_at_once(Printer *printer, const Command *command, SymbolKind kind,
                          const SymbolSettings *settings, size_t first)
{
    SymbolData data = {.kind = kind};
    if (command->param_count == first) {
        report(printer, DIAGNOSTIC_BAD_BARCODE_DATA, span_of(command),
               "%s has no data, so nothing prints\nCheck its length, low byte first.",
               command->spec->name);
    } else if (keep(printer, &data.bytes, command->params + first, command->param_count - first)) {
        symbol_print(printer, command, &data, settings);
    }
    buffer_free(&data.bytes);
}

static void print_clone_symbol(Printer *printer, const Command *command)
{
    const SymbolKind kind = printer->symbols.clone_kind;
    SymbolSettings settings = {{[SETTING_MODULE_DOTS] = printer->symbols.barcode.module_dots}};
    const uint8_t *params = command->params;
    const char *allowed = kind == KIND_QR       ? read_clone_qr(settings.values, params)
                          : kind == KIND_PDF417 ? read_clone_pdf417(settings.values, params)
                                                : read_clone_data_matrix(settings.values, params);
    if (allowed != NULL) {
        report_bad_parameter(printer, command, allowed);
    } else {
        symbol_print_at_once(printer, command, kind, &settings, 5);
    }
}

static size_t clone_symbol_length(const Printer *printer, const uint8_t *params, size_t available)
{
    return 3 + counted_length(printer, params + 3, available - 3);
}

static const CommandForm symbol_forms[] = {
    {{48, 65}, "%y columns %b"},
    {{48, 66}, "%y rows %b"},
    {{48, 68}, "%y row height %b modules"},
    {{48, 70}, "%y %(standard|truncated)"},
    {{49, 65}, "%y model %(|1|2|Micro)"},
    {{49, 69}, "%y error correction %(L|M|Q|H)"},
    {{ANY, 67}, "%y module %b dots"},
    {{ANY, 69}, "%y error correction"},
    {{ANY, 80}, "%y store, %_%n bytes"},
    {{ANY, 81}, "%y print", TOUCHES_PAPER},
    {{ANY, 82}, "%y send size", ONLY_ASKS},
    {{ANY, ANY}, "%y %_function %b"},
    {{0}},
};

static const CommandSpec rows[] = {
    {"ESC Z", PREFIX(ESC, 'Z'), "bbbw", "Print the symbol that GS Z selected; at first QR",
     print_clone_symbol, clone_symbol_length, APPLIES_ON_EMPTY_LINE,
     .traits = TOUCHES_PAPER | CARRIES_TEXT, .meaning = "%_%_%_%w bytes"},
    {"GS ( k", PREFIX(GS, '(', 'k'), "w", "Set up and print a symbol", run_symbol_function,
     counted_length, .traits = CARRIES_TEXT, .role = ROLE_SYMBOL, .forms = symbol_forms},
    {"GS Z", PREFIX(GS, 'Z'), "b", "Select the symbol that ESC Z prints", select_clone_kind},
};

const CommandFamily symbol_commands = COMMAND_FAMILY("Two-dimensional symbols", rows);
