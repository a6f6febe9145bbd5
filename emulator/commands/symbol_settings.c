#include "emulator/commands/symbol_encode.h"

#include "base/array.h"
#include "emulator/state/state.h"
#include "render/symbols.h"

enum {
    MODULE_FUNCTION = 67,
    PDF417_BY_LEVEL = 48,
    PDF417_BY_RATIO = 49,
    PDF417_MAX_RATIO = 40,
    LEAST_STACKED_DOTS = 106,
    MOST_STACKED_DOTS = 3952,
};

typedef struct SettingRule SettingRule;

/* False, with the settings unchanged, if a value is out of range. */
typedef bool Setter(int *settings, const SettingRule *rule, const uint8_t *values);

struct SettingRule {
    SymbolKind kind;
    uint8_t function;
    uint8_t count;
    Setter *set;
    const char *allowed;
    SymbolSetting setting; /* This and the range are for set_number. */
    int least, most;
};

static bool within(int value, int least, int most)
{
    return value >= least && value <= most;
}

static bool set_if_within(int *settings, const SettingRule *rule, int value)
{
    if (!within(value, rule->least, rule->most)) {
        return false;
    }
    settings[rule->setting] = value;
    return true;
}

static bool set_number(int *settings, const SettingRule *rule, const uint8_t *values)
{
    return set_if_within(settings, rule, values[0]);
}

static bool set_small_number(int *settings, const SettingRule *rule, const uint8_t *values)
{
    return set_if_within(settings, rule, small_number(values[0]));
}

static bool set_number_or_automatic(int *settings, const SettingRule *rule, const uint8_t *values)
{
    const int value = rule->count == 2 ? read_word(values) : values[0];
    if (value == 0) {
        settings[rule->setting] = 0;
    }
    return value == 0 || set_if_within(settings, rule, value);
}

static bool set_pdf417_correction(int *settings, const SettingRule *rule, const uint8_t *values)
{
    (void)rule;
    if (values[0] == PDF417_BY_LEVEL && within(values[1] - '0', 0, PDF417_MAX_LEVEL)) {
        settings[SETTING_LEVEL] = values[1] - '0';
        settings[SETTING_SHARE] = 0;
        return true;
    }
    if (values[0] == PDF417_BY_RATIO && within(values[1], 1, PDF417_MAX_RATIO)) {
        settings[SETTING_SHARE] = values[1];
        return true;
    }
    return false;
}

static bool set_aztec_shape(int *settings, const SettingRule *rule, const uint8_t *values)
{
    (void)rule;
    const int compact = small_number(values[0]);
    const int layers = values[1];
    const bool has_layers = compact == 1
                                ? layers <= AZTEC_MAX_COMPACT_LAYERS
                                : within(layers, AZTEC_MIN_FULL_LAYERS, AZTEC_MAX_FULL_LAYERS);
    if (compact > 1 || (layers != 0 && !has_layers)) {
        return false;
    }
    settings[SETTING_VARIANT] = compact;
    settings[SETTING_SIZE] = layers;
    return true;
}

static bool set_data_matrix_shape(int *settings, const SettingRule *rule, const uint8_t *values)
{
    (void)rule;
    const int rectangle = small_number(values[0]);
    if (rectangle > 1 ||
        !data_matrix_has_size((DataMatrixOptions){rectangle == 1, values[1], values[2]})) {
        return false;
    }
    settings[SETTING_VARIANT] = rectangle;
    settings[SETTING_ROWS] = values[1];
    settings[SETTING_COLUMNS] = values[2];
    return true;
}

