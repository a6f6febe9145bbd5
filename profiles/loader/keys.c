#include "profiles/loader/keys.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/spelling.h"
#include "base/utf8.h"
#include "profiles/profile.h"

enum {
    MAX_DISTANCE = 65535,
    MAX_MEMORY = 64 << 20,
    MAX_TEXT = PROFILE_TEXT_SIZE - 1,
};

/* NOLINTBEGIN(bugprone-macro-parentheses): a member's path cannot stand in parentheses. */
#define PLACE(field) offsetof(PlatenProfile, field), sizeof(((PlatenProfile *)NULL)->field)
#define KEY(type, field, min, max, text)                                                           \
    {                                                                                              \
#field, type, PLACE(field), min, max, text                                                 \
    }
/* NOLINTEND(bugprone-macro-parentheses) */
#define NUMBER(field, min, max, text) KEY(KEY_NUMBER, field, min, max, text)
#define BYTE_SET(field, min, max, text) KEY(KEY_BYTE_SET, field, min, max, text)
#define FLAG(field, text) KEY(KEY_FLAG, field, 0, 1, text)
#define TEXT(field, text) KEY(KEY_TEXT, field, 0, MAX_TEXT, text)

/* A new key is a field in profile.h, a row here and a value in default.ini. */
static const ProfileKey keys[] = {
    KEY(KEY_TEXT, model.name, 1, PROFILE_NAME_SIZE - 1, "Name in reports; a file's own by default"),
    TEXT(model.title, "One line that says which printer this is"),

    NUMBER(paper.width, 8, PROFILE_MAX_WIDTH, "Printable width in dots"),
    NUMBER(paper.narrow_width, 0, PROFILE_MAX_WIDTH,
           "Printable dots once GS ( E has set 58 mm paper; 0 if it cannot"),
    NUMBER(paper.dpi, 50, 1200, "Dots in an inch; units of a dot or half a dot follow it"),
    NUMBER(paper.mark_pitch, 0, MAX_DISTANCE, "Dots between black marks; 0 is plain paper"),
    NUMBER(paper.reverse_feed, 0, MAX_DISTANCE, "Dots that the paper can be pulled back"),
    FLAG(paper.near_end_sensor, "The printer can tell that paper is low"),

    NUMBER(units.horizontal, 1, 2400, "Horizontal motion units in an inch"),
    NUMBER(units.vertical, 1, 2400, "Vertical motion units in an inch"),

    KEY(KEY_CUTTER, cutter.kind, 0, 0, "No cutter, partial cuts only, or full and partial cuts"),
    NUMBER(cutter.distance, 0, 4096, "Dots from the head to the blade"),
    NUMBER(cutter.assumed_distance, 0, 4096,
           "Dots that cut-through-print assumes while the distance is 0"),
    BYTE_SET(cutter.modes, 0, 255, "Each m that GS V takes"),

    FLAG(drawer.present, "The printer has a cash drawer port"),

    FLAG(card_reader.present, "The printer has a magnetic card reader"),

    KEY(KEY_TYPEFACE, text.face, 0, 0, "The typeface; goldens of format 1 were drawn in classic"),
    KEY(KEY_FONT_CELLS, text.fonts, CELL_MIN_WIDTH, GLYPH_MAX_DOTS,
        "Width and height in dots of fonts A and B, and of C to E if the model has them"),
    KEY(KEY_NUMBERED_VALUES, text.columns, 0, 65535,
        "Most characters in a line, by the n of ESC M, where fewer than its cells allow"),
    NUMBER(text.line_spacing, 0, 1024, "Dots from line to line at power-on and after ESC 2"),
    NUMBER(text.code_page, 0, 255, "The ESC t number at power-on"),
    NUMBER(text.national_set, 0, NATIONAL_SET_COUNT - 1, "The ESC R number at power-on"),
    BYTE_SET(text.national_sets, 0, NATIONAL_SET_COUNT - 1, "Each n that ESC R takes"),
    FLAG(text.special_fonts, "ESC M takes 97 and 98, which print as fonts A and B"),
    BYTE_SET(text.rotations, 0, 2, "Each n that ESC V takes"),
    FLAG(text.auto_line_feed, "CR acts as LF"),

    {"code_pages.N", KEY_CODE_PAGE, PLACE(code_pages[0]), 0, 255,
     "What ESC t N selects; N is 0 to 255, or all"},

    KEY(KEY_ENCODING, kanji.encoding, 0, 0, "The encoding that FS & turns on"),
    FLAG(kanji.at_power_on, "Kanji mode is on at power-on and after ESC @"),
    FLAG(kanji.follows_print_mode, "ESC ! and ESC - also set the size and underline of Kanji"),
    BYTE_SET(kanji.code_systems, 0, 255, "Each n that FS C takes; 255 is UTF-8"),

    NUMBER(page.height, 1, PROFILE_MAX_PAGE_HEIGHT, "Height of page mode's default area in dots"),
    NUMBER(page.max_height, 1, PROFILE_MAX_PAGE_HEIGHT,
           "Height of the tallest page in dots; grows with page.height"),
    FLAG(page.raster_images, "GS v 0 works in page mode"),
    FLAG(page.stored_images, "FS p works in page mode"),

    NUMBER(images.max_columns, 1, 65535, "Most columns in one ESC * image"),
    NUMBER(images.max_raster_rows, 1, 65535, "Most rows in one GS v 0 image"),
    FLAG(images.columns_widen_area, "ESC * pushes the print area's edges out to fit"),
    FLAG(images.keep_one_column, "An area with no room grows to show an image's first column"),
    FLAG(images.drop_wide_stored, "FS p prints nothing rather than a clipped image"),
    FLAG(images.mid_line_mode_is_data, "In mid-line, the m of GS / is ordinary data"),

    BYTE_SET(barcodes.types, 0, 97, "Each m that GS k takes"),
    BYTE_SET(barcodes.module_widths, 1, 16, "Each n that GS w takes"),
    NUMBER(barcodes.widest_bar, 7, 32, "Dots in a wide bar at GS w 6"),
    FLAG(barcodes.spread_readable, "The HRI is spread across the bars, not centred"),
    FLAG(barcodes.short_upc_e, "UPC-E takes 6, 7 and 8 digits"),
    FLAG(barcodes.code39_stars, "Code 39 takes * in its data"),
    FLAG(barcodes.codabar_lower_case, "Codabar takes a to d as start and stop"),

    BYTE_SET(symbols.types, 48, 54, "Each cn that GS ( k takes"),
    BYTE_SET(symbols.qr_models, 49, 51, "QR model 1 (49), model 2 (50) and Micro QR (51)"),

    NUMBER(memory.image_bytes, 0, MAX_MEMORY, "Non-volatile bytes for FS q images or graphics"),
    NUMBER(memory.image_overhead, 0, 4096, "Bytes that a stored image takes beside its dots"),
    NUMBER(memory.download_bytes, 0, MAX_MEMORY, "Bytes for graphics that last until power-off"),
    NUMBER(memory.user_bytes, 0, 1 << 20, "Non-volatile bytes for FS g and GS ( C"),
    KEY(KEY_NUMBERED_VALUES, memory.custom_values, 0, 65535,
        "The custom values of GS ( E that do not start at 0"),

    BYTE_SET(status.queries, 0, 255, "Each n that DLE EOT takes"),
    BYTE_SET(status.realtime_functions, 0, 255, "Each fn that DLE DC4 takes"),
    KEY(KEY_MASKS, status.realtime_masks, 0, 255, "Bits that DLE EOT 1 to 4 can set beside 0x12"),
    KEY(KEY_MASKS, status.automatic_masks, 0, 255, "Bits that each byte of GS a's status can hold"),
    NUMBER(status.watchable, 0, 255, "Bits of GS a's n that turn automatic status on"),
    FLAG(status.cover_error, "Opening the cover while printing is an error that clears itself"),

    BYTE_SET(id.queries, 0, 255, "Each n that GS I takes"),
    NUMBER(id.model, 0, 255, "The answer to GS I 1"),
    NUMBER(id.type, 0, 255, "The answer to GS I 2: 1 for multi-byte text, plus 2 for a cutter"),
    NUMBER(id.version, 0, 255, "The answer to GS I 3"),
    TEXT(id.firmware, "The answer to GS I 65"),
    TEXT(id.maker, "The answer to GS I 66"),
    TEXT(id.name, "The answer to GS I 67"),
    TEXT(id.serial, "The answer to GS I 68"),
    TEXT(id.fonts, "The answer to GS I 69"),
    KEY(KEY_NUMBERED_VALUES, id.others, 0, 65535,
        "The digits in the answer to any other GS I of id.queries"),

    FLAG(quirks.strict_selection, "ESC = takes only 1 to 3"),
    FLAG(quirks.fs_c_encodings, "FS C 0, 1 and 2 select GB18030, Big5 and EUC-KR"),
    FLAG(quirks.more_print_modes,
         "ESC ! sets reverse, upside-down and strike-through, and no underline"),
    FLAG(quirks.esc_b_margin, "ESC B n is a left margin of n characters, not the beeper"),
    FLAG(quirks.short_esc_c, "ESC C has one parameter, and sounds no alarm"),
    FLAG(quirks.flat_bands, "An 8-dot ESC * image is 8 rows high, not 24"),
    FLAG(quirks.ignores_esc_j, "ESC J does nothing"),
    FLAG(quirks.ignores_moves_back, "ESC \\ cannot move to the left"),
    FLAG(quirks.ignores_late_position, "ESC $ does nothing once the line holds text"),
    FLAG(quirks.swallows_raster_lf, "An LF straight after GS v 0 does nothing"),

    /* The range is what becomes of CommandChoice.present. */
    {"commands.add", KEY_COMMANDS, PLACE(commands), true, true,
     "Commands that the model has; may be repeated"},
    {"commands.remove", KEY_COMMANDS, PLACE(commands), false, false,
     "Commands that the model lacks; may be repeated"},
    KEY(KEY_LACKING, commands.lacking, 0, 0,
        "Whether a ( x command that it lacks is skipped, or prints from its x on"),

    NUMBER(limits.paper_metres, 1, 1000, "Metres of paper in one receipt"),
    NUMBER(limits.command_megabytes, 1, 1024, "Megabytes in one command"),
    NUMBER(limits.items, 1, 100000000, "Runs of text, images and symbols in one receipt"),
    NUMBER(limits.work_millions, 1, 1000000, "Millions of work units that any job may use"),
    NUMBER(limits.work_per_byte, 0, 1000000, "Further work units for each byte received"),
    NUMBER(limits.findings_per_code, 1, 1000000, "Diagnostics of one code that a receipt lists"),
    NUMBER(limits.message_lines, 5, 1000000, "Lines of messages about one job"),
};

