/* Paper with black marks. A label's leading edge counts as a mark. */

#include "emulator/commands/macro.h"
#include "emulator/commands/params.h"
#include "emulator/commands/reset.h"
#include "emulator/commands/table.h"
#include "emulator/layout/layout.h"
#include "emulator/layout/motion.h"
#include "emulator/state/settings.h"
#include "emulator/state/state.h"
#include "emulator/status/transmit.h"

static bool require_marked_paper(Printer *printer, const Command *command)
{
    if (!motion_has_marks(printer)) {
        report(printer, DIAGNOSTIC_WRONG_MODE, span_of(command),
               "%s was ignored because the paper has no marks\n"
               "Load marked paper with the profile setting paper.mark_pitch=DOTS.",
               command->spec->name);
    }
    return motion_has_marks(printer);
}

static void feed_to_mark(Printer *printer, const Command *command)
{
    if (require_marked_paper(printer, command)) {
        motion_feed_to_form(printer);
        motion_allow_correction(printer, span_of(command));
    }
}

/* Guess: the mark goes on to the blade, as with GS V 65, so that the form is cut off whole.
 * The offsets of GS ( F are not listed as counting here. */
static void feed_to_mark_and_cut(Printer *printer, const Command *command)
{
    if (!printer->page.active && line_has_data(&printer->line)) {
        layout_feed(printer, 0, 0);
    }
    if (motion_has_marks(printer)) {
        motion_feed(printer, motion_to_mark(printer, printer->marks.correction));
        motion_allow_correction(printer, span_of(command));
    }
    motion_feed(printer, 2 * printer->profile->cutter.distance);
    motion_cut(printer, PLATEN_CUT_FULL, span_of(command));
}

static void correct_position(Printer *printer, const Command *command)
{
    enum {
        BACKWARDS = 1,
        SAVED = 2,
    };
    Marks *marks = &printer->marks;
    const int choice = choose(printer, command, BACKWARDS | SAVED);
    if (choice < 0 || !require_marked_paper(printer, command)) {
        return;
    }
    if (!marks->reached || marks->reached_at != command->offset) {
        report(printer, DIAGNOSTIC_WRONG_MODE, span_of(command),
               "GS A was ignored because the paper has not just been fed to a mark\n"
               "Send it straight after FF, GS FF or GS <.");
        return;
    }
    const int amount = vertical_half_dots(printer, command->params[1]);
    const int correction = (choice & BACKWARDS) != 0 ? -amount : amount;
    if (correction >= marks->correction) {
        motion_feed(printer, correction - marks->correction);
    } else {
        motion_feed_back(printer, marks->correction - correction);
    }
    marks->correction = correction;
    if ((choice & SAVED) != 0) {
        setting_save(printer, SETTING_MARK_CORRECTION, 0, correction);
        initialise_by(printer, command);
    }
}

static void set_offset(Printer *printer, const Command *command)
{
    enum {
        FARTHEST_HALF_DOTS = 1 << 20
    };
    const Body body = body_of(command);
    macro_abandon_recording(printer);
    if (body.length != 4 || body.bytes[0] < 1 || body.bytes[0] > 2 ||
        small_number(body.bytes[1]) > 1) {
        report_bad_parameter(
            printer, command,
            "4 0, then 1 (print) or 2 (cut), 0 (forward) or 1 (back), and a distance");
        return;
    }
    const int amount = vertical_half_dots(printer, read_word(body.bytes + 2)) % FARTHEST_HALF_DOTS;
    int *offset = body.bytes[0] == 1 ? &printer->marks.print_offset : &printer->marks.cut_offset;
    *offset = small_number(body.bytes[1]) == 1 ? -amount : amount;
}

static void keep_offsets(Printer *printer, const Command *command)
{
    enum {
        SAVE = 1,
        LOAD = 2,
        LOAD_AT_POWER_ON = 3,
        SLOT_COUNT = 3,
    };
    const Body body = body_of(command);
    const int function = body.length == 2 ? small_number(body.bytes[0]) : 0;
    const uint8_t slot = body.length == 2 ? (uint8_t)small_number(body.bytes[1]) : 0;
    if (function < SAVE || function > LOAD_AT_POWER_ON || slot > SLOT_COUNT ||
        (slot == 0 && function != LOAD_AT_POWER_ON)) {
        report_bad_parameter(printer, command, "2 0, a function of 1 to 3, and a slot of 1 to 3");
    } else if (function == LOAD) {
        settings_load_marks(printer, slot);
    } else if (printer->page.active) {
        report_wrong_mode(printer, command);
    } else if (function == SAVE) {
        setting_save(printer, SETTING_MARK_PRINT_OFFSET, slot, printer->marks.print_offset);
        setting_save(printer, SETTING_MARK_CUT_OFFSET, slot, printer->marks.cut_offset);
    } else {
        setting_save(printer, SETTING_MARK_POWER_ON_SLOT, 0, slot);
        restart_by(printer, command);
    }
}

