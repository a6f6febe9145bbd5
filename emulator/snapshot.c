#include "emulator/snapshot.h"

#include "emulator/layout/characters.h"
#include "emulator/state/state.h"

typedef enum SnapshotField {
    SNAPSHOT_MODE,
    SNAPSHOT_POSITION,
    SNAPSHOT_JUSTIFY,
    SNAPSHOT_MARGIN,
    SNAPSHOT_AREA,
    SNAPSHOT_LINE_SPACING,
    SNAPSHOT_UPSIDE_DOWN,
    SNAPSHOT_FONT,
    SNAPSHOT_WIDTH,
    SNAPSHOT_HEIGHT,
    SNAPSHOT_EMPHASIS,
    SNAPSHOT_DOUBLE_STRIKE,
    SNAPSHOT_UNDERLINE,
    SNAPSHOT_REVERSE,
    SNAPSHOT_SIDEWAYS,
    SNAPSHOT_RIGHT_SPACING,
    SNAPSHOT_CODE_PAGE,
    SNAPSHOT_NATIONAL_SET,
    SNAPSHOT_MULTIBYTE,
    SNAPSHOT_USER_GLYPHS,
    SNAPSHOT_BAR_HEIGHT,
    SNAPSHOT_BAR_MODULE,
    SNAPSHOT_HRI,
    SNAPSHOT_QR_MODULE,
    SNAPSHOT_QR_LEVEL,
    SNAPSHOT_COUNT,
} SnapshotField;

_Static_assert((int)SNAPSHOT_COUNT == (int)SNAPSHOT_SIZE, "a snapshot holds each field");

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

static const Label labels[SNAPSHOT_COUNT] = {
    [SNAPSHOT_MODE] = {"Mode", "all", UNIT_WORD, {"standard", "page"}},
    [SNAPSHOT_POSITION] = {"Position in line", "none", UNIT_DOTS},
    [SNAPSHOT_JUSTIFY] = {"Justification", "all", UNIT_WORD, {"left", "centre", "right"}},
    [SNAPSHOT_MARGIN] = {"Left margin", "all", UNIT_DOTS},
    [SNAPSHOT_AREA] = {"Print area", "all", UNIT_DOTS},
    [SNAPSHOT_LINE_SPACING] = {"Line spacing", "all", UNIT_HALF_DOTS},
    [SNAPSHOT_UPSIDE_DOWN] = {"Upside down", "all", UNIT_WORD, {"off", "on"}},
    [SNAPSHOT_FONT] = {"Font", "text", UNIT_WORD, {"A", "B", "C", "D", "E"}},
    [SNAPSHOT_WIDTH] = {"Character width", "text", UNIT_TIMES},
    [SNAPSHOT_HEIGHT] = {"Character height", "text", UNIT_TIMES},
    [SNAPSHOT_EMPHASIS] = {"Emphasis", "text", UNIT_WORD, {"off", "on"}},
    [SNAPSHOT_DOUBLE_STRIKE] = {"Double strike", "text", UNIT_WORD, {"off", "on"}},
    [SNAPSHOT_UNDERLINE] = {"Underline", "text", UNIT_WORD, {"off", "1 dot", "2 dots"}},
    [SNAPSHOT_REVERSE] = {"Reverse", "text", UNIT_WORD, {"off", "on"}},
    [SNAPSHOT_SIDEWAYS] = {"Sideways", "text", UNIT_WORD, {"off", "on"}},
    [SNAPSHOT_RIGHT_SPACING] = {"Character spacing", "text", UNIT_DOTS},
    [SNAPSHOT_CODE_PAGE] = {"Code page", "text", UNIT_CODE_PAGE},
    [SNAPSHOT_NATIONAL_SET] = {"National set", "text", UNIT_NATIONAL_SET},
    [SNAPSHOT_MULTIBYTE] = {"Multi-byte text",
                            "text",
                            UNIT_WORD,
                            {"off", [1 + ENCODING_GB18030] = "GB18030",
                             [1 + ENCODING_BIG5] = "Big5", [1 + ENCODING_EUC_KR] = "EUC-KR",
                             [1 + ENCODING_SHIFT_JIS] = "Shift JIS", [1 + ENCODING_JIS] = "JIS",
                             [1 + ENCODING_UTF8] = "UTF-8"}},
    [SNAPSHOT_USER_GLYPHS] = {"User glyphs", "text", UNIT_WORD, {"off", "on"}},
    [SNAPSHOT_BAR_HEIGHT] = {"Barcode height", "barcode", UNIT_DOTS},
    [SNAPSHOT_BAR_MODULE] = {"Barcode module", "barcode", UNIT_DOTS},
    [SNAPSHOT_HRI] = {"Readable line", "barcode", UNIT_WORD, {"none", "above", "below", "both"}},
    [SNAPSHOT_QR_MODULE] = {"QR module", "symbol", UNIT_DOTS},
    [SNAPSHOT_QR_LEVEL] = {"QR correction", "symbol", UNIT_WORD, {"L", "M", "Q", "H"}},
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
        [SNAPSHOT_MODE] = printer->page.active,
        [SNAPSHOT_POSITION] = printer->line.x,
        [SNAPSHOT_JUSTIFY] = (int)modes->justify,
        [SNAPSHOT_MARGIN] = modes->left_margin_dots,
        [SNAPSHOT_AREA] = modes->area_width_dots,
        [SNAPSHOT_LINE_SPACING] = spacing->line_half_dots,
        [SNAPSHOT_UPSIDE_DOWN] = modes->upside_down,
        [SNAPSHOT_FONT] = font_number(modes->font),
        [SNAPSHOT_WIDTH] = modes->single.width_factor,
        [SNAPSHOT_HEIGHT] = modes->single.height_factor,
        [SNAPSHOT_EMPHASIS] = modes->emphasis,
        [SNAPSHOT_DOUBLE_STRIKE] = modes->double_strike,
        [SNAPSHOT_UNDERLINE] = modes->single.underline ? modes->single.underline_dots : 0,
        [SNAPSHOT_REVERSE] = modes->reverse,
        [SNAPSHOT_SIDEWAYS] = modes->sideways,
        [SNAPSHOT_RIGHT_SPACING] = spacing->right_dots,
        [SNAPSHOT_CODE_PAGE] = modes->code_page,
        [SNAPSHOT_NATIONAL_SET] = modes->national_set,
        [SNAPSHOT_MULTIBYTE] = is_multibyte ? 1 + (int)encoding : 0,
        [SNAPSHOT_USER_GLYPHS] = modes->use_user_glyphs,
        [SNAPSHOT_BAR_HEIGHT] = barcode->height_dots,
        [SNAPSHOT_BAR_MODULE] = barcode->module_dots,
        [SNAPSHOT_HRI] = barcode->hri_above + 2 * barcode->hri_below,
        [SNAPSHOT_QR_MODULE] = qr[SETTING_MODULE_DOTS],
        [SNAPSHOT_QR_LEVEL] = qr[SETTING_LEVEL] - '0',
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