static const char code_pages_prefix[] = "code_pages.";

const ProfileKey *profile_key_at(size_t index)
{
    return index < ARRAY_LENGTH(keys) ? &keys[index] : NULL;
}

const char *profile_key_leaf(const ProfileKey *key)
{
    return key->name + strcspn(key->name, ".") + 1;
}

/* A name too long for any key is cut to one that is still too long. */
static void normalise(const char *name, char *plain, size_t size)
{
    size_t length = 0;
    for (; name[length] != '\0' && length + 1 < size; length++) {
        const int letter = (unsigned char)name[length];
        const int lower = letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
        plain[length] = (char)(lower == '-' || lower == ' ' ? '_' : lower);
    }
    plain[length] = '\0';
}

static bool find_slots(const char *leaf, KeyTarget *target)
{
    if (strcmp(leaf, "all") == 0) {
        target->last_slot = target->key->max;
        return true;
    }
    char *end = NULL;
    const long slot = strtol(leaf, &end, strncmp(leaf, "0x", 2) == 0 ? 16 : 10);
    if (!isdigit((unsigned char)leaf[0]) || *end != '\0' || slot > target->key->max) {
        return false;
    }
    target->first_slot = target->last_slot = (int)slot;
    return true;
}

/* The nearest whole name, or else the first key with the same name in another section. */
static const char *suggest_key(const char *name)
{
    const char *dot = strrchr(name, '.');
    Spelling spelling = spelling_start(name);
    for (size_t index = 0; index < ARRAY_LENGTH(keys); index++) {
        spelling_consider(&spelling, keys[index].name);
    }
    for (size_t index = 0; index < ARRAY_LENGTH(keys) && spelling.nearest == NULL; index++) {
        if (strcmp(profile_key_leaf(&keys[index]), dot != NULL ? dot + 1 : name) == 0) {
            spelling.nearest = keys[index].name;
        }
    }
    return spelling.nearest;
}

