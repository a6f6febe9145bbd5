#include "base/array.h"
#include "emulator/commands/params.h"
#include "emulator/commands/table.h"
#include "emulator/layout/characters.h"
#include "emulator/layout/layout.h"
#include "emulator/state/state.h"

typedef enum KanjiMode {
    KANJI_DOUBLE_WIDTH = 0x04,
    KANJI_DOUBLE_HEIGHT = 0x08,
    KANJI_UNDERLINE = 0x80,
} KanjiMode;

static void select_kanji_style(Printer *printer, const Command *command)
{
    ScriptModes *kanji = &printer->modes.kanji;
    const uint8_t bits = command->params[0];
    kanji->width_factor = (bits & KANJI_DOUBLE_WIDTH) != 0 ? 2 : 1;
    kanji->height_factor = (bits & KANJI_DOUBLE_HEIGHT) != 0 ? 2 : 1;
    kanji->underline = (bits & KANJI_UNDERLINE) != 0;
}

static void set_quadruple_size(Printer *printer, const Command *command)
{
    ScriptModes *kanji = &printer->modes.kanji;
    kanji->width_factor = kanji->height_factor = is_switched_on(command) ? 2 : 1;
}

static void set_kanji_underline(Printer *printer, const Command *command)
{
    script_set_underline(&printer->modes.kanji, choose(printer, command, 2));
}

static void set_kanji_spacing(Printer *printer, const Command *command)
{
    Spacing *spacing = layout_spacing(printer);
    spacing->kanji_left_dots = layout_spacing_dots(printer, command->params[0]);
    spacing->kanji_right_dots = layout_spacing_dots(printer, command->params[1]);
}

static void enter_kanji_mode(Printer *printer, const Command *command)
{
    (void)command;
    printer->modes.kanji_mode = true;
}

static void leave_kanji_mode(Printer *printer, const Command *command)
{
    (void)command;
    Modes *modes = &printer->modes;
    modes->kanji_mode = false;
    /* Clients send FS C 0 FS . to any model to reach single-byte text. That is no wish for JIS: a
     * Chinese or Korean model ignores the FS C, and the next FS & means its own encoding. */
    if (modes->code_system == CODE_SYSTEM_JIS_UNUSED) {
        modes->code_system = CODE_SYSTEM_NATIVE;
    }
}

static void use_encoding(Modes *modes, Encoding encoding)
{
    modes->kanji_encoding = encoding;
    modes->code_system = CODE_SYSTEM_NATIVE;
}

static void select_code_system(Printer *printer, const Command *command)
{
    static const Encoding encodings[] = {ENCODING_GB18030, ENCODING_BIG5, ENCODING_EUC_KR};
    const PlatenProfile *profile = printer->profile;
    const size_t choice = (size_t)small_number(command->params[0]);
    if (!byte_set_has(&profile->kanji.code_systems, command->params[0])) {
        report_bad_parameter(printer, command, listed(&profile->kanji.code_systems).text);
    } else if (choice == UINT8_MAX) {
        use_encoding(&printer->modes, ENCODING_UTF8);
    } else if (profile->quirks.fs_c_encodings && choice < ARRAY_LENGTH(encodings)) {
        use_encoding(&printer->modes, encodings[choice]);
    } else {
        printer->modes.code_system = choice == 0 ? CODE_SYSTEM_JIS_UNUSED : CODE_SYSTEM_SHIFT_JIS;
    }
}

/* Guess: all but 1, which clients are known to send. */
static void select_clone_encoding(Printer *printer, const Command *command)
{
    static const Encoding encodings[] = {ENCODING_GB18030, ENCODING_UTF8, [3] = ENCODING_BIG5,
                                         ENCODING_SHIFT_JIS, ENCODING_EUC_KR};
    const size_t choice = (size_t)small_number(command->params[0]);
    if (choice == 2 || choice >= ARRAY_LENGTH(encodings)) {
        report_bad_parameter(printer, command, "0, 1, or 3 to 5");
        return;
    }
    use_encoding(&printer->modes, encodings[choice]);
}

/* User-defined codes are those of the encoding that FS & selects, whether or not it is on. */
static int find_user_kanji(Printer *printer, const Command *command)
{
    Encoding encoding = ENCODING_UTF8;
    characters_encoding(printer, &encoding);
    const int index = user_kanji_index(encoding, command->params[0], command->params[1]);
    if (index < 0) {
        report_bad_parameter(printer, command,
                             "254, then 161 to 254; in JIS 119, then 33 to 126; in Shift JIS 236, "
                             "then 64 to 158");
    }
    return index;
}

