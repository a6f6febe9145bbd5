#ifndef PLATEN_PROFILES_PROFILE_H
#define PLATEN_PROFILES_PROFILE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"
#include "fonts/code_page.h"
#include "fonts/glyph.h"
#include "fonts/multibyte.h"
#include "platen.h"

enum {
    PROFILE_NAME_SIZE = 64,
    PROFILE_TEXT_SIZE = 96,
    PROFILE_MAX_FONTS = 5,
    PROFILE_MAX_VALUES = 32,
    PROFILE_MAX_WIDTH = 4096,
    PROFILE_MAX_PAGE_HEIGHT = 16384,
    COMMAND_NAME_SIZE = 16,
};

/* A set of byte values, written as "0-6, 65-73". */
typedef struct ByteSet {
    uint8_t bits[32];
} ByteSet;

static inline bool byte_set_has(const ByteSet *set, uint8_t value)
{
    return (set->bits[value / 8] >> value % 8 & 1) != 0;
}

typedef enum PageKind {
    PAGE_ABSENT,
    PAGE_SINGLE_BYTE,
    PAGE_MULTIBYTE,
    PAGE_BLANK,     /* Every high byte prints a space. */
    PAGE_UNCHARTED, /* The model has it, and no table could be had. */
} PageKind;

/* What one ESC t number selects. */
typedef struct PageSlot {
    PageKind kind;
    Encoding encoding;     /* PAGE_MULTIBYTE only. */
    const CodePage *table; /* PAGE_SINGLE_BYTE only. */
} PageSlot;

/* One name from commands.add or commands.remove. Profiles know no commands, so a name is checked
 * when a printer is made. */
typedef struct CommandChoice {
    char name[COMMAND_NAME_SIZE]; /* As in the command table, or "all". Padded with NULs. */
    bool present;
    size_t origin; /* Where its "file:line" starts in commands.origins, for that check's message. */
} CommandChoice;

typedef enum CutterKind {
    CUTTER_NONE,
    CUTTER_PARTIAL_ONLY,
    CUTTER_FULL_AND_PARTIAL,
} CutterKind;

/* The cells of fonts A, B and so on, written as "12x24, 9x17". There are at least two. */
typedef struct FontCells {
    CellSize cells[PROFILE_MAX_FONTS];
    int count;
} FontCells;

/* A few numbers, each with a value, written as "3:6, 118:85". */
typedef struct NumberedValues {
    struct {
        int number, value;
    } entries[PROFILE_MAX_VALUES];
    int count;
} NumberedValues;

/* -1 if the number has none. */
static inline int numbered_value(const NumberedValues *values, int number)
{
    int value = -1;
    for (int index = 0; index < values->count; index++) {
        value = values->entries[index].number == number ? values->entries[index].value : value;
    }
    return value;
}

/* What becomes of a `( x pL pH` command that the model lacks. */
typedef enum Lacking {
    LACKING_SKIP,
    LACKING_PRINT,
} Lacking;

/* A field's key is its path, such as paper.width. Distances are dots unless the name says
 * otherwise. The loader has checked every range. */
