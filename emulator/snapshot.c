#include "emulator/snapshot.h"

#include "emulator/layout/characters.h"
#include "emulator/state/state.h"

typedef enum SnapshotField {
    READING_MODE,
    READING_POSITION,
    READING_JUSTIFY,
    READING_MARGIN,
    READING_AREA,
    READING_LINE_SPACING,
    READING_UPSIDE_DOWN,
    READING_FONT,
    READING_WIDTH,
    READING_HEIGHT,
    READING_EMPHASIS,
    READING_DOUBLE_STRIKE,
    READING_UNDERLINE,
    READING_REVERSE,
    READING_SIDEWAYS,
    READING_RIGHT_SPACING,
    READING_CODE_PAGE,
    READING_NATIONAL_SET,
    READING_MULTIBYTE,
    READING_USER_GLYPHS,
    READING_BAR_HEIGHT,
    READING_BAR_MODULE,
    READING_HRI,
    READING_QR_MODULE,
    READING_QR_LEVEL,
    READING_COUNT,
} SnapshotField;

_Static_assert((int)READING_COUNT == (int)SNAPSHOT_SIZE, "a snapshot holds each reading");

typedef enum Unit {
    UNIT_WORD, /* The value is an index into the words. */
    UNIT_DOTS,
    UNIT_HALF_DOTS,
    UNIT_TIMES,
    UNIT_CODE_PAGE,
    UNIT_NATIONAL_SET,
} Unit;

typedef struct Label {
    char name[20];
    char scope[8];
    Unit unit;
    char words[ENCODING_UTF8 + 2][10];
} Label;

static const Label labels[READING_COUNT] = {
    [READING_MODE] = {"Mode", "all", UNIT_WORD, {"standard", "page"}},
    [READING_POSITION] = {"Position in line", "none", UNIT_DOTS},
    [READING_JUSTIFY] = {"Justification", "all", UNIT_WORD, {"left", "centre", "right"}},
    [READING_MARGIN] = {"Left margin", "all", UNIT_DOTS},
    [READING_AREA] = {"Print area", "all", UNIT_DOTS},
    [READING_LINE_SPACING] = {"Line spacing", "all", UNIT_HALF_DOTS},
    [READING_UPSIDE_DOWN] = {"Upside down", "all", UNIT_WORD, {"off", "on"}},
    [READING_FONT] = {"Font", "text", UNIT_WORD, {"A", "B", "C", "D", "E"}},
    [READING_WIDTH] = {"Character width", "text", UNIT_TIMES},
    [READING_HEIGHT] = {"Character height", "text", UNIT_TIMES},
    [READING_EMPHASIS] = {"Emphasis", "text", UNIT_WORD, {"off", "on"}},
    [READING_DOUBLE_STRIKE] = {"Double strike", "text", UNIT_WORD, {"off", "on"}},
    [READING_UNDERLINE] = {"Underline", "text", UNIT_WORD, {"off", "1 dot", "2 dots"}},
    [READING_REVERSE] = {"Reverse", "text", UNIT_WORD, {"off", "on"}},
    [READING_SIDEWAYS] = {"Sideways", "text", UNIT_WORD, {"off", "on"}},
    [READING_RIGHT_SPACING] = {"Character spacing", "text", UNIT_DOTS},
    [READING_CODE_PAGE] = {"Code page", "text", UNIT_CODE_PAGE},
    [READING_NATIONAL_SET] = {"National set", "text", UNIT_NATIONAL_SET},
    [READING_MULTIBYTE] = {"Multi-byte text",
                           "text",
                           UNIT_WORD,
                           {"off", [1 + ENCODING_GB18030] = "GB18030", [1 + ENCODING_BIG5] = "Big5",
                            [1 + ENCODING_EUC_KR] = "EUC-KR",
                            [1 + ENCODING_SHIFT_JIS] = "Shift JIS", [1 + ENCODING_JIS] = "JIS",
                            [1 + ENCODING_UTF8] = "UTF-8"}},
    [READING_USER_GLYPHS] = {"User glyphs", "text", UNIT_WORD, {"off", "on"}},
    [READING_BAR_HEIGHT] = {"Barcode height", "barcode", UNIT_DOTS},
    [READING_BAR_MODULE] = {"Barcode module", "barcode", UNIT_DOTS},
    [READING_HRI] = {"Readable line", "barcode", UNIT_WORD, {"none", "above", "below", "both"}},
    [READING_QR_MODULE] = {"QR module", "symbol", UNIT_DOTS},
    [READING_QR_LEVEL] = {"QR correction", "symbol", UNIT_WORD, {"L", "M", "Q", "H"}},
};

