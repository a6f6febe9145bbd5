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
        .single = plain,
        .kanji = plain,
        .code_page = (uint8_t)profile->text.code_page,
        .national_set = profile->text.national_set,
        .kanji_mode = profile->kanji.at_power_on,
        .horizontal_units = profile->units.horizontal,
        .vertical_units = profile->units.vertical,
        .standard_spacing = spacing,
        .page_spacing = spacing,
        .area_width_dots = profile->paper.width,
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
