/* Reads fonts/receipt/accents.txt, and makes the characters that it describes. */

#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "fonts/baker/baker.h"

enum {
    HORN_COLUMNS = 3
};

typedef enum Place {
    PLACE_NONE,
    PLACE_ABOVE,
    PLACE_BELOW,
    PLACE_HANGING,
} Place;

typedef struct Mark {
    Place place;
    Canvas shapes[MASTER_B + 1];
} Mark;

static const char *const place_words[] = {"same", "above", "below", "hanging"};

static Mark read_mark(DataFile *file, Place place)
{
    Mark mark = {place, {canvas_for(MASTER_A), canvas_for(MASTER_B)}};
    const long rows = place == PLACE_NONE ? 0 : strtol(data_file_word(file), NULL, 10);
    if (place != PLACE_NONE && (rows < 1 || rows > 5)) {
        data_file_expected(file, "the number of rows, 1 to 5");
    }
    read_pictures(file, mark.shapes, ARRAY_LENGTH(mark.shapes), (int)rows);
    return mark;
}

/* The first row with ink, not counting a horn: an accent goes beside that. */
static int top_of(const Canvas *letter)
{
    Canvas body = *letter;
    canvas_clear(&body, (Area){body.width - HORN_COLUMNS, 0, body.width, body.height});
    return canvas_ink_rows(&body).first;
}

static void put_above(Canvas *letter, const Canvas *mark, Font font)
{
    const int gap = font.master == MASTER_A ? 2 : 1; /* That of the dot on an i. */
    const Rows ink = canvas_ink_rows(mark);
    const int height = ink.end - ink.first;
    while (top_of(letter) <= height) {
        canvas_drop_row(letter, (Rows){top_of(letter), font.baseline});
    }
    const int top = top_of(letter) - gap - height;
    canvas_overlay(letter, mark, (top > 0 ? top : 0) - ink.first);
}

static void put_below(Canvas *letter, const Canvas *mark, int gap)
{
    const Rows ink = canvas_ink_rows(mark);
    const int top = letter->height - (ink.end - ink.first);
    while (canvas_ink_rows(letter).end + gap > top) {
        canvas_drop_row(letter, canvas_ink_rows(letter));
        canvas_move(letter, -1);
    }
    canvas_overlay(letter, mark, top - ink.first);
}

static void compose(DataFile *file, const char *word, const Mark *mark, Fonts *fonts)
{
    uint16_t characters[2];
    const size_t count = data_file_spell(file, word, characters, ARRAY_LENGTH(characters));
    const uint16_t base = count == 2 ? characters[0] : ' ';
    const uint16_t made = characters[count - 1];
    for (Master master = MASTER_A; master <= MASTER_B; master++) {
        if (!fonts->has[master][base] || fonts->has[master][made]) {
            data_file_expected(file, "a letter that exists, and then one that does not yet");
        }
        const Font font = master_font(TYPEFACE_RECEIPT, master);
        const Canvas *shape = &mark->shapes[master];
        Canvas letter = canvas_for(master);
        letter.glyph = fonts->glyphs[master][base];
        if (mark->place == PLACE_ABOVE && count == 1) {
            canvas_overlay(&letter, shape, 1 - canvas_ink_rows(shape).first);
        } else if (mark->place == PLACE_ABOVE) {
            put_above(&letter, shape, font);
        } else if (mark->place != PLACE_NONE) {
            put_below(&letter, shape, mark->place == PLACE_BELOW);
        }
        fonts_offer(fonts, master, made, &letter.glyph);
    }
}

void add_accents(Fonts *fonts, const char *path)
{
    DataFile file;
    data_file_open(&file, path);
    Mark mark = {PLACE_NONE};
    while (data_file_has_word(&file) || data_file_next_line(&file)) {
        const char *word = data_file_word(&file);
        size_t place = 0;
        while (place < ARRAY_LENGTH(place_words) && strcmp(word, place_words[place]) != 0) {
            place++;
        }
        if (place < ARRAY_LENGTH(place_words)) {
            mark = read_mark(&file, (Place)place);
        } else {
            compose(&file, word, &mark, fonts);
        }
    }
    data_file_close(&file);
}
