#include "emulator/commands/logo.h"

#include <string.h>

#include "base/numbers.h"
#include "emulator/commands/macro.h"
#include "emulator/commands/params.h"
#include "emulator/commands/pictures.h"
#include "emulator/commands/table.h"
#include "emulator/state/settings.h"
#include "emulator/state/state.h"
#include "emulator/status/transmit.h"

typedef enum LogoFunction {
    CANCEL_LOGO = 60,
    SEND_SETTINGS,
    SET_TOP_LOGO,
    SET_BOTTOM_LOGO,
    SET_OCCASIONS,
    ENABLE_LOGO,
} LogoFunction;

/* The numbers of SETTING_LOGO, with the occasions. These are stored: never renumber them. */
typedef enum LogoSetting {
    TOP_LOGO,    /* The key, and the justification in the byte above it. 0 is none. */
    BOTTOM_LOGO, /* Likewise. */
    REMOVED_LINES,
    WHILE_FEEDING = 48, /* The top logo fills the paper between the blade and the head. */
} LogoSetting;

enum {
    FIXED_VALUE = 2, /* The m of every function. */
    OCCASION_OFF = 48,
    OCCASION_ON = 49,
};

static const uint8_t occasions[] = {WHILE_FEEDING, LOGO_AT_POWER_ON, LOGO_AT_COVER,
                                    LOGO_AT_RECOVERY, LOGO_AT_BUTTON};

static bool is_on(const Printer *printer, uint8_t occasion)
{
    const int saved = setting_load(printer, SETTING_LOGO, occasion);
    return saved != 0 ? saved == OCCASION_ON
                      : occasion == LOGO_AT_COVER || occasion == LOGO_AT_RECOVERY;
}

/* Memory may have been filled on another model. */
static bool has_logo(const Printer *printer, LogoSetting place)
{
    return setting_load(printer, SETTING_LOGO, (uint8_t)place) > 0 &&
           !printer->modes.logo_disabled[place] &&
           command_set_supports(&printer->commands, logo_commands.commands);
}

void logo_note(Printer *printer, LogoOccasion occasion)
{
    printer->unfinished.top_logo_due |=
        has_logo(printer, TOP_LOGO) &&
        (occasion == LOGO_AT_CUT || is_on(printer, (uint8_t)occasion));
}

/* Guess: the job's margins and styles do not touch it. */
static void print_logo(Printer *printer, LogoSetting place, Span bytes)
{
    const int setting = setting_load(printer, SETTING_LOGO, (uint8_t)place);
    const PlatenRecord *record =
        platen_memory_find(&printer->memory, PLATEN_RECORD_GRAPHIC, (uint16_t)setting);
    if (record == NULL) {
        const uint8_t key[] = {(uint8_t)(setting >> 8), (uint8_t)setting};
        report(printer, DIAGNOSTIC_MISSING_IMAGE, bytes,
               "the %s logo was left out, because this printer's memory holds no graphics %s\n"
               "Store them with GS ( L or GS D, or cancel the logo with function 60 of FS ( E.",
               place == TOP_LOGO ? "top" : "bottom", quoted(key, sizeof key).text);
        return;
    }
    const Modes before = printer->modes;
    const int x = printer->line.x;
    Picture picture = picture_of_record(record, (Scale){1, 1}, "stored");
    picture.ignores_upside_down = true;
    printer->modes.justify = (Justify)min_int(setting >> 16 & 3, JUSTIFY_RIGHT);
    printer->modes.left_margin_dots = 0;
    printer->modes.area_width_dots = before.printable_dots;
    line_clear(&printer->line);
    picture_print(printer, &picture, bytes);
    line_move_to(&printer->line, x);
    printer->modes = before;
}

void logo_print_top(Printer *printer, size_t offset)
{
    Paper *paper = &printer->paper;
    if (printer->page.active || line_has_data(&printer->line)) {
        return;
    }
    printer->unfinished.top_logo_due = false;
    if (setting_load(printer, SETTING_LOGO, TOP_LOGO) <= 0) {
        return;
    }
    const int head_half_dots = paper->head_half_dots;
    const int edge = paper_last_cut(paper);
    if (is_on(printer, WHILE_FEEDING) &&
        paper->length - edge <= printer->profile->cutter.distance &&
        printer->pending_cut.kind == PLATEN_CUT_NONE &&
        !bitmap_has_ink(&paper->dots, (Rect){0, edge, paper->dots.width, paper->length - edge})) {
        paper_move(paper, 2 * edge - head_half_dots);
    }
    print_logo(printer, TOP_LOGO, (Span){offset, 0});
    paper_move(paper, max_int(0, head_half_dots - paper->head_half_dots));
    printer->unfinished.lines_to_remove =
        (uint8_t)setting_load(printer, SETTING_LOGO, REMOVED_LINES);
}

bool logo_print_bottom(Printer *printer, Span bytes)
{
    const bool prints = has_logo(printer, BOTTOM_LOGO) && !printer->page.active;
    if (prints) {
        print_logo(printer, BOTTOM_LOGO, bytes);
    }
    return prints;
}

/* Each of these takes what follows m, and gives false if that is out of range. */

