/* The table of elements, and those that are a command or two. */

#include "base/bytes.h"
#include "base/numbers.h"
#include "formats/epos/translation.h"

void epos_begin_job(Translation *translation)
{
    buffer_append_text(translation->job, "\033@");
    translation->has_utf8 = epos_model_has(translation, "FS ( C");
    translation->modes[EPOS_COLOUR] = 1;
    translation->modes[EPOS_CODE_PAGE] = translation->profile->text.code_page;
    translation->width_factor = translation->height_factor = 1;
    translation->may_be_in_kanji = translation->profile->kanji.at_power_on;
}

void epos_hand_over(Translation *translation)
{
    epos_set_multibyte(translation, false);
    if (translation->counts_dots) {
        epos_send(translation, "\035P", VALUES(0, 0));
        translation->counts_dots = false;
    }
}

static void write_command(Translation *translation)
{
    const Buffer *hex = &translation->content;
    epos_hand_over(translation);
    int high = ABSENT;
    for (size_t at = 0; at < hex->length; at++) {
        const int digit = (int)digit_value((char)hex->data[at]);
        if (digit < 16 && high != ABSENT) {
            buffer_append_byte(translation->job, (uint8_t)(high * 16 + digit));
            high = ABSENT;
        } else if (digit < 16) {
            high = digit;
        } else if (hex->data[at] > ' ') {
            epos_fault(translation,
                       "<command> is not hex at its character %zu; write bytes like 1b40", at + 1);
            return;
        }
    }
    if (high != ABSENT) {
        epos_fault(translation, "<command> ends with half a byte; give each byte two digits");
    }
    for (size_t mode = 0; mode < EPOS_MODE_COUNT; mode++) {
        translation->modes[mode] = ABSENT;
    }
    translation->is_mid_line = false;
    translation->may_be_in_kanji = translation->profile->kanji.at_power_on;
}

static void write_feed(Translation *translation)
{
    static const uint8_t label_feeds[][2] = {{65, '1'}, {66, '1'}, {67, '2'}, {67, '1'}};
    const int dots = epos_number(translation, "unit", 0, MAX_BYTE, ABSENT);
    const int lines = epos_number(translation, "line", 0, MAX_BYTE, ABSENT);
    const int place =
        epos_choice(translation, "pos", "peeling cutting current_tof next_tof", ABSENT);
    epos_set_line_spacing(translation);
    if (dots != ABSENT) {
        int units = epos_down(translation, dots);
        do {
            epos_send(translation, "\033J", VALUES(min_int(units, MAX_BYTE)));
            units -= MAX_BYTE;
        } while (units > 0);
    } else if (lines != ABSENT) {
        epos_send(translation, "\033d", VALUES(lines));
    } else if (place != ABSENT) {
        epos_end_line(translation);
        epos_send_counted(translation, "\034(L", 0,
                          VALUES(label_feeds[place][0], label_feeds[place][1]));
    } else {
        buffer_append_byte(translation->job, '\n');
    }
    translation->is_mid_line = false;
}

static void write_logo(Translation *translation)
{
    const int first = epos_required_number(translation, "key1", 0, MAX_BYTE);
    const int second = epos_required_number(translation, "key2", 0, MAX_BYTE);
    epos_end_line(translation);
    epos_place(translation);
    epos_send_counted(translation, "\035(L", 0, VALUES('0', 69, first, second, 1, 1));
}

static void write_cut(Translation *translation)
{
    static const uint8_t modes[] = {66, 1, 104, 65, 0, 103};
    const int mode =
        modes[epos_choice(translation, "type",
                          "feed no_feed reserve feed_fullcut no_feed_fullcut reserve_fullcut", 0)];
    epos_end_line(translation);
    epos_hand_over(translation); /* Or a fault just after the cut would fail a job that printed. */
    epos_send(translation, "\035V", (const int[]){mode, 0}, mode > 1 ? 2 : 1);
}

static void write_pulse(Translation *translation)
{
    enum {
        UNITS_IN_100_MS = 50
    };
    const int drawer = epos_choice(translation, "drawer", "drawer_1 drawer_2", 0);
    const int time =
        UNITS_IN_100_MS * (1 + epos_choice(translation, "time",
                                           "pulse_100 pulse_200 pulse_300 pulse_400 pulse_500", 0));
    epos_send(translation, "\033p", VALUES(drawer, time, time));
}

/* Guess: the numbered patterns, which ESC ( A cannot name, sound as the first. */
static void write_sound(Translation *translation)
{
    enum {
        NAMED_PATTERNS = 7
    };
    const int pattern = epos_choice(
        translation, "pattern",
        "none pattern_a pattern_b pattern_c pattern_d pattern_e error paper_end pattern_0 "
        "pattern_1 pattern_2 pattern_3 pattern_4 pattern_5 pattern_6 pattern_7 pattern_8 "
        "pattern_9 pattern_10",
        1);
    const int count = epos_number(translation, "repeat", 0, MAX_BYTE, 1);
    (void)epos_number(translation, "cycle", 0, MAX_WORD, 0);
    if (pattern > 0) { /* A count of 0 is without end. */
        epos_send_counted(
            translation, "\033(A", 0,
            VALUES(97, pattern <= NAMED_PATTERNS ? pattern : 1, count > 0 ? count : MAX_BYTE));
    }
}

/* Pages and lines */

