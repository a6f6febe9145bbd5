#include "emulator/state/modes.h"

enum {
    DEFAULT_TAB_CELLS = 8
};

Modes modes_at_power_on(const PlatenProfile *profile)
{
    const ScriptModes plain = {.width_factor = 1, .height_factor = 1, .underline_dots = 1};
    const Spacing spacing = {.line_half_dots = 2 * profile->text.line_spacing};
    Modes modes = {
        .font = PLATEN_FONT_A,
        .replacements = {PLATEN_FONT_A, PLATEN_FONT_B},
        .auto_line_feed = profile->text.auto_line_feed,
        .single = plain,
        .kanji = plain,
        .code_page = (uint8_t)profile->text.code_page,
        .national_set = profile->text.national_set,
        .kanji_mode = profile->kanji.at_power_on,
        .kanji_encoding = profile->kanji.encoding,
        .horizontal_units = profile->units.horizontal,
        .vertical_units = profile->units.vertical,
        .standard_spacing = spacing,
        .page_spacing = spacing,
        .printable_dots = profile->paper.width,
        .area_width_dots = profile->paper.width,
        .page_limit = {0, 0, profile->paper.width, profile->page.max_height},
        .page_height = profile->page.height,
        .counter = {.first = 1, .last = UINT16_MAX, .step = 1, .repeats = 1, .value = 1},
        .tab_stop_count = MAX_TAB_STOPS,
    };
    for (int stop = 0; stop < MAX_TAB_STOPS; stop++) {
        modes.tab_stops_dots[stop] =
            (stop + 1) * DEFAULT_TAB_CELLS * profile->text.fonts.cells[0].width;
    }
    return modes;
}

void script_set_underline(ScriptModes *script, int dots)
{
    if (dots >= 0) {
        script->underline = dots > 0;
    }
    if (dots > 0) {
        script->underline_dots = (uint8_t)dots;
    }
}