static bool set_logo(Printer *printer, LogoSetting place, Body args)
{
    const uint8_t *bytes = args.bytes;
    if (args.length != (place == TOP_LOGO ? 4U : 3U) || !are_printable(bytes, 2) ||
        bytes[2] < '0' || bytes[2] > '2') {
        return false;
    }
    setting_save(printer, SETTING_LOGO, (uint8_t)place,
                 (bytes[2] - '0') << 16 | bytes[0] << 8 | bytes[1]);
    if (place == TOP_LOGO) {
        setting_save(printer, SETTING_LOGO, REMOVED_LINES, bytes[3]);
    }
    return true;
}

static bool set_occasions(Printer *printer, Body args)
{
    for (size_t at = 0; at + 2 <= args.length; at += 2) {
        if (memchr(occasions, args.bytes[at], sizeof occasions) == NULL ||
            (args.bytes[at + 1] != OCCASION_OFF && args.bytes[at + 1] != OCCASION_ON)) {
            return false;
        }
        setting_save(printer, SETTING_LOGO, args.bytes[at], args.bytes[at + 1]);
    }
    return args.length % 2 == 0;
}

/* Guess: the reply's form, which is that of GS ( E: m, c and the values, in decimal digits. */
static void send_settings(Printer *printer, uint8_t choice)
{
    Buffer values = {0};
    const int logo = choice < '2' ? setting_load(printer, SETTING_LOGO, choice - '0') : 0;
    if (logo > 0) {
        buffer_printf(&values, "\037%d\037%d\037%d", logo >> 8 & 0xFF, logo & 0xFF,
                      '0' + (logo >> 16));
    }
    if (logo > 0 && choice == '0') {
        buffer_printf(&values, "\037%d", setting_load(printer, SETTING_LOGO, REMOVED_LINES));
    }
    for (size_t index = 0; choice == '2' && index < sizeof occasions; index++) {
        buffer_printf(&values, "\037%d\037%d", occasions[index],
                      is_on(printer, occasions[index]) ? OCCASION_ON : OCCASION_OFF);
    }
    if (require_memory(printer, !values.failed)) {
        send_reply_text(printer, REPLY_HEADER "%d\037%d%s", REPLY_LOGO_SETTINGS, FIXED_VALUE,
                        choice, buffer_text(&values));
    }
    buffer_free(&values);
}

static bool change_logo(Printer *printer, uint8_t function, Body args)
{
    const uint8_t place = args.bytes[0] - '0';
    if (function == CANCEL_LOGO && args.length == 4 && place <= BOTTOM_LOGO &&
        memcmp(args.bytes + 1, "CLR", 3) == 0) {
        setting_save(printer, SETTING_LOGO, place, 0);
        return true;
    }
    if (function == ENABLE_LOGO && args.length == 2 && place <= BOTTOM_LOGO &&
        (args.bytes[1] == '0' || args.bytes[1] == '1')) {
        printer->modes.logo_disabled[place] = args.bytes[1] == '1';
        return true;
    }
    return function == SET_TOP_LOGO ? set_logo(printer, TOP_LOGO, args)
           : function == SET_BOTTOM_LOGO
               ? set_logo(printer, BOTTOM_LOGO, args)
               : function == SET_OCCASIONS && set_occasions(printer, args);
}

static void set_up_logos(Printer *printer, const Command *command)
{
    static const char allowed[] = "a function of 60 to 65, then 2, and that function's values";
    const Body body = body_of(command);
    const bool asks = body.length == 3 && body.bytes[0] == SEND_SETTINGS && body.bytes[2] >= '0' &&
                      body.bytes[2] <= '2';
    const bool is_whole = body.length >= 3 && body.bytes[1] == FIXED_VALUE;
    if (is_whole && asks) {
        send_settings(printer, body.bytes[2]);
    } else if (is_whole && printer->page.active) {
        report_wrong_mode(printer, command);
    } else if (is_whole && !line_is_at_start(&printer->line)) {
        report_mid_line(printer, command);
    } else if (is_whole &&
               change_logo(printer, body.bytes[0], (Body){body.bytes + 2, body.length - 2})) {
        macro_abandon_recording(printer);
    } else {
        report_bad_parameter(printer, command, allowed);
    }
}

static const CommandForm logo_forms[] = {
    {{CANCEL_LOGO, FIXED_VALUE}, "cancel the %(top|bottom) logo"},
    {{SEND_SETTINGS, FIXED_VALUE}, "send the %(top logo|bottom logo|occasions)", ONLY_ASKS},
    {{SET_TOP_LOGO, FIXED_VALUE}, "top logo %b %b, %(left|centre|right), in place of %b lines"},
    {{SET_BOTTOM_LOGO, FIXED_VALUE}, "bottom logo %b %b, %(left|centre|right)"},
    {{SET_OCCASIONS, FIXED_VALUE}, "choose when the top logo prints"},
    {{ENABLE_LOGO, FIXED_VALUE}, "%(top|bottom) logo %(on|off)"},
    {{0}},
};

static const CommandSpec rows[] = {
    {"FS ( E", PREFIX(FS, '(', 'E'), "w", "Set up top and bottom logos", set_up_logos,
     counted_length, .forms = logo_forms},
};

const CommandFamily logo_commands = COMMAND_FAMILY("Logos at the cut", rows);