static void open_page(Translation *translation)
{
    epos_end_line(translation);
    buffer_append_text(translation->job, "\033L");
    translation->is_in_page = true;
}

static void print_page(Translation *translation)
{
    buffer_append_byte(translation->job, '\f');
    translation->is_in_page = translation->is_mid_line = false;
}

static int read_across(Translation *translation, const char *name)
{
    return epos_across(translation, epos_required_number(translation, name, 0, MAX_WORD));
}

static int read_down(Translation *translation, const char *name)
{
    return epos_down(translation, epos_required_number(translation, name, 0, MAX_WORD));
}

static void write_area(Translation *translation)
{
    const int x = read_across(translation, "x");
    const int y = read_down(translation, "y");
    const int width = read_across(translation, "width");
    const int height = read_down(translation, "height");
    epos_send(translation, "\033W",
              VALUES(LOW_HIGH(x), LOW_HIGH(y), LOW_HIGH(width), LOW_HIGH(height)));
}

static void write_direction(Translation *translation)
{
    const int direction = epos_required_choice(
        translation, "dir", "left_to_right bottom_to_top right_to_left top_to_bottom");
    epos_send(translation, "\033T", VALUES(direction));
}

static void write_position(Translation *translation)
{
    const int x = epos_required_number(translation, "x", 0, MAX_WORD);
    epos_set_position(translation, x, epos_required_number(translation, "y", 0, MAX_WORD));
}

static int read_style(Translation *translation)
{
    return 1 + epos_choice(translation, "style",
                           "thin medium thick thin_double medium_double thick_double", 0);
}

static void write_figure(Translation *translation, bool is_box)
{
    const int x1 = read_across(translation, "x1");
    const int y1 = read_down(translation, "y1");
    const int x2 = read_across(translation, "x2");
    const int y2 = read_down(translation, "y2");
    const int values[] = {'0' + is_box,
                          LOW_HIGH(x1),
                          LOW_HIGH(y1),
                          LOW_HIGH(x2),
                          LOW_HIGH(y2),
                          1,
                          read_style(translation),
                          '0',
                          '0',
                          1};
    epos_send_counted(translation, "\035(Q", 0, values, ARRAY_LENGTH(values) - (is_box ? 0 : 2));
}

static void write_line(Translation *translation)
{
    write_figure(translation, false);
}

static void write_rectangle(Translation *translation)
{
    write_figure(translation, true);
}

static void write_horizontal_line(Translation *translation)
{
    epos_end_line(translation);
    const int x1 = read_across(translation, "x1");
    const int x2 = read_across(translation, "x2");
    const int style = read_style(translation);
    epos_send_counted(translation, "\035(Q", 0,
                      VALUES('2', LOW_HIGH(x1), LOW_HIGH(x2), 1, 1, style, '0'));
}

static void switch_vertical_line(Translation *translation, bool is_on)
{
    const int x = read_across(translation, "x");
    const int style = read_style(translation);
    epos_send_counted(translation, "\035(Q", 0, VALUES('3', LOW_HIGH(x), is_on, 1, style, '0'));
}

static void begin_vertical_line(Translation *translation)
{
    switch_vertical_line(translation, true);
}

static void end_vertical_line(Translation *translation)
{
    switch_vertical_line(translation, false);
}

static void switch_rotation(Translation *translation, bool is_on)
{
    if (epos_model_has(translation, "ESC ( Y")) {
        epos_end_line(translation);
        epos_send_counted(translation, "\033(Y", 0, VALUES(is_on, 1));
    } else {
        epos_note(translation, "<%s> is not followed, as %s cannot turn several lines",
                  translation->element, translation->profile->model.name);
    }
}

static void begin_rotation(Translation *translation)
{
    switch_rotation(translation, true);
}

static void end_rotation(Translation *translation)
{
    switch_rotation(translation, false);
}

static const EposElement elements[] = {
    {"text", epos_write_text, .has_content = true},
    {"feed", write_feed},
    {"image", epos_write_image, .has_content = true},
    {"logo", write_logo},
    {"barcode", epos_write_barcode, .has_content = true},
    {"symbol", epos_write_symbol, .has_content = true},
    {"cut", write_cut},
    {"pulse", write_pulse},
    {"sound", write_sound},
    {"command", write_command, .has_content = true},
    {"page", print_page, PLACE_OUTSIDE_PAGE, .open = open_page},
    {"area", write_area, PLACE_IN_PAGE},
    {"direction", write_direction, PLACE_IN_PAGE},
    {"position", write_position, PLACE_IN_PAGE},
    {"line", write_line, PLACE_IN_PAGE},
    {"rectangle", write_rectangle, PLACE_IN_PAGE},
    {"hline", write_horizontal_line, PLACE_OUTSIDE_PAGE},
    {"vline-begin", begin_vertical_line, PLACE_OUTSIDE_PAGE},
    {"vline-end", end_vertical_line, PLACE_OUTSIDE_PAGE},
    {"rotate-begin", begin_rotation, PLACE_OUTSIDE_PAGE},
    {"rotate-end", end_rotation, PLACE_OUTSIDE_PAGE},
    {"layout"},
    {"recovery"},
    {"reset"},
    {"batch-begin"},
    {"batch-end"},
};

const EposElement *epos_element_at(size_t index)
{
    return index < ARRAY_LENGTH(elements) ? &elements[index] : NULL;
}