Snapshot snapshot_take(const Printer *printer)
{
    const Modes *modes = &printer->modes;
    const Spacing *spacing = printer->page.active ? &modes->page_spacing : &modes->standard_spacing;
    const BarcodeSettings *barcode = &printer->symbols.barcode;
    const int *qr = printer->symbols.settings[KIND_QR].values;
    Encoding encoding = ENCODING_UTF8;
    const bool is_multibyte = characters_encoding(printer, &encoding);
    return (Snapshot){{
        [READING_MODE] = printer->page.active,
        [READING_POSITION] = printer->line.x,
        [READING_JUSTIFY] = (int)modes->justify,
        [READING_MARGIN] = modes->left_margin_dots,
        [READING_AREA] = modes->area_width_dots,
        [READING_LINE_SPACING] = spacing->line_half_dots,
        [READING_UPSIDE_DOWN] = modes->upside_down,
        [READING_FONT] = font_number(modes->font),
        [READING_WIDTH] = modes->single.width_factor,
        [READING_HEIGHT] = modes->single.height_factor,
        [READING_EMPHASIS] = modes->emphasis,
        [READING_DOUBLE_STRIKE] = modes->double_strike,
        [READING_UNDERLINE] = modes->single.underline ? modes->single.underline_dots : 0,
        [READING_REVERSE] = modes->reverse,
        [READING_SIDEWAYS] = modes->sideways,
        [READING_RIGHT_SPACING] = spacing->right_dots,
        [READING_CODE_PAGE] = modes->code_page,
        [READING_NATIONAL_SET] = modes->national_set,
        [READING_MULTIBYTE] = is_multibyte ? 1 + (int)encoding : 0,
        [READING_USER_GLYPHS] = modes->use_user_glyphs,
        [READING_BAR_HEIGHT] = barcode->height_dots,
        [READING_BAR_MODULE] = barcode->module_dots,
        [READING_HRI] = barcode->hri_above + 2 * barcode->hri_below,
        [READING_QR_MODULE] = qr[SETTING_MODULE_DOTS],
        [READING_QR_LEVEL] = qr[SETTING_LEVEL] - '0',
    }};
}

const char *snapshot_name(size_t index)
{
    return labels[index].name;
}

const char *snapshot_scope(size_t index)
{
    return labels[index].scope;
}

void snapshot_describe(const Snapshot *snapshot, size_t index, const PlatenProfile *profile,
                       Buffer *words)
{
    const int value = snapshot->values[index];
    switch (labels[index].unit) {
    case UNIT_WORD:
        buffer_append_text(words, labels[index].words[value]);
        break;
    case UNIT_DOTS:
        buffer_printf(words, "%d dot%s", value, value == 1 ? "" : "s");
        break;
    case UNIT_HALF_DOTS:
        buffer_printf(words, "%d%s dots", value / 2, value % 2 != 0 ? ".5" : "");
        break;
    case UNIT_TIMES:
        buffer_printf(words, "%d×", value);
        break;
    case UNIT_CODE_PAGE:
        buffer_printf(words, "%d", value);
        if (profile->code_pages[value].kind == PAGE_SINGLE_BYTE) {
            buffer_printf(words, " (%s)", profile->code_pages[value].table->name);
        }
        break;
    case UNIT_NATIONAL_SET:
        buffer_append_text(words, national_set_name(value));
        break;
    }
}