typedef enum LabelFunction {
    LABEL_SEND_POSITION = 48,
    LABEL_TO_PEELER = 65,
    LABEL_TO_BLADE = 66,
    LABEL_TO_PRINT_START = 67,
} LabelFunction;

/* Which label a feed goes to. The first two differ only if the paper is in place already. */
typedef enum LabelChoice {
    LABEL_NEAREST = 48,
    LABEL_NEXT = 49,
    LABEL_CURRENT = 50,
} LabelChoice;

static int to_print_start(const Printer *printer)
{
    return motion_to_mark(printer, printer->marks.print_offset + printer->marks.correction);
}

/* Guess: a peeler is where the blade is. */
static int to_blade(const Printer *printer)
{
    const int blade = 2 * printer->profile->cutter.distance;
    const int offset = printer->marks.cut_offset;
    return motion_to_mark(printer, offset + blade) == 0 ? 0
                                                        : motion_to_mark(printer, offset) + blade;
}

static void send_label_position(Printer *printer)
{
    enum {
        FIXED = 0x40,
        AT_BLADE = 0x02,
        AT_PRINT_START = 0x04,
    };
    int position = FIXED;
    if (motion_has_marks(printer)) {
        position |= to_blade(printer) == 0 ? AT_BLADE : 0;
        position |= to_print_start(printer) == 0 ? AT_PRINT_START : 0;
    }
    send_reply_text(printer, REPLY_HEADER "%c%c", REPLY_LABEL_POSITION, position, FIXED);
}

static void feed_label(Printer *printer, LabelFunction function, LabelChoice choice)
{
    const int pitch = 2 * printer->profile->paper.mark_pitch;
    const int ahead =
        function == LABEL_TO_PRINT_START ? to_print_start(printer) : to_blade(printer);
    if (choice == LABEL_CURRENT) {
        motion_feed_back(printer, (pitch - ahead) % pitch);
    } else {
        motion_feed(printer, ahead == 0 && choice == LABEL_NEXT ? pitch : ahead);
    }
}

static void run_label_feed(Printer *printer, const Command *command, Body body)
{
    const LabelFunction function = body.bytes[0];
    const int last = function == LABEL_TO_PRINT_START ? LABEL_CURRENT : LABEL_NEXT;
    if (body.length != 2 || body.bytes[1] < LABEL_NEAREST || body.bytes[1] > last) {
        report_bad_parameter(printer, command, "48 or 49 after this function, or 50 after 67");
    } else if (printer->page.active) {
        report_wrong_mode(printer, command);
    } else if (!line_is_at_start(&printer->line)) {
        report_mid_line(printer, command);
    } else if (require_marked_paper(printer, command)) {
        feed_label(printer, function, body.bytes[1]);
    }
}

static void control_labels(Printer *printer, const Command *command)
{
    const Body body = body_of(command);
    if (body.length == 0) {
        report_bad_parameter(printer, command, "a function and its values");
    } else if (body.bytes[0] == LABEL_SEND_POSITION) {
        send_label_position(printer);
    } else if (body.bytes[0] >= LABEL_TO_PEELER && body.bytes[0] <= LABEL_TO_PRINT_START) {
        run_label_feed(printer, command, body);
    } else {
        report(printer, DIAGNOSTIC_APPROXIMATED, span_of(command),
               "function %d of FS ( L was read and not followed: the profile gives the paper's "
               "layout\nSet the length of a label with the profile setting paper.mark_pitch=DOTS.",
               body.bytes[0]);
    }
}

static const CommandForm label_forms[] = {
    {{48, ANY}, "send the position", ONLY_ASKS},
    {{65, ANY}, "feed to the peeler", TOUCHES_PAPER},
    {{66, ANY}, "feed to the blade", TOUCHES_PAPER},
    {{67, ANY}, "feed to the start of printing", TOUCHES_PAPER},
    {{0}},
};

static const CommandSpec rows[] = {
    {"FS ( L", PREFIX(FS, '(', 'L'), "w", "Feed label and marked paper", control_labels,
     counted_length, .forms = label_forms},
    {"GS FF", PREFIX(GS, FF), "", "Feed to the next mark", feed_to_mark,
     .applies = APPLIES_AT_LINE_START, .traits = TOUCHES_PAPER},
    {"GS ( F", PREFIX(GS, '(', 'F'), "w", "Set an offset from the mark", set_offset,
     counted_length},
    {"GS ( M", PREFIX(GS, '(', 'M'), "w", "Save or load the offsets from the mark", keep_offsets,
     counted_length, .effect = EFFECT_SIMULATED},
    {"GS <", PREFIX(GS, '<'), "", "Feed to the next mark and cut", feed_to_mark_and_cut,
     .traits = PRINTS_LINE},
    {"GS A", PREFIX(GS, 'A'), "bb", "Correct the position at a mark", correct_position,
     .traits = TOUCHES_PAPER},
};

const CommandFamily mark_commands = COMMAND_FAMILY("Marked and label paper", rows);
