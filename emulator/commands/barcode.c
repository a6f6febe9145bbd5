#include <stdio.h>

#include "base/numbers.h"
#include "emulator/commands/barcode_data.h"
#include "emulator/commands/params.h"
#include "emulator/commands/symbol.h"
#include "emulator/commands/table.h"
#include "emulator/layout/layout.h"
#include "emulator/layout/motion.h"
#include "emulator/state/state.h"
#include "fonts/glyph.h"
#include "render/barcode.h"
#include "render/symbols.h"

enum {
    LAST_TYPE_WITH_NUL = 6,
    FIRST_COUNTED_TYPE = 65,
    LAST_COUNTED_TYPE = 79,
    CLONE_QR_TYPE = 97,
    CLONE_QR_HEADER_BYTES = 5,
    WIDEST_MODULE = 6,
    BARCODE_WORK = 100,
    BARCODE_WORK_PER_BYTE = 10,
};

static void set_height(Printer *printer, const Command *command)
{
    if (command->params[0] == 0) {
        report_bad_parameter(printer, command, "1 to 255");
        return;
    }
    printer->symbols.barcode.height_dots = command->params[0];
}

static bool has_module_width(const Printer *printer, int dots)
{
    return dots > 0 && byte_set_has(&printer->profile->barcodes.module_widths, (uint8_t)dots);
}

static void set_module_width(Printer *printer, const Command *command)
{
    if (!has_module_width(printer, command->params[0])) {
        report_bad_parameter(printer, command,
                             listed(&printer->profile->barcodes.module_widths).text);
        return;
    }
    printer->symbols.barcode.module_dots = command->params[0];
}

static void set_left_space(Printer *printer, const Command *command)
{
    printer->symbols.barcode.left_dots = command->params[0];
}

static void place_hri(Printer *printer, const Command *command)
{
    const int place = choose(printer, command, 3);
    if (place >= 0) {
        printer->symbols.barcode.hri_above = (place & 1) != 0;
        printer->symbols.barcode.hri_below = (place & 2) != 0;
    }
}

static void select_hri_font(Printer *printer, const Command *command)
{
    choose_font(printer, command, &printer->symbols.barcode.font);
}

/* ---- Reading GS k */

static bool is_counted(uint8_t type)
{
    return type >= FIRST_COUNTED_TYPE;
}

static bool type_exists(uint8_t type)
{
    return type <= LAST_TYPE_WITH_NUL || (is_counted(type) && type <= LAST_COUNTED_TYPE) ||
           type == CLONE_QR_TYPE;
}

static bool has_type(const Printer *printer, uint8_t type)
{
    return type_exists(type) && byte_set_has(&printer->profile->barcodes.types, type);
}

/* Both ranges of types follow the order of Symbology. */
static Symbology symbology_of(uint8_t type)
{
    return type == CLONE_QR_TYPE ? SYMBOLOGY_QR
                                 : (Symbology)(is_counted(type) ? type - FIRST_COUNTED_TYPE : type);
}

const char *barcode_type_name(uint8_t type)
{
    return type_exists(type) ? symbology_name(symbology_of(type)) : NULL;
}

static bool count_is_allowed(const Printer *printer, Symbology symbology, uint8_t count)
{
    return barcode_length_allowed(printer->profile, symbology, count) &&
           (symbology != SYMBOLOGY_ITF || count % 2 == 0);
}

/* Each of these two takes what has come of the data, and answers as a LengthRule does. */
static size_t read_counted(BarcodeData *data, const uint8_t *params, size_t available)
{
    barcode_data_take(data, params + 2, min_size(params[1], available - 2));
    return 2 + data->count + (!data->ended && data->count < params[1]);
}

static size_t read_until_nul(BarcodeData *data, const uint8_t *params, size_t available)
{
    const size_t full = barcode_full_length(data->symbology);
    size_t next = 1;
    while (next < available && params[next] != NUL) {
        barcode_data_take(data, params + next++, 1);
        if (data->ended || data->count == full) {
            return next;
        }
    }
    return next + 1;
}

/* Guess: the printer looks at the first byte of Code 128 before it takes it, so data that was sent
 * with no code set prints whole as text. */
static bool lacks_code_set(const BarcodeData *data)
{
    return data->symbology == SYMBOLOGY_CODE_128 && data->count == 1 &&
           data->fault == BARCODE_FAULT_NO_START;
}

