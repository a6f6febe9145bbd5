#include "emulator/commands/params.h"
#include "emulator/commands/reset.h"
#include "emulator/commands/table.h"
#include "emulator/layout/layout.h"
#include "emulator/state/state.h"

typedef enum PrintMode {
    PRINT_MODE_FONT_B = 0x01,
    PRINT_MODE_REVERSE = 0x02, /* This, the next and 0x40: only with quirks.more_print_modes. */
    PRINT_MODE_UPSIDE_DOWN = 0x04,
    PRINT_MODE_EMPHASIS = 0x08,
    PRINT_MODE_DOUBLE_HEIGHT = 0x10,
    PRINT_MODE_DOUBLE_WIDTH = 0x20,
    PRINT_MODE_STRIKE_THROUGH = 0x40,
    PRINT_MODE_UNDERLINE = 0x80,
} PrintMode;

static void select_print_mode(Printer *printer, const Command *command)
{
    Modes *modes = &printer->modes;
    const uint8_t bits = command->params[0];
    modes->font = modes->replacements[bits & PRINT_MODE_FONT_B];
    modes->emphasis = (bits & PRINT_MODE_EMPHASIS) != 0;
    modes->single.height_factor = (bits & PRINT_MODE_DOUBLE_HEIGHT) != 0 ? 2 : 1;
    modes->single.width_factor = (bits & PRINT_MODE_DOUBLE_WIDTH) != 0 ? 2 : 1;
    if (printer->profile->quirks.more_print_modes) {
        modes->reverse = (bits & PRINT_MODE_REVERSE) != 0;
        modes->upside_down = (bits & PRINT_MODE_UPSIDE_DOWN) != 0;
        modes->struck_through = (bits & PRINT_MODE_STRIKE_THROUGH) != 0;
    } else {
        modes->single.underline = (bits & PRINT_MODE_UNDERLINE) != 0;
    }
    if (printer->profile->kanji.follows_print_mode) {
        modes->kanji = modes->single;
    }
}

static void select_size(Printer *printer, const Command *command)
{
    Modes *modes = &printer->modes;
    const uint8_t bits = command->params[0];
    if ((bits & 0x88) != 0) {
        report_bad_parameter(printer, command, "16 * (width - 1) + (height - 1), each 1 to 8");
        return;
    }
    modes->single.width_factor = modes->kanji.width_factor = (uint8_t)((bits >> 4) + 1);
    modes->single.height_factor = modes->kanji.height_factor = (uint8_t)((bits & 7) + 1);
}

static void select_font(Printer *printer, const Command *command)
{
    choose_font(printer, command, &printer->modes.font);
}

static void set_underline(Printer *printer, const Command *command)
{
    const int dots = choose(printer, command, 2);
    script_set_underline(&printer->modes.single, dots);
    if (printer->profile->kanji.follows_print_mode) {
        script_set_underline(&printer->modes.kanji, dots);
    }
}

static void set_emphasis(Printer *printer, const Command *command)
{
    printer->modes.emphasis = is_switched_on(command);
}

static void set_double_strike(Printer *printer, const Command *command)
{
    printer->modes.double_strike = is_switched_on(command);
}

static void set_reverse(Printer *printer, const Command *command)
{
    printer->modes.reverse = is_switched_on(command);
}

static void set_upside_down(Printer *printer, const Command *command)
{
    printer->modes.upside_down = is_switched_on(command);
}

static void set_sideways(Printer *printer, const Command *command)
{
    const ByteSet *rotations = &printer->profile->text.rotations;
    const uint8_t choice = (uint8_t)small_number(command->params[0]);
    if (!byte_set_has(rotations, choice)) {
        report_bad_parameter(printer, command, listed(rotations).text);
        return;
    }
    printer->modes.sideways = choice > 0;
}

static void set_right_spacing(Printer *printer, const Command *command)
{
    layout_spacing(printer)->right_dots = layout_spacing_dots(printer, command->params[0]);
}

static void select_colour(Printer *printer, const Command *command)
{
    const int choice = choose(printer, command, 1);
    if (choice >= 0) {
        printer->modes.red = choice == 1;
    }
}

