#include <string.h>

#include "base/array.h"
#include "emulator/commands/barcode_report.h"
#include "emulator/commands/families.h"
#include "emulator/commands/symbol_encode.h"
#include "emulator/commands/symbol_print.h"
#include "emulator/commands/symbol_settings.h"
#include "emulator/layout.h"
#include "emulator/state.h"
#include "render/data_matrix.h"
#include "render/pdf417.h"
#include "render/qr.h"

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
    return check_memory(printer, !place->failed);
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
    /* Guess: all but those of QR, MaxiCode and DataBar. */
    static const char identifiers[KIND_COUNT] = {0x2F, 0x36, 0x37, 0x4F, 0x50, 0x58, 0x59};
    const SymbolState *state = &printer->symbols;
    const EncodedSymbol *symbol =
        has_data(&state->stored, call->kind)
            ? symbol_encode(printer, &state->stored, &state->settings[call->kind])
            : NULL;
    const int width = symbol != NULL ? symbol->width_dots : 0;
    const bool printable = width > 0 && width <= layout_room(printer) && !is_mid_line(printer);
    send_reply_text(printer, "7%c%d\037%d\0371\037%c", identifiers[call->kind], width,
                    symbol != NULL ? symbol->height_dots : 0, printable ? '0' : '1');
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
               "GS ( k was ignored because %d names no kind of symbol\nIts cn takes %s.", number,
               listed(types).text);
        return;
    }
    const SymbolCall call = {command, (SymbolKind)(number - FIRST_KIND), command->params[3],
                             command->params + 4, command->param_count - 4};
    if (byte_set_has(types, number)) {
        run_call(printer, &call);
    } else {
        report(printer, DIAGNOSTIC_UNSUPPORTED_COMMAND, span_of(command),
               "%s does not have %s (GS ( k with cn %d), so none prints\n"
               "Send the symbol as an image, or choose the right model with -p.",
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

static void print_clone_symbol(Printer *printer, const Command *command)
{
    SymbolData data = {.kind = printer->symbols.clone_kind};
    SymbolSettings settings = {{[SETTING_MODULE_DOTS] = printer->symbols.barcode.module_dots}};
    const uint8_t *params = command->params;
    const char *allowed = data.kind == KIND_QR ? read_clone_qr(settings.values, params)
                          : data.kind == KIND_PDF417
                              ? read_clone_pdf417(settings.values, params)
                              : read_clone_data_matrix(settings.values, params);
    if (allowed != NULL) {
        report_bad_parameter(printer, command, allowed);
    } else if (command->param_count == 5) {
        report(printer, DIAGNOSTIC_BAD_BARCODE_DATA, span_of(command),
               "ESC Z has no data, so nothing prints\nCheck its length, low byte first.");
    } else if (keep(printer, &data.bytes, params + 5, command->param_count - 5)) {
        symbol_print(printer, command, &data, &settings);
    }
    buffer_free(&data.bytes);
}

static size_t clone_symbol_length(const Printer *printer, const uint8_t *params, size_t available)
{
    return 3 + counted_length(printer, params + 3, available - 3);
}

static const CommandSpec rows[] = {
    {"ESC Z", PREFIX(ESC, 'Z'), "bbbw", "Print a QR code", print_clone_symbol, clone_symbol_length,
     APPLIES_ON_EMPTY_LINE},
    {"GS ( k", PREFIX(GS, '(', 'k'), "w", "Set up and print a symbol", run_symbol_function,
     counted_length},
    {"GS Z", PREFIX(GS, 'Z'), "b", "Select the symbol that ESC Z prints", select_clone_kind},
};

const CommandFamily symbol_commands = COMMAND_FAMILY("Two-dimensional symbols", rows);