static size_t barcode_length(const Printer *printer, const uint8_t *params, size_t available)
{
    if (!has_type(printer, params[0])) {
        return 1;
    }
    if (params[0] == CLONE_QR_TYPE) {
        return CLONE_QR_HEADER_BYTES +
               (available < CLONE_QR_HEADER_BYTES ? 0 : (size_t)read_word(params + 3));
    }
    BarcodeData data;
    barcode_data_start(&data, printer->profile, symbology_of(params[0]));
    if (!is_counted(params[0])) {
        return read_until_nul(&data, params, available);
    }
    if (available < 2 || !count_is_allowed(printer, data.symbology, params[1])) {
        return 2;
    }
    const size_t length = read_counted(&data, params, available);
    return lacks_code_set(&data) ? 2 : length;
}

/* ---- Printing it */

/* In modules, whatever GS h says. From Epson's GS k. */
static int least_height(Symbology symbology)
{
    return symbology == SYMBOLOGY_DATABAR             ? 33
           : symbology == SYMBOLOGY_DATABAR_TRUNCATED ? 13
           : symbology == SYMBOLOGY_DATABAR_LIMITED   ? 10
           : symbology == SYMBOLOGY_DATABAR_EXPANDED  ? 34
                                                      : 0;
}

static BarSizes bar_sizes(const Printer *printer, const BarcodeData *data, int module_dots)
{
    /* Two and a half times the narrow element, rounded up; the models part at the widest. */
    const int wide_dots = module_dots == WIDEST_MODULE ? printer->profile->barcodes.widest_bar
                                                       : (5 * module_dots + 1) / 2;
    return (BarSizes){
        module_dots, wide_dots,
        max_int(printer->symbols.barcode.height_dots, module_dots * least_height(data->symbology))};
}

static Hri hri(const Printer *printer, const BarcodeData *data)
{
    const BarcodeSettings *settings = &printer->symbols.barcode;
    return (Hri){.characters = data->hri,
                 .count = data->hri_length,
                 .font = profile_font(printer->profile, settings->font),
                 .above = settings->hri_above,
                 .below = settings->hri_below,
                 .spread = printer->profile->barcodes.spread_readable,
                 .room_dots = layout_room(printer)};
}

/* Guess: the feed is as high as the barcode would have been, HRI included. */
static void leave_blank(Printer *printer, const BarcodeData *data)
{
    if (!printer->page.active) {
        const Hri line = hri(printer, data);
        const BarSizes sizes = bar_sizes(printer, data, printer->symbols.barcode.module_dots);
        line_clear(&printer->line);
        motion_feed(printer, 2 * (sizes.height_dots + hri_height_dots(&line)));
    }
}

static void refuse_type(Printer *printer, const Command *command)
{
    const uint8_t type = command->params[0];
    const Phrase types = listed(&printer->profile->barcodes.types);
    if (type_exists(type)) {
        report(printer, DIAGNOSTIC_UNSUPPORTED_COMMAND, span_of(command),
               "%s does not have GS k %d (%s), so its data prints as text\n"
               "Use one of its types (%s), or choose the right model with another profile. If your "
               "printer has it, list it with the profile setting barcodes.types=NUMBERS.",
               printer->profile->model.name, type, symbology_name(symbology_of(type)), types.text);
    } else {
        report(printer, DIAGNOSTIC_BAD_PARAMETER, span_of(command),
               "GS k %d (0x%02X) names no barcode, so its data prints as text\nGS k takes %s", type,
               type, range_words(types.text, type).text);
    }
    report_spill(printer, command, 0);
}

static void refuse_count(Printer *printer, const Command *command)
{
    const Symbology symbology = symbology_of(command->params[0]);
    report(printer, DIAGNOSTIC_BAD_BARCODE_DATA, span_of(command),
           "%s cannot have a length of %d, so no barcode prints and its data prints as text\n"
           "Send %s.",
           symbology_name(symbology), command->params[1],
           barcode_lengths(printer->profile, symbology));
    report_spill(printer, command, command->params[1]);
}

/* The bytes that were counted as data, and that the command ended before. */
static size_t bytes_left_over(const Command *command)
{
    return is_counted(command->params[0]) ? 2 + command->params[1] - command->param_count : 0;
}