struct PlatenProfile {
    struct {
        char name[PROFILE_NAME_SIZE];
        char title[PROFILE_TEXT_SIZE];
    } model;
    struct {
        int width;        /* 8 to PROFILE_MAX_WIDTH. */
        int narrow_width; /* After GS ( E has set 58 mm paper; 0 if it cannot. */
        int dpi;
        int mark_pitch;   /* Above 0: marked paper, standing at a mark. */
        int reverse_feed; /* How far it can be pulled back. */
        bool near_end_sensor;
    } paper;
    struct {
        int horizontal, vertical; /* Motion units in an inch. */
    } units;
    struct {
        CutterKind kind;
        int distance;         /* From the head to the blade. */
        int assumed_distance; /* For the cut-through-print warning, when the distance is 0. */
        ByteSet modes;        /* The m of GS V. */
    } cutter;
    struct {
        bool present;
    } drawer;
    struct {
        bool present;
    } card_reader;
    struct {
        Typeface face;
        FontCells fonts;
        NumberedValues columns;
        int line_spacing;
        int code_page; /* At power-on. */
        int national_set;
        ByteSet national_sets;
        bool special_fonts;  /* ESC M takes 97 and 98. */
        ByteSet rotations;   /* The n of ESC V, as 0 to 2. */
        bool auto_line_feed; /* CR acts as LF. */
    } text;
    PageSlot code_pages[256]; /* code_pages.16 = cp1252 */
    struct {
        Encoding encoding;
        bool at_power_on;
        bool follows_print_mode;
        ByteSet code_systems; /* The n of FS C. */
    } kanji;
    struct {
        int height;         /* Of the default area. */
        int max_height;     /* Up to PROFILE_MAX_PAGE_HEIGHT. */
        bool raster_images; /* GS v 0 works in page mode. */
        bool stored_images; /* FS p does. */
    } page;
    struct {
        int max_columns;            /* Of ESC *. */
        int max_raster_rows;        /* Of GS v 0. */
        bool columns_widen_area;    /* ESC * pushes the print area's edges out to fit. */
        bool keep_one_column;       /* An area too narrow for any of an image grows to show one. */
        bool drop_wide_stored;      /* FS p prints nothing, rather than a clipped image. */
        bool mid_line_mode_is_data; /* The m of GS / in mid-line is ordinary data. */
    } images;
    struct {
        ByteSet types;         /* The m of GS k. */
        ByteSet module_widths; /* The n of GS w. */
        int widest_bar;        /* The wide element at GS w 6. */
        bool spread_readable;  /* Else the HRI is centred. */
        bool short_upc_e;      /* Takes 6, 7 and 8 digits. */
        bool code39_stars;     /* Takes * in the data. */
        bool codabar_lower_case;
    } barcodes;
    struct {
        ByteSet types;     /* The cn of GS ( k. */
        ByteSet qr_models; /* 49, 50 and 51. */
    } symbols;
    struct {
        int image_bytes;    /* Capacity for FS q or NV graphics. */
        int image_overhead; /* Bytes that each image takes beside its dots. */
        int download_bytes;
        int user_bytes;
        NumberedValues custom_values; /* Those of GS ( E, from the factory. */
    } memory;
    struct {
        ByteSet queries;            /* The n of DLE EOT. */
        ByteSet realtime_functions; /* The fn of DLE DC4. */
        uint8_t realtime_masks[4];  /* The bits that DLE EOT 1 to 4 can set beside 0x12. */
        uint8_t automatic_masks[4]; /* The bits that each byte of ASB can hold. */
        int watchable;              /* The bits of GS a that count. */
        bool cover_error; /* A cover opened while printing is an error that clears itself. */
    } status;
    struct {
        ByteSet queries; /* The n of GS I. */
        int model, type, version;
        char firmware[PROFILE_TEXT_SIZE];
        char maker[PROFILE_TEXT_SIZE];
        char name[PROFILE_TEXT_SIZE];
        char serial[PROFILE_TEXT_SIZE];
        char fonts[PROFILE_TEXT_SIZE];
        NumberedValues others;
    } id;
    struct {
        bool strict_selection, fs_c_encodings, more_print_modes, esc_b_margin, short_esc_c;
        bool flat_bands, ignores_esc_j, ignores_moves_back, ignores_late_position;
        bool swallows_raster_lf;
    } quirks;
    struct {
        CommandChoice *choices; /* Applied in order, starting from no commands. */
        size_t count, capacity;
        Buffer origins; /* A string for each list of names that was read. */
        Lacking lacking;
    } commands;
    struct {
        int paper_metres;      /* In one receipt; 100, and at most 1000. */
        int command_megabytes; /* Of one command; 32. */
        int items;             /* In one receipt; 1,000,000. */
        int work_millions;     /* Work units that any job may use; 20. */
        int work_per_byte;     /* And more for each byte received; 100. */
        int findings_per_code; /* 20. */
        int message_lines;     /* About one job, for people; 150. */
    } limits;
    /* No keys: what a golden needs to make this profile again. */
    struct {
        /* The nearest built-in model under it, and a profile's text that leads from there to here.
         * Both may be NULL for that model itself. */
        PlatenProfile *base;
        char *changes;
        bool face_is_chosen; /* By a file or a setting, which then overrules a golden. */
    } origin;
};

/* ESC M numbers fonts A to E from 0. */
static inline PlatenFont font_of_number(int number)
{
    return (PlatenFont)(number <= PLATEN_FONT_B ? number : number + 1);
}

static inline int font_number(PlatenFont font)
{
    return font <= PLATEN_FONT_B ? (int)font : (int)font - 1;
}

/* The model must have the font. */
static inline Font profile_font(const PlatenProfile *profile, PlatenFont font)
{
    return font == PLATEN_FONT_KANJI
               ? master_font(profile->text.face, MASTER_KANJI)
               : font_for_cell(profile->text.face, profile->text.fonts.cells[font_number(font)]);
}

/* The dots of the paper's width that a line of this font can use. */
static inline int profile_line_dots(const PlatenProfile *profile, PlatenFont font)
{
    const int columns = numbered_value(&profile->text.columns, font_number(font));
    const int dots = columns * profile->text.fonts.cells[font_number(font)].width;
    return dots > 0 && dots < profile->paper.width ? dots : profile->paper.width;
}

#endif