static bool refuse_key(const char *name, const char *plain, PlatenError *error)
{
    Buffer message = {0};
    buffer_append_text(&message, "unknown key \"");
    utf8_append_printable(&message, name, strnlen(name, 80));
    const char *meant = suggest_key(plain);
    if (strncmp(plain, code_pages_prefix, sizeof code_pages_prefix - 1) == 0) {
        buffer_append_text(&message, "\"; a code page's key is its ESC t number, 0 to 255");
    } else if (meant != NULL) {
        buffer_printf(&message, "\"; did you mean %s?", meant);
    } else {
        buffer_append_text(&message, "\"; 'platen profiles default' shows every key");
    }
    if (buffer_ok(&message, error)) {
        error_format(error, PLATEN_ERROR_INVALID, "%s", buffer_text(&message));
    }
    buffer_free(&message);
    return false;
}

bool profile_key_find(const char *name, KeyTarget *target, PlatenError *error)
{
    char plain[2 * KEY_NAME_SIZE] = {0};
    normalise(name, plain, sizeof plain);
    const size_t prefix_length = sizeof code_pages_prefix - 1;
    const bool is_page = strncmp(plain, code_pages_prefix, prefix_length) == 0;
    for (size_t index = 0; index < ARRAY_LENGTH(keys); index++) {
        const ProfileKey *key = &keys[index];
        if (is_page ? key->type == KEY_CODE_PAGE
                    : memcmp(key->name, plain, sizeof key->name) == 0) {
            *target = (KeyTarget){key};
            if (!is_page || find_slots(plain + prefix_length, target)) {
                return true;
            }
        }
    }
    return refuse_key(name, plain, error);
}