static void refuse_data(Printer *printer, const Command *command, const BarcodeData *data)
{
    const bool counted = is_counted(command->params[0]);
    const bool spills = counted ? bytes_left_over(command) > 0 : data->ended;
    report_barcode_fault(printer, command, data, command->params + 1 + counted,
                         spills ? "no barcode prints and what follows prints as text"
                                : "no barcode prints");
    if (spills) {
        report_spill(printer, command, bytes_left_over(command));
    }
    if (data->symbology != SYMBOLOGY_CODE_128) {
        leave_blank(printer, data);
    }
}

static void report_too_wide(Printer *printer, const Command *command, const BarcodeData *data,
                            const Bars *bars)
{
    const int module_dots = printer->symbols.barcode.module_dots;
    int fitting = module_dots - 1;
    while (fitting > 0 &&
           (!has_module_width(printer, fitting) ||
            bars_width_dots(bars, bar_sizes(printer, data, fitting)) > layout_room(printer))) {
        fitting--;
    }
    Phrase cure = {"No GS w is small enough. Shorten the data, widen the area, or use a QR code."};
    if (fitting > 0) {
        snprintf(cure.text, sizeof cure.text, "Send GS w %d first, which makes it %d dots wide.",
                 fitting, bars_width_dots(bars, bar_sizes(printer, data, fitting)));
    }
    report(printer, DIAGNOSTIC_SYMBOL_TOO_WIDE, span_of(command),
           "%s %s is %d dots wide at GS w %d and %s, so it does not print\n%s",
           symbology_name(data->symbology), quoted(data->scanned, data->scanned_length).text,
           bars_width_dots(bars, bar_sizes(printer, data, module_dots)), module_dots,
           room_described(printer).text, cure.text);
}

static void report_not_encoded(Printer *printer, const Command *command, const BarcodeData *data,
                               EncodeStatus status)
{
    const char *name = symbology_name(data->symbology);
    const Phrase text = quoted(data->scanned, data->scanned_length);
    if (status == ENCODE_TOO_LONG) {
        report(printer, DIAGNOSTIC_SYMBOL_TOO_WIDE, span_of(command),
               "%s %s is too long for one barcode, so it does not print\n"
               "Shorten the data, or use a QR code.",
               name, text.text);
    } else {
        report(printer, DIAGNOSTIC_BAD_BARCODE_DATA, span_of(command),
               "%s %s is not GS1 data, so no barcode prints\n"
               "Follow each identifier with the value that it takes, such as (01) with 14 digits.",
               name, text.text);
    }
}

static void print_bars(Printer *printer, const Command *command, const BarcodeData *data,
                       const Bars *bars)
{
    SymbolState *state = &printer->symbols;
    if (!printer->page.active) {
        line_move_to(&printer->line, printer->line.x + state->barcode.left_dots);
    }
    const BarSizes sizes = bar_sizes(printer, data, state->barcode.module_dots);
    if (bars_width_dots(bars, sizes) > layout_room(printer)) {
        report_too_wide(printer, command, data, bars);
        leave_blank(printer, data);
        if (printer->page.active) {
            line_move_to(&printer->line, layout_width(printer));
        }
        return;
    }
    const Hri line = hri(printer, data);
    if (!require_memory(printer, bars_draw(&state->scratch, bars, sizes, &line))) {
        return;
    }
    report_barcode_doubts(printer, command, data);
    /* Other barcodes have one pattern for their data. Goldens keep these words. */
    char encoding[128] = "";
    if (data->symbology == SYMBOLOGY_CODE_128_AUTO ||
        data->symbology == SYMBOLOGY_DATABAR_EXPANDED) {
        const BarcodeSettings *settings = &state->barcode;
        const int places = settings->hri_above + 2 * settings->hri_below;
        snprintf(encoding, sizeof encoding, "%s: module %d, height %d, HRI %d, HRI font %d",
                 symbology_encoder(data->symbology).text, settings->module_dots,
                 settings->height_dots, places, places != 0 ? (int)settings->font : 0);
    }
    const Block block = {.dots = &state->scratch,
                         .item = {.type = PLATEN_ITEM_BARCODE,
                                  .data = (const char *)data->scanned,
                                  .data_length = data->scanned_length,
                                  .symbology = symbology_name(data->symbology),
                                  .encoding = *encoding != '\0' ? encoding : NULL},
                         .bytes = span_of(command),
                         .anchor = ANCHOR_ON_BASELINE,
                         .descent = line.below ? line.font.height : 0};
    layout_print_block(printer, &block);
}

