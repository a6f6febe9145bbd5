/* <barcode> and <symbol>. */

#include "base/bytes.h"
#include "base/utf8.h"
#include "formats/epos/translation.h"

enum {
    MAX_SYMBOL_BYTES = MAX_WORD - 4,
    SELECT = 65,
    SELECT_SIZE = 66,
    SET_MODULE = 67,
    SET_ROW_HEIGHT = 68,
    SET_LEVEL = 69,
    SET_TRUNCATED = 70,
    SET_WIDEST = 71,
    STORE_DATA = 80,
    PRINT_DATA = 81,
};

/* The cn of GS ( k. */
typedef enum EposSymbolKind {
    EPOS_PDF417 = 48,
    EPOS_QR = 49,
    EPOS_MAXICODE = 50,
    EPOS_DATABAR = 51,
    EPOS_AZTEC = 53,
    EPOS_DATA_MATRIX = 54,
} EposSymbolKind;

typedef struct EposSymbol {
    EposSymbolKind kind;
    int variant;
    int least_module, most_module, usual_module; /* All 0 if it has one size. */
} EposSymbol;

#define SYMBOL_TYPES                                                                               \
    "qrcode_model_1 qrcode_model_2 qrcode_micro pdf417_standard pdf417_truncated "                 \
    "maxicode_mode_2 maxicode_mode_3 maxicode_mode_4 maxicode_mode_5 maxicode_mode_6 "             \
    "gs1_databar_stacked gs1_databar_stacked_omnidirectional gs1_databar_expanded_stacked "        \
    "azteccode_fullrange azteccode_compact datamatrix_square datamatrix_rectangle_8 "              \
    "datamatrix_rectangle_12 datamatrix_rectangle_16"

/* In that order. */
static const EposSymbol symbols[] = {
    {EPOS_QR, '1', 1, 16, 3},
    {EPOS_QR, '2', 1, 16, 3},
    {EPOS_QR, '3', 1, 16, 3},
    {EPOS_PDF417, 0, 2, 8, 3},
    {EPOS_PDF417, 1, 2, 8, 3},
    {EPOS_MAXICODE, '2'},
    {EPOS_MAXICODE, '3'},
    {EPOS_MAXICODE, '4'},
    {EPOS_MAXICODE, '5'},
    {EPOS_MAXICODE, '6'},
    {EPOS_DATABAR, 72, 2, 8, 2},
    {EPOS_DATABAR, 73, 2, 8, 2},
    {EPOS_DATABAR, 76, 2, 8, 2},
    {EPOS_AZTEC, 0, 2, 16, 3},
    {EPOS_AZTEC, 1, 2, 16, 3},
    {EPOS_DATA_MATRIX, 0, 2, 16, 3},
    {EPOS_DATA_MATRIX, 8, 2, 16, 3},
    {EPOS_DATA_MATRIX, 12, 2, 16, 3},
    {EPOS_DATA_MATRIX, 16, 2, 16, 3},
};

/* Replaces \xNN and \\ in place. Returns whether a command can carry the result. */
static bool unescape(Translation *translation, size_t max_bytes)
{
    Buffer *content = &translation->content;
    size_t length = 0;
    for (size_t at = 0; at < content->length; at++) {
        const char *rest = buffer_text(content) + at; /* It ends with a NUL. */
        uint8_t byte = content->data[at];
        if (byte == '\\' && rest[1] == 'x' && digit_value(rest[2]) < 16 &&
            digit_value(rest[3]) < 16) {
            byte = (uint8_t)(digit_value(rest[2]) * 16 + digit_value(rest[3]));
            at += 3;
        } else if (byte == '\\' && rest[1] == '\\') {
            at++;
        }
        content->data[length++] = byte;
    }
    buffer_truncate(content, length);
    if (length == 0 || length > max_bytes) {
        epos_note(translation, "<%s> takes 1 to %zu bytes and has %zu, so it does not print",
                  translation->element, max_bytes, length);
    }
    return length > 0 && length <= max_bytes;
}

void epos_write_barcode(Translation *translation)
{
    static const uint8_t types[] = {65, 66, 67, 67, 68, 68, 69, 70, 71,
                                    72, 73, 74, 75, 76, 77, 78, 79};
    const int type = epos_required_choice(
        translation, "type",
        "upc_a upc_e ean13 jan13 ean8 jan8 code39 itf codabar code93 code128 gs1_128 "
        "gs1_databar_omnidirectional gs1_databar_truncated gs1_databar_limited "
        "gs1_databar_expanded code128_auto");
    const int hri = epos_choice(translation, "hri", "none above below both", 0);
    const int font = epos_choice(translation, "font", EPOS_FONTS, 0);
    const int width = epos_number(translation, "width", 2, 6, 3);
    const int height = epos_number(translation, "height", 1, MAX_BYTE, 162);
    epos_end_line(translation);
    epos_place(translation);
    if (unescape(translation, MAX_BYTE)) {
        epos_send(translation, "\035H", VALUES(hri));
        epos_send(translation, "\035f", VALUES(font));
        epos_send(translation, "\035w", VALUES(width));
        epos_send(translation, "\035h", VALUES(height));
        epos_send(translation, "\035k", VALUES(types[type], (int)translation->content.length));
        buffer_append(translation->job, translation->content.data, translation->content.length);
    }
}