static size_t kanji_definition_length(const Printer *printer, const uint8_t *params,
                                      size_t available)
{
    (void)printer;
    (void)params;
    (void)available;
    return 2 + 3 * GLYPH_MAX_DOTS;
}

static void define_kanji(Printer *printer, const Command *command)
{
    const int index = find_user_kanji(printer, command);
    if (index >= 0 && characters_reserve_user_glyphs(printer)) {
        printer->user_glyphs->kanji[index] =
            glyph_from_columns(command->params + 2, GLYPH_MAX_DOTS, GLYPH_MAX_DOTS);
        printer->modes.user_kanji_defined[index] = true;
    }
}

static void delete_kanji(Printer *printer, const Command *command)
{
    const int index = find_user_kanji(printer, command);
    if (index >= 0) {
        printer->modes.user_kanji_defined[index] = false;
    }
}

static void select_encoding(Printer *printer, const Command *command)
{
    enum {
        ENCODING = 48,
        FONT_PRIORITY = 60,
    };
    const Body body = body_of(command);
    const int choice = body.length == 2 ? small_number(body.bytes[1]) : 0;
    if (body.length == 2 && body.bytes[0] == ENCODING && (choice == 1 || choice == 2)) {
        printer->modes.utf8 = choice == 2;
    } else if (body.length == 0 || body.bytes[0] != FONT_PRIORITY) {
        report_bad_parameter(printer, command, "2 0 48, then 1 for code pages or 2 for UTF-8");
    }
}

static const CommandForm encoding_forms[] = {
    {{48, ANY}, "%(|code pages|UTF-8)"},
    {{0}},
};

static const CommandForm code_system_forms[] = {
    {{255, ANY}, "UTF-8"},
    {{0}},
};

static const CommandSpec variants[] = {
    {"FS C", PREFIX(FS, 'C'), "b", "Select the encoding of Kanji mode", select_code_system,
     .meaning = "%(GB18030|Big5|EUC-KR)", .forms = code_system_forms},
};

static const CommandSpec rows[] = {
    {"ESC 9", PREFIX(ESC, '9'), "b", "Select the encoding of Kanji mode (clones)",
     select_clone_encoding, .meaning = "%(GBK|UTF-8||Big5|Shift JIS|EUC-KR)"},
    {"FS !", PREFIX(FS, '!'), "b", "Select Kanji size and underline", select_kanji_style,
     .traits = TAKES_SWITCHES, .meaning = "%[||double width|double height||||underline]"},
    {"FS &", PREFIX(FS, '&'), "", "Kanji mode on", enter_kanji_mode},
    {"FS ( A", PREFIX(FS, '(', 'A'), "w", "Select the Kanji font", NULL, counted_length,
     .effect = EFFECT_ACCEPTED},
    {"FS ( C", PREFIX(FS, '(', 'C'), "w", "Select code pages or UTF-8", select_encoding,
     counted_length, .role = ROLE_UTF8, .forms = encoding_forms},
    {"FS -", PREFIX(FS, '-'), "b", "Set Kanji underline", set_kanji_underline,
     .meaning = "%(off|1 dot|2 dots)"},
    {"FS .", PREFIX(FS, '.'), "", "Kanji mode off", leave_kanji_mode},
    {"FS 2", PREFIX(FS, '2'), "bb", "Define a Kanji", define_kanji, kanji_definition_length},
    {"FS ?", PREFIX(FS, '?'), "bb", "Delete a user-defined Kanji", delete_kanji},
    {"FS C", PREFIX(FS, 'C'), "b", "Select the Kanji code system", select_code_system,
     .meaning = "%(JIS|Shift JIS)", .forms = code_system_forms,
     VARIANT(fs_c_encodings, variants[0])},
    {"FS S", PREFIX(FS, 'S'), "bb", "Set Kanji spacing", set_kanji_spacing},
    {"FS W", PREFIX(FS, 'W'), "b", "Set quadruple-size Kanji", set_quadruple_size,
     .traits = TAKES_SWITCHES, .meaning = "%<off|on>"},
};

const CommandFamily kanji_commands = COMMAND_FAMILY("Multi-byte text", rows);
