/* <text>: its modes, and Unicode in whichever encodings the model has. */

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/utf8.h"
#include "formats/epos/translation.h"

enum {
    FIRST_HIGH_BYTE = 0x80,
    MAX_FACTOR = 8,
};

static int find_in_page(const PageSlot *slot, uint32_t character)
{
    for (int index = 0; slot->kind == PAGE_SINGLE_BYTE && index < FIRST_HIGH_BYTE; index++) {
        if (slot->table->characters[index] == character) {
            return FIRST_HIGH_BYTE + index;
        }
    }
    return ABSENT;
}

/* Of the pages that have a character, Windows-1252 needs the fewest changes, and else the lowest
 * number is the one that most models know. */
static uint16_t *chart_pages(const PlatenProfile *profile)
{
    uint16_t *pages = calloc(PLANE_CHARACTERS, sizeof *pages);
    for (size_t number = 0; pages != NULL && number < ARRAY_LENGTH(profile->code_pages); number++) {
        const PageSlot *slot = &profile->code_pages[number];
        const bool is_preferred =
            slot->kind == PAGE_SINGLE_BYTE && strcmp(slot->table->name, "cp1252") == 0;
        for (size_t index = 0; slot->kind == PAGE_SINGLE_BYTE && index < FIRST_HIGH_BYTE; index++) {
            uint16_t *page = &pages[slot->table->characters[index]];
            *page = *page == 0 || is_preferred ? (uint16_t)(number + 1) : *page;
        }
    }
    return pages;
}

void epos_set_multibyte(Translation *translation, bool is_multibyte)
{
    if (is_multibyte == translation->is_multibyte) {
        return;
    }
    translation->is_multibyte = is_multibyte;
    if (translation->has_utf8) {
        epos_send_counted(translation, "\034(C", 0, VALUES('0', is_multibyte ? 2 : 1));
    } else {
        buffer_append_text(translation->job, is_multibyte ? "\034&" : "\034.");
    }
}

static bool write_from_page(Translation *translation, uint32_t character)
{
    const PageSlot *slots = translation->profile->code_pages;
    if (translation->pages == NULL) {
        translation->pages = chart_pages(translation->profile);
        translation->job->failed |= translation->pages == NULL;
    }
    if (translation->pages == NULL || character >= PLANE_CHARACTERS ||
        translation->pages[character] == 0) {
        return false;
    }
    int page = translation->modes[EPOS_CODE_PAGE];
    if (page == ABSENT || find_in_page(&slots[page], character) == ABSENT) {
        page = translation->pages[character] - 1;
    }
    epos_set_multibyte(translation, false);
    if (translation->may_be_in_kanji) {
        buffer_append_text(translation->job, "\034.");
        translation->may_be_in_kanji = false;
    }
    epos_set_mode(translation, EPOS_CODE_PAGE, page);
    buffer_append_byte(translation->job, (uint8_t)find_in_page(&slots[page], character));
    return true;
}

static bool write_as_kanji(Translation *translation, uint32_t character)
{
    if (translation->pairs == NULL && epos_model_has(translation, "FS &")) {
        translation->pairs = multibyte_invert(translation->profile->kanji.encoding);
        translation->job->failed |= translation->pairs == NULL;
    }
    if (translation->pairs == NULL || character >= PLANE_CHARACTERS ||
        translation->pairs[character] == 0) {
        return false;
    }
    epos_set_multibyte(translation, true);
    const int pair = translation->pairs[character];
    epos_send(translation, "", VALUES(pair >> 8, pair & 0xFF));
    return true;
}

static void write_character(Translation *translation, uint32_t character)
{
    if (character < FIRST_HIGH_BYTE) {
        buffer_append_byte(translation->job, (uint8_t)character);
    } else if (write_from_page(translation, character)) {
        return;
    } else if (translation->has_utf8) {
        epos_set_multibyte(translation, true);
        utf8_append(translation->job, character);
    } else if (!write_as_kanji(translation, character)) {
        epos_note(translation, "%s has no character U+%04X, so it prints as ?",
                  translation->profile->model.name, (unsigned)character);
        buffer_append_byte(translation->job, '?');
    }
}

static int read_factor(Translation *translation, const char *name, const char *doubling)
{
    const int doubled = epos_switch(translation, doubling, ABSENT);
    return epos_number(translation, name, 1, MAX_FACTOR, doubled != ABSENT ? 1 + doubled : ABSENT);
}

static void set_size(Translation *translation)
{
    const int width = read_factor(translation, "width", "dw");
    const int height = read_factor(translation, "height", "dh");
    if (width != ABSENT || height != ABSENT) {
        translation->width_factor = width != ABSENT ? width : translation->width_factor;
        translation->height_factor = height != ABSENT ? height : translation->height_factor;
        epos_set_mode(translation, EPOS_SIZE,
                      (translation->width_factor - 1) << 4 | (translation->height_factor - 1));
    }
}

static void set_font(Translation *translation)
{
    enum {
        FIRST_SPECIAL = 5,
        SPECIAL_A = 97,
    };
    const int font = epos_choice(translation, "font", EPOS_FONTS, ABSENT);
    epos_set_mode(translation, EPOS_FONT,
                  font >= FIRST_SPECIAL ? SPECIAL_A + font - FIRST_SPECIAL : font);
}

void epos_set_line_spacing(Translation *translation)
{
    const int dots = epos_number(translation, "linespc", 0, MAX_BYTE, ABSENT);
    if (dots != ABSENT) {
        const int units = min_int(epos_down(translation, dots), MAX_BYTE);
        epos_send(translation, "\0333", VALUES(units));
    }
}

void epos_set_position(Translation *translation, int x, int y)
{
    if (x != ABSENT) {
        const int units = epos_across(translation, x);
        epos_send(translation, "\033$", VALUES(LOW_HIGH(units)));
    }
    if (y != ABSENT && translation->is_in_page) {
        const int units = epos_down(translation, y);
        epos_send(translation, "\035$", VALUES(LOW_HIGH(units)));
    }
}

void epos_write_text(Translation *translation)
{
    epos_place(translation);
    set_font(translation);
    set_size(translation);
    epos_set_mode(translation, EPOS_EMPHASIS, epos_switch(translation, "em", ABSENT));
    epos_set_mode(translation, EPOS_UNDERLINE, epos_switch(translation, "ul", ABSENT));
    epos_set_mode(translation, EPOS_REVERSE, epos_switch(translation, "reverse", ABSENT));
    epos_set_mode(translation, EPOS_SMOOTH, epos_switch(translation, "smooth", ABSENT));
    epos_set_mode(translation, EPOS_COLOUR,
                  epos_choice(translation, "color", EPOS_COLOURS, ABSENT));
    (void)epos_attribute(translation, "lang"); /* Each character has one shape. */
    epos_set_line_spacing(translation);
    const int x = epos_number(translation, "x", 0, MAX_WORD, ABSENT);
    epos_set_position(translation, x, epos_number(translation, "y", 0, MAX_WORD, ABSENT));

    const Buffer *text = &translation->content;
    for (size_t at = 0; at < text->length;) {
        uint32_t character = REPLACEMENT_CHARACTER;
        at += max_size(utf8_decode(text->data + at, text->length - at, &character), 1);
        write_character(translation, character);
        translation->is_mid_line = character == '\r' ? translation->is_mid_line : character != '\n';
    }
}
