#ifndef PLATEN_FORMATS_EPOS_TRANSLATION_H
#define PLATEN_FORMATS_EPOS_TRANSLATION_H

/* What the files of the translator share. A function that meets a fault records it and goes on
 * with a harmless value, so an element's function reads straight through. */

#include "base/array.h"
#include "formats/epos/epos.h"
#include "profiles/profile.h"

#define XML_SPACE " \t\r\n"
#define EPOS_FONTS "font_a font_b font_c font_d font_e special_a special_b"
#define EPOS_COLOURS "none color_1 color_2 color_3 color_4"

enum {
    ABSENT = -1,
    MAX_BYTE = 255,
    MAX_WORD = 65535,
};

/* Settings that are sent only when they change. */
typedef enum EposMode {
    EPOS_ALIGN,
    EPOS_UPSIDE_DOWN,
    EPOS_FONT,
    EPOS_SIZE,
    EPOS_EMPHASIS,
    EPOS_UNDERLINE,
    EPOS_REVERSE,
    EPOS_SMOOTH,
    EPOS_COLOUR,
    EPOS_CODE_PAGE,
    EPOS_MODE_COUNT,
} EposMode;

typedef struct Translation {
    const PlatenProfile *profile;
    PlatenPrinter *printer; /* Only to ask which commands the model has. */
    bool has_utf8;
    Buffer *job;
    Buffer *notes;
    size_t note_count;
    PlatenError fault; /* The first. */

    /* The element at hand. */
    const char *element;
    size_t line;
    Buffer attributes; /* Names and values in turn, each with its NUL. */
    uint64_t read_attributes;
    Buffer content;

    /* The printer, as far as it is known. */
    int modes[EPOS_MODE_COUNT]; /* ABSENT after raw commands. */
    int width_factor, height_factor;
    bool is_mid_line;
    bool is_in_page;
    bool counts_dots;     /* Its motion units are dots. */
    bool is_multibyte;    /* In UTF-8 or Kanji mode. */
    bool may_be_in_kanji; /* As the model starts. */
    uint16_t *pages;      /* For each character, 1 more than the code page that has it. */
    uint16_t *pairs;      /* And its two bytes in Kanji mode. */
} Translation;

/* translation.c */

PRINTF_LIKE(2, 3) void epos_fault(Translation *translation, const char *format, ...);
PRINTF_LIKE(2, 3) void epos_note(Translation *translation, const char *format, ...);
void epos_note_unread_attributes(Translation *translation);

/* NULL if the element does not have it. */
const char *epos_attribute(Translation *translation, const char *name);
/* Each of these gives `otherwise` for an attribute that is not there. */
int epos_number(Translation *translation, const char *name, int least, int most, int otherwise);
int epos_switch(Translation *translation, const char *name, int otherwise);
/* The place of its value among words that have a space between them. */
int epos_choice(Translation *translation, const char *name, const char *words, int otherwise);
/* These two must be there. */
int epos_required_number(Translation *translation, const char *name, int least, int most);
int epos_required_choice(Translation *translation, const char *name, const char *words);

#define LOW_HIGH(word) ((word)&0xFF), ((word) >> 8)
#define VALUES(...) (const int[]){__VA_ARGS__}, ARRAY_LENGTH(((const int[]){__VA_ARGS__}))

/* Appends a command's prefix and its parameters, which VALUES makes. */
void epos_send(Translation *translation, const char *prefix, const int *values, size_t count);
/* The same with their length first, in which `data_length` bytes that follow count too. */
void epos_send_counted(Translation *translation, const char *prefix, size_t data_length,
                       const int *values, size_t count);
/* Does nothing for ABSENT, or for what is set already. */
void epos_set_mode(Translation *translation, EposMode mode, int value);
bool epos_model_has(const Translation *translation, const char *command);
/* A distance in the printer's motion units, which it may first change. */
int epos_across(Translation *translation, int dots);
int epos_down(Translation *translation, int dots);
/* Feeds text that is waiting, for a command that acts only at the start of a line. */
void epos_end_line(Translation *translation);
/* Follows `align` and `rotate`. */
void epos_place(Translation *translation);

/* elements.c */

typedef void ElementWriter(Translation *translation);

typedef enum ElementPlace {
    PLACE_ANYWHERE,
    PLACE_IN_PAGE,
    PLACE_OUTSIDE_PAGE,
} ElementPlace;

typedef struct EposElement {
    const char *name;
    ElementWriter *write; /* At its end. NULL if it is accepted and not followed. */
    ElementPlace place;
    bool has_content;
    ElementWriter *open; /* At its start. Only an element with children has this. */
} EposElement;

/* NULL past the last. */
const EposElement *epos_element_at(size_t index);
void epos_begin_job(Translation *translation);
/* Undoes what only the translator asked for, before bytes that are not its own. */
void epos_hand_over(Translation *translation);

/* text.c, image.c and codes.c */

ElementWriter epos_write_text, epos_write_image, epos_write_barcode, epos_write_symbol;
void epos_set_line_spacing(Translation *translation);
void epos_set_position(Translation *translation, int x, int y);
void epos_set_multibyte(Translation *translation, bool is_multibyte);

#endif
