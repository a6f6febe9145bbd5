#include "emulator/commands/params.h"
#include "emulator/commands/table.h"
#include "emulator/layout/characters.h"
#include "emulator/state/state.h"

enum {
    GLYPH_COLUMN_BYTES = 3,
    LAST_USER_CODE = FIRST_USER_CODE + USER_CODE_COUNT - 1,
};

static void select_code_page(Printer *printer, const Command *command)
{
    const PlatenProfile *profile = printer->profile;
    if (profile->code_pages[command->params[0]].kind != PAGE_ABSENT) {
        printer->modes.code_page = command->params[0];
        return;
    }
    ByteSet present = {0};
    for (size_t number = 0; number <= UINT8_MAX; number++) {
        const bool has = profile->code_pages[number].kind != PAGE_ABSENT;
        present.bits[number / 8] |= (uint8_t)(has << number % 8);
    }
    report(printer, DIAGNOSTIC_BAD_PARAMETER, span_of(command),
           "%s was ignored because %s has no such code page, so the text after it prints in the "
           "page before\nThis model has %s `platen profiles %s` names them. If your printer has "
           "this one, name it with the profile setting code_pages.%d=NAME.",
           described_with_hex(command).text, profile->model.name,
           range_words(listed(&present).text, command->params[0]).text, profile->model.name,
           command->params[0]);
}

static void select_national_set(Printer *printer, const Command *command)
{
    const ByteSet *sets = &printer->profile->text.national_sets;
    const uint8_t set = command->params[0];
    if (!byte_set_has(sets, set)) {
        report_bad_parameter(printer, command, listed(sets).text);
        return;
    }
    printer->modes.national_set = set;
}

/* How far a definition is good. It ends after the first value that is out of range. */
typedef struct Definition {
    size_t length;
    bool valid;
} Definition;

static Definition measure_definition(const Printer *printer, const uint8_t *params,
                                     size_t available)
{
    if (params[0] != GLYPH_COLUMN_BYTES) {
        return (Definition){1, false};
    }
    if (params[1] < FIRST_USER_CODE || params[1] > LAST_USER_CODE) {
        return (Definition){2, false};
    }
    if (params[2] < params[1] || params[2] > LAST_USER_CODE) {
        return (Definition){3, false};
    }
    size_t length = 3;
    for (int code = params[1]; code <= params[2]; code++) {
        if (length >= available || params[length] > characters_font(printer).width) {
            return (Definition){length + 1, false};
        }
        length += 1 + GLYPH_COLUMN_BYTES * (size_t)params[length];
    }
    return (Definition){length, true};
}

static size_t definition_length(const Printer *printer, const uint8_t *params, size_t available)
{
    return measure_definition(printer, params, available).length;
}

static void define_glyphs(Printer *printer, const Command *command)
{
    const uint8_t *params = command->params;
    const int font = font_number(printer->modes.font);
    if (!measure_definition(printer, params, command->param_count).valid) {
        report_bad_parameter(printer, command,
                             "3, two codes from 32 to 126 in order, and for each character a width "
                             "up to the font's, such as 12 in font A. The rest may print as text");
        report_spill(printer, command, 0);
        return;
    }
    if (!characters_reserve_user_glyphs(printer)) {
        return;
    }
    const uint8_t *next = params + 3;
    for (int index = params[1] - FIRST_USER_CODE; index <= params[2] - FIRST_USER_CODE; index++) {
        printer->user_glyphs->single[font][index] =
            glyph_from_columns(next + 1, next[0], characters_font(printer).height);
        printer->modes.user_glyph_defined[font][index] = true;
        next += 1 + GLYPH_COLUMN_BYTES * next[0];
    }
    printer->images.downloaded.height = 0;
}

static void use_user_glyphs(Printer *printer, const Command *command)
{
    printer->modes.use_user_glyphs = is_switched_on(command);
}

static void delete_glyph(Printer *printer, const Command *command)
{
    const uint8_t code = command->params[0];
    if (code < FIRST_USER_CODE || code > LAST_USER_CODE) {
        report_bad_parameter(printer, command, "32 to 126");
        return;
    }
    printer->modes.user_glyph_defined[font_number(printer->modes.font)][code - FIRST_USER_CODE] =
        false;
}

static const CommandSpec rows[] = {
    {"ESC %", PREFIX(ESC, '%'), "b", "Use user-defined characters", use_user_glyphs,
     .traits = TAKES_SWITCHES, .meaning = "%<off|on>"},
    {"ESC &", PREFIX(ESC, '&'), "bbb", "Define characters", define_glyphs, definition_length},
    {"ESC ?", PREFIX(ESC, '?'), "b", "Delete a user-defined character", delete_glyph},
    {"ESC R", PREFIX(ESC, 'R'), "b", "Select the national character set", select_national_set,
     .meaning = "%r"},
    {"ESC t", PREFIX(ESC, 't'), "b", "Select the code page", select_code_page,
     .traits = MAY_TAKE_TEN, .meaning = "%p"},
};

const CommandFamily charset_commands = COMMAND_FAMILY("Character sets", rows);