/* Every colour is black on one-colour paper. */
static void select_effect(Printer *printer, const Command *command)
{
    enum {
        TEXT_COLOUR = 48,
        BACKGROUND_COLOUR = 49,
        SHADOW = 50,
        NO_COLOUR = 48,
        SECOND_COLOUR = 50,
        LAST_COLOUR = 51,
    };
    const Body body = body_of(command);
    const bool has_colour =
        body.length == 2 && body.bytes[1] >= NO_COLOUR && body.bytes[1] <= LAST_COLOUR;
    if (has_colour && body.bytes[0] == TEXT_COLOUR) {
        printer->modes.colourless_text = body.bytes[1] == NO_COLOUR;
        printer->modes.red = body.bytes[1] == SECOND_COLOUR;
    } else if (has_colour && body.bytes[0] == BACKGROUND_COLOUR) {
        printer->modes.coloured_background = body.bytes[1] != NO_COLOUR;
    } else if (body.length != 3 || body.bytes[0] != SHADOW) {
        report_bad_parameter(printer, command, "function 48, 49 or 50, and a colour 48 to 51");
    }
}

static void note_italic(Printer *printer, const Command *command)
{
    report(printer, DIAGNOSTIC_APPROXIMATED, span_of(command),
           "%s switches italics in ESC/P; an ESC/POS printer has none, and the text stays upright\n"
           "Leave it out, unless the printer is a clone that knows it.",
           command->spec->name);
    /* Some senders add a 0 or a 1. */
    report_spill(printer, command, 0);
}

static const CommandForm font_forms[] = {
    {{97, ANY}, "special font A"},
    {{98, ANY}, "special font B"},
    {{0}},
};

static const CommandSpec variants[] = {
    {"ESC !", PREFIX(ESC, '!'), "b", "Select font, size and styles", select_print_mode,
     .traits = TAKES_SWITCHES, .role = ROLE_PRINT_MODE,
     .meaning = "%[font B|reverse|upside down|emphasis|double height|double width|strike-through]"},
};

static const CommandSpec rows[] = {
    {"ESC SP", PREFIX(ESC, SP), "b", "Set right-side spacing", set_right_spacing,
     .meaning = "%b units"},
    {"ESC !", PREFIX(ESC, '!'), "b", "Select font, emphasis, size and underline", select_print_mode,
     .traits = TAKES_SWITCHES, .role = ROLE_PRINT_MODE,
     .meaning = "%[font B|||emphasis|double height|double width||underline]",
     VARIANT(more_print_modes, variants[0])},
    {"ESC -", PREFIX(ESC, '-'), "b", "Set underline", set_underline, .role = ROLE_UNDERLINE,
     .meaning = "%(off|1 dot|2 dots)"},
    {"ESC 4", PREFIX(ESC, '4'), "", "Italic on (ESC/P)", note_italic, .effect = EFFECT_ACCEPTED},
    {"ESC 5", PREFIX(ESC, '5'), "", "Italic off (ESC/P)", note_italic, .effect = EFFECT_ACCEPTED},
    {"ESC @", PREFIX(ESC, '@'), "", "Initialise the printer", initialise_by, .traits = ENDS_LINE,
     .role = ROLE_INITIALISE},
    {"ESC E", PREFIX(ESC, 'E'), "b", "Set emphasis", set_emphasis, .traits = TAKES_SWITCHES,
     .role = ROLE_EMPHASIS, .meaning = "%<off|on>"},
    {"ESC G", PREFIX(ESC, 'G'), "b", "Set double strike", set_double_strike,
     .traits = TAKES_SWITCHES, .meaning = "%<off|on>"},
    {"ESC M", PREFIX(ESC, 'M'), "b", "Select the font", select_font, .role = ROLE_FONT,
     .meaning = "%(A|B|C|D|E)", .forms = font_forms},
    {"ESC V", PREFIX(ESC, 'V'), "b", "Turn characters clockwise", set_sideways,
     .meaning = "%(off|on|on)"},
    {"ESC r", PREFIX(ESC, 'r'), "b", "Select the colour; both print black", select_colour,
     .effect = EFFECT_SIMULATED, .meaning = "%(black|red)"},
    {"ESC {", PREFIX(ESC, '{'), "b", "Set upside-down printing", set_upside_down,
     .applies = APPLIES_AT_LINE_START, .only_sets_layout = true, .traits = TAKES_SWITCHES,
     .meaning = "%<off|on>"},
    {"GS !", PREFIX(GS, '!'), "b", "Select the character size", select_size, .role = ROLE_SIZE,
     .meaning = "%z"},
    {"GS ( N", PREFIX(GS, '(', 'N'), "w", "Select text and background colours", select_effect,
     counted_length},
    {"GS B", PREFIX(GS, 'B'), "b", "Set white on black", set_reverse, .traits = TAKES_SWITCHES,
     .meaning = "%<off|on>"},
    {"GS b", PREFIX(GS, 'b'), "b", "Smooth large characters", .effect = EFFECT_ACCEPTED,
     .traits = TAKES_SWITCHES, .meaning = "%<off|on>"},
};

const CommandFamily text_commands = COMMAND_FAMILY("Text styles", rows);