/* Two slips that still give a barcode, though not of all that was sent. */
static void report_lost_data(Printer *printer, const Command *command, const BarcodeData *data)
{
    if (data->symbology == SYMBOLOGY_ITF && data->count % 2 == 1) {
        report(printer, DIAGNOSTIC_BAD_BARCODE_DATA, span_of(command),
               "ITF %s has an odd number of digits, so its last is left out\n"
               "Put a 0 before the first digit.",
               quoted(command->params + 1, data->count).text);
    } else if (bytes_left_over(command) > 0) {
        report(printer, DIAGNOSTIC_BAD_BARCODE_DATA, span_of(command),
               "an asterisk ends Code 39 after %s, so the rest of its data prints as text\n"
               "Send * only at the ends, or use Code 128.",
               quoted(data->scanned, data->scanned_length).text);
        report_spill(printer, command, bytes_left_over(command));
    }
}

static void print_data(Printer *printer, const Command *command, const BarcodeData *data)
{
    if (!charge_work(printer, BARCODE_WORK + BARCODE_WORK_PER_BYTE * data->count)) {
        return;
    }
    Bars bars;
    const EncodeStatus status =
        barcode_encode(&bars, data->symbology, data->encoded, data->encoded_length);
    if (status == ENCODE_OK) {
        print_bars(printer, command, data, &bars);
        report_lost_data(printer, command, data);
    } else if (require_memory(printer, status != ENCODE_OUT_OF_MEMORY)) {
        report_not_encoded(printer, command, data, status);
        leave_blank(printer, data);
    }
}

/* Guess: GS w sets its module. */
static void print_clone_qr(Printer *printer, const Command *command)
{
    const uint8_t *params = command->params;
    if (params[1] > QR_MAX_VERSION || params[2] < 1 || params[2] > 4) {
        report_bad_parameter(printer, command,
                             "a version of 0 to 40 and a level of 1 to 4 after 97");
        return;
    }
    const SymbolSettings settings = {
        {[SETTING_VARIANT] = QR_MODEL_2,
         [SETTING_SIZE] = params[1],
         [SETTING_LEVEL] = '0' + params[2] - 1,
         [SETTING_MODULE_DOTS] = printer->symbols.barcode.module_dots}};
    symbol_print_at_once(printer, command, KIND_QR, &settings, CLONE_QR_HEADER_BYTES);
}

static void print_barcode(Printer *printer, const Command *command)
{
    const uint8_t *params = command->params;
    if (!has_type(printer, params[0])) {
        refuse_type(printer, command);
        return;
    }
    if (params[0] == CLONE_QR_TYPE) {
        print_clone_qr(printer, command);
        return;
    }
    BarcodeData data;
    barcode_data_start(&data, printer->profile, symbology_of(params[0]));
    if (!is_counted(params[0])) {
        read_until_nul(&data, params, command->param_count);
    } else if (!count_is_allowed(printer, data.symbology, params[1])) {
        refuse_count(printer, command);
        return;
    } else if (command->param_count == 2) { /* Only a missing code set ends it here. */
        data.fault = BARCODE_FAULT_NO_START;
    } else {
        read_counted(&data, params, command->param_count);
    }
    if (barcode_data_finish(&data)) {
        print_data(printer, command, &data);
    } else {
        refuse_data(printer, command, &data);
    }
}

static const CommandSpec rows[] = {
    {"GS H", PREFIX(GS, 'H'), "b", "Place the HRI", place_hri,
     .meaning = "%(none|above|below|above and below)"},
    {"GS f", PREFIX(GS, 'f'), "b", "Select the HRI's font", select_hri_font,
     .meaning = "%(A|B|C|D|E)"},
    {"GS h", PREFIX(GS, 'h'), "b", "Set the bar height", set_height, .meaning = "%b dots"},
    {"GS k", PREFIX(GS, 'k'), "b", "Print a barcode", print_barcode, barcode_length,
     APPLIES_ON_EMPTY_LINE, .mid_line_length = one_parameter,
     .traits = TOUCHES_PAPER | CARRIES_TEXT, .role = ROLE_BARCODE, .meaning = "%k"},
    {"GS w", PREFIX(GS, 'w'), "b", "Set the module width", set_module_width, .traits = MAY_TAKE_TEN,
     .meaning = "%b dots"},
    {"GS x", PREFIX(GS, 'x'), "b", "Set the space left of barcodes (clones)", set_left_space,
     .traits = MAY_TAKE_TEN, .meaning = "%b dots"},
};

const CommandFamily barcode_commands = COMMAND_FAMILY("Barcodes", rows);
