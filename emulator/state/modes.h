#ifndef PLATEN_EMULATOR_STATE_MODES_H
#define PLATEN_EMULATOR_STATE_MODES_H

#include "fonts/glyph.h"
#include "profiles/profile.h"
#include "render/bitmap.h"

enum {
    MAX_TAB_STOPS = 32,
    FIRST_USER_CODE = 32,
    USER_CODE_COUNT = 95,
    USER_KANJI_COUNT = 94,
};

typedef enum Justify {
    JUSTIFY_LEFT,
    JUSTIFY_CENTRE,
    JUSTIFY_RIGHT,
} Justify;

/* What single-byte characters and Kanji each have their own of. */
typedef struct ScriptModes {
    uint8_t width_factor, height_factor;
    bool underline;
    uint8_t underline_dots; /* Kept while the underline is off. */
} ScriptModes;

/* What standard mode and page mode each have their own of. */
typedef struct Spacing {
    int line_half_dots;
    int right_dots;
    int kanji_left_dots, kanji_right_dots;
} Spacing;

typedef enum CodeSystem {
    CODE_SYSTEM_NATIVE, /* That of `kanji_encoding`. */
    CODE_SYSTEM_JIS_UNUSED,
    CODE_SYSTEM_JIS,
    CODE_SYSTEM_SHIFT_JIS,
} CodeSystem;

/* The number that GS c prints. It runs from `first` to `last`, up or down, and round again. */
typedef struct SerialCounter {
    int first, last, step, repeats;
    int value, printed; /* How often this value has been. */
    int digits;         /* 0 is as many as it has. */
    int padding;        /* The m of GS C 0. */
} SerialCounter;

/* The settings that ESC @ resets. */
typedef struct Modes {
    PlatenFont font;
    ScriptModes single, kanji;
    bool emphasis, double_strike, reverse, upside_down, sideways;
    bool colourless_text, coloured_background, red, struck_through;
    PlatenFont replacements[2]; /* What prints when font A or B is asked for. */
    bool auto_line_feed;

    uint8_t code_page;
    int national_set;
    bool kanji_mode;
    CodeSystem code_system;
    Encoding kanji_encoding;
    bool utf8;
    bool use_user_glyphs;
    bool user_glyph_defined[PROFILE_MAX_FONTS][USER_CODE_COUNT]; /* By font_number. */
    bool user_kanji_defined[USER_KANJI_COUNT];

    int horizontal_units, vertical_units; /* In an inch. */
    Spacing standard_spacing, page_spacing;
    int printable_dots; /* Less than the head on narrow paper. */
    int left_margin_dots, area_width_dots;
    Rect page_limit; /* What ESC W chooses from. */
    int page_height; /* Of the area that a page starts with. */
    Justify justify;
    int tab_stops_dots[MAX_TAB_STOPS];
    int tab_stop_count;

    SerialCounter counter;
    bool logo_disabled[2]; /* Top and bottom. */
    int recovery_wait_ms;

    bool deselected;
    uint8_t asb_mask; /* The n of GS a. */
    bool stop_when_paper_low;
    bool button_disabled;
    bool realtime_pulse_disabled, power_off_enabled;
} Modes;

/* The shapes behind the `_defined` flags above. */
typedef struct UserGlyphs {
    Glyph single[PROFILE_MAX_FONTS][USER_CODE_COUNT];
    Glyph kanji[USER_KANJI_COUNT];
} UserGlyphs;

Modes modes_at_power_on(const PlatenProfile *profile);
/* Takes a thickness, 0 for off, or -1 for no change. */
void script_set_underline(ScriptModes *script, int dots);

#endif