static const SettingRule rules[] = {
    {KIND_PDF417, 65, 1, set_number, "0 to 30 columns", SETTING_COLUMNS, 0, PDF417_MAX_COLUMNS},
    {KIND_PDF417, 66, 1, set_number_or_automatic, "0, or 3 to 90 rows", SETTING_ROWS,
     PDF417_MIN_ROWS, PDF417_MAX_ROWS},
    {KIND_PDF417, 67, 1, set_number, "a module of 2 to 8 dots", SETTING_MODULE_DOTS, 2, 8},
    {KIND_PDF417, 68, 1, set_number, "a row height of 2 to 8 modules", SETTING_ROW_HEIGHT, 2, 8},
    {KIND_PDF417, 69, 2, set_pdf417_correction,
     "48 and a level from 48 to 56, or 49 and a ratio from 1 to 40"},
    {KIND_PDF417, 70, 1, set_number, "0 for standard or 1 for truncated", SETTING_VARIANT, 0, 1},
    {KIND_QR, 65, 2, set_number, "a model from 49 to 51, then 0", SETTING_VARIANT, QR_MODEL_1,
     QR_MODEL_MICRO},
    {KIND_QR, 67, 1, set_number, "a module of 1 to 16 dots", SETTING_MODULE_DOTS, 1, 16},
    {KIND_QR, 69, 1, set_number, "a level from 48 to 51, for L, M, Q and H", SETTING_LEVEL, 48, 51},
    {KIND_MAXICODE, 65, 1, set_number, "a mode from 50 to 54", SETTING_VARIANT, 50, 54},
    {KIND_DATABAR, 67, 1, set_number, "a module of 2 to 8 dots", SETTING_MODULE_DOTS, 2, 8},
    {KIND_DATABAR, 71, 2, set_number_or_automatic, "a width of 0, or 106 to 3952 dots",
     SETTING_WIDEST_DOTS, LEAST_STACKED_DOTS, MOST_STACKED_DOTS},
    {KIND_COMPOSITE, 67, 1, set_number, "a module of 2 to 8 dots", SETTING_MODULE_DOTS, 2, 8},
    {KIND_COMPOSITE, 71, 2, set_number_or_automatic, "a width of 0, or 106 to 3952 dots",
     SETTING_WIDEST_DOTS, LEAST_STACKED_DOTS, MOST_STACKED_DOTS},
    {KIND_COMPOSITE, 72, 1, set_small_number, "0 for no HRI, or 1 to 5 for fonts A to E",
     SETTING_HRI_FONT, 0, PROFILE_MAX_FONTS},
    {KIND_AZTEC, 66, 2, set_aztec_shape,
     "0 and 4 to 32 layers, or 1 and 1 to 4 layers; 0 layers is automatic"},
    {KIND_AZTEC, 67, 1, set_number, "a module of 2 to 16 dots", SETTING_MODULE_DOTS, 2, 16},
    {KIND_AZTEC, 69, 1, set_number, "5 to 95 percent", SETTING_SHARE, 5, 95},
    {KIND_DATA_MATRIX, 66, 3, set_data_matrix_shape,
     "0 for a square or 1 for a rectangle, then the rows and columns of a standard size, or 0 0"},
    {KIND_DATA_MATRIX, 67, 1, set_number, "a module of 2 to 16 dots", SETTING_MODULE_DOTS, 2, 16},
};

static const SettingRule *find_rule(SymbolKind kind, uint8_t function)
{
    for (size_t index = 0; index < ARRAY_LENGTH(rules); index++) {
        if (rules[index].kind == kind && rules[index].function == function) {
            return &rules[index];
        }
    }
    return NULL;
}

int symbol_least_module_dots(SymbolKind kind)
{
    const SettingRule *rule = find_rule(kind, MODULE_FUNCTION);
    return rule != NULL ? rule->least : 0;
}

void report_bad_symbol_call(Printer *printer, const SymbolCall *call, const char *allowed)
{
    report(printer, DIAGNOSTIC_BAD_PARAMETER, span_of(call->command),
           "%s was ignored because a value is out of range\nFunction %d of %s takes %s",
           described_with_hex(call->command).text, call->function, symbol_kind_name(call->kind),
           range_words(allowed, call->count > 0 ? call->values[0] : NO_SINGLE_VALUE).text);
}

static bool lacks_qr_model(const Printer *printer, const SettingRule *rule, uint8_t model)
{
    return rule->kind == KIND_QR && rule->setting == SETTING_VARIANT &&
           within(model, rule->least, rule->most) &&
           !byte_set_has(&printer->profile->symbols.qr_models, model);
}

void symbol_set(Printer *printer, const SymbolCall *call)
{
    const Command *command = call->command;
    const SettingRule *rule = find_rule(call->kind, call->function);
    if (rule == NULL) {
        report(printer, DIAGNOSTIC_BAD_PARAMETER, span_of(command),
               "%s was ignored because %s has no function %d\n"
               "Check cn and fn, the two bytes after the length. Functions lie in %s",
               described_with_hex(command).text, symbol_kind_name(call->kind), call->function,
               range_words("65 to 72, and 80 to 82", call->function).text);
    } else if (call->count != rule->count) {
        report(printer, DIAGNOSTIC_BAD_PARAMETER, span_of(command),
               "%s was ignored because its length is wrong\n"
               "Function %d of %s has a length of %d, and takes %s.",
               described(command).text, call->function, symbol_kind_name(call->kind),
               2 + rule->count, rule->allowed);
    } else if (lacks_qr_model(printer, rule, call->values[0])) {
        report_unsupported(printer, command);
    } else if (!rule->set(printer->symbols.settings[call->kind].values, rule, call->values)) {
        report_bad_symbol_call(printer, call, rule->allowed);
    }
}