static void call(Translation *translation, const int *values, size_t count)
{
    epos_send_counted(translation, "\035(k", 0, values, count);
}

/* Clients send 0 for a value that they leave to the printer, or that does not apply. */
static int read_setting(Translation *translation, const char *name, int least, int most, int usual)
{
    const bool is_given = epos_number(translation, name, 0, MAX_WORD, 0) != 0;
    return is_given && most > 0 ? epos_number(translation, name, least, most, usual) : usual;
}

/* Guess: a level of another kind of symbol is this one's default. */
static int read_level(Translation *translation, EposSymbolKind kind)
{
    enum {
        FIRST_LETTER = 1,
        FIRST_NUMBER = 5,
        USUAL_PERCENT = 23,
    };
    const char *text = epos_attribute(translation, "level");
    if (text != NULL && is_ascii_digit((uint8_t)*text)) {
        const int percent =
            read_setting(translation, "level", 5, kind == EPOS_AZTEC ? 95 : 0, USUAL_PERCENT);
        return kind == EPOS_AZTEC ? percent : 1;
    }
    const int level = epos_choice(translation, "level",
                                  "default level_l level_m level_q level_h level_0 level_1 level_2 "
                                  "level_3 level_4 level_5 level_6 level_7 level_8",
                                  0);
    if (kind == EPOS_QR) {
        return level >= FIRST_LETTER && level < FIRST_NUMBER ? level - FIRST_LETTER : 1;
    }
    return kind == EPOS_AZTEC ? USUAL_PERCENT : level >= FIRST_NUMBER ? level - FIRST_NUMBER : 1;
}

static void set_up_symbol(Translation *translation, const EposSymbol *symbol)
{
    const int kind = (int)symbol->kind;
    const bool is_pdf417 = symbol->kind == EPOS_PDF417;
    const int level = read_level(translation, symbol->kind);
    const int module = read_setting(translation, "width", symbol->least_module, symbol->most_module,
                                    symbol->usual_module);
    const int row_height = read_setting(translation, "height", 2, is_pdf417 ? 8 : 0, 3);
    const int size = read_setting(translation, "size", 1, is_pdf417 ? 30 : MAX_WORD, 0);
    switch (symbol->kind) {
    case EPOS_PDF417:
        call(translation, VALUES(kind, SELECT, size));
        call(translation, VALUES(kind, SET_ROW_HEIGHT, row_height));
        call(translation, VALUES(kind, SET_LEVEL, '0', '0' + level));
        call(translation, VALUES(kind, SET_TRUNCATED, symbol->variant));
        break;
    case EPOS_QR:
        call(translation, VALUES(kind, SELECT, symbol->variant, 0));
        call(translation, VALUES(kind, SET_LEVEL, '0' + level));
        break;
    case EPOS_MAXICODE:
        call(translation, VALUES(kind, SELECT, symbol->variant));
        return;
    case EPOS_DATABAR:
        call(translation, VALUES(kind, SET_WIDEST, LOW_HIGH(size)));
        break;
    case EPOS_AZTEC:
        call(translation, VALUES(kind, SELECT_SIZE, symbol->variant, 0));
        call(translation, VALUES(kind, SET_LEVEL, level));
        break;
    case EPOS_DATA_MATRIX:
        call(translation, VALUES(kind, SELECT_SIZE, symbol->variant > 0, symbol->variant, 0));
        break;
    }
    call(translation, VALUES(kind, SET_MODULE, module));
}

void epos_write_symbol(Translation *translation)
{
    const EposSymbol *symbol = &symbols[epos_required_choice(translation, "type", SYMBOL_TYPES)];
    epos_end_line(translation);
    epos_place(translation);
    set_up_symbol(translation, symbol);
    if (unescape(translation, MAX_SYMBOL_BYTES)) {
        const Buffer *data = &translation->content;
        const int head[] = {(int)symbol->kind, STORE_DATA, '0', symbol->variant};
        epos_send_counted(translation, "\035(k", data->length, head,
                          symbol->kind == EPOS_DATABAR ? 4 : 3);
        buffer_append(translation->job, data->data, data->length);
        call(translation, VALUES((int)symbol->kind, PRINT_DATA, '0'));
    }
}
