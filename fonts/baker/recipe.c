/* Which font file supplies which characters, and how they are fitted to the cell. */

#include "base/array.h"
#include "fonts/baker/baker.h"
#include "fonts/baker/canvas.h"
#include "fonts/baker/face.h"

enum {
    UNIFONT_HEIGHT = 16,
    UNIFONT_BASELINE = 14,
    THAI_CODE_OFFSET = 0x0E01 - 0xA1, /* From TIS-620 to Unicode. */
};

typedef struct Source Source;

/* Draws the face's current glyph. False if it does not suit the cell. */
typedef bool Fit(const Source *source, const Face *face, Canvas *canvas);

struct Source {
    const char *file;
    Fit *fit;
    Master font;
    int baseline; /* The row of the cell at which the file's baseline is put. */
    uint32_t first;
    uint32_t last;
    uint32_t code_offset; /* A character, less this, is its code in the file. */
};

static bool centred(const Source *source, const Face *face, Canvas *canvas)
{
    const int spare_dots = canvas->width - face_advance_dots(face);
    face_draw(face, canvas, (spare_dots + 1) / 2, source->baseline);
    return spare_dots >= 0;
}

/* For a font whose cell is wider than ours, though its ink is not. */
static bool from_left(const Source *source, const Face *face, Canvas *canvas)
{
    face_draw(face, canvas, 0, source->baseline);
    return true;
}

static bool column_has_ink(const Canvas *canvas, int x)
{
    for (int y = 0; y < canvas->height; y++) {
        if (canvas_has_ink(canvas, x, y)) {
            return true;
        }
    }
    return false;
}

/* An Arabic letter is moved against the right edge, because code pages have one byte for both its
 * joined and its free form. Its stroke to the next letter is carried on to the left edge. */
static bool joined(const Source *source, const Face *face, Canvas *canvas)
{
    const int join_bottom = source->baseline - 2;
    const int join_top = join_bottom - canvas_stroke_dots(canvas);
    face_draw(face, canvas, 0, source->baseline);
    /* The bowl of a final letter may touch that edge too, but is taller than a stroke. */
    const bool joins_next =
        canvas_has_ink(canvas, 0, join_top) &&
        !(canvas_has_ink(canvas, 0, join_top - 1) || canvas_has_ink(canvas, 0, join_bottom));
    int shift = 0;
    while (shift < canvas->width && !column_has_ink(canvas, canvas->width - 1 - shift)) {
        shift++;
    }
    for (int y = 0; y < canvas->height; y++) {
        canvas->glyph.rows[y] >>= shift;
    }
    if (joins_next) {
        canvas_fill(canvas, (Area){0, join_top, shift, join_bottom});
    }
    return true;
}

/* Unifont fills each unassigned code with its number, in white on a black square. */
static bool is_placeholder(const Canvas *small)
{
    const uint32_t bar = UINT32_C(0x7FFE0000);
    const uint32_t *rows = small->glyph.rows;
    return rows[0] == 0 && rows[1] == bar && rows[4] != bar && rows[7] == bar && rows[8] == bar &&
           rows[14] == bar && rows[15] == 0;
}

static bool enlarged(const Source *source, const Face *face, Canvas *canvas)
{
    Canvas small = {.width = face_advance_dots(face), .height = UNIFONT_HEIGHT};
    if (small.width * 3 / 2 != canvas->width) {
        return false;
    }
    face_draw(face, &small, 0, UNIFONT_BASELINE);
    /* Like the other Kanji, these get thick uprights and thin bars. */
    canvas_enlarge(canvas, &small, 2, source->font == MASTER_KANJI ? 1 : 2);
    return !is_placeholder(&small);
}

/* For a font of nine columns whose first is blank. The baseline is that of the small picture. */
static bool enlarged_from_left(const Source *source, const Face *face, Canvas *canvas)
{
    Canvas small = {.width = canvas->width * 2 / 3, .height = canvas->height * 2 / 3};
    face_draw(face, &small, -1, source->baseline);
    canvas_enlarge(canvas, &small, 2, 2);
    return true;
}

/* For each font, the best source comes first. Letters of fonts A and B stand two dots above the
 * cell's baseline, which leaves room for descenders. */
static const Source classic_sources[] = {
    {"10x20", centred, MASTER_A, 19, 0x25A0, 0x2606}, /* h24 stretches shapes and stars. */
    {"10x20", centred, MASTER_A, 19, 0x2113, 0x2113}, /* And its litre sign is a tangle. */
    {"h24", centred, MASTER_A, 22, 0x0000, 0xFFFF},
    {"etl24-thai", from_left, MASTER_A, 19, 0x0E01, 0x0E3A, THAI_CODE_OFFSET},
    {"etl24-thai", from_left, MASTER_A, 19, 0x0E3F, 0x0E5B, THAI_CODE_OFFSET},
    {"10x20", centred, MASTER_A, 19, 0xFE8D, 0xFE8D}, /* A free alef joins nothing. */
    {"10x20", joined, MASTER_A, 19, 0x0628, 0x064A},
    {"10x20", joined, MASTER_A, 19, 0xFB50, 0xFBFF},
    {"10x20", joined, MASTER_A, 19, 0xFE81, 0xFEFC},
    {"10x20", centred, MASTER_A, 19, 0x0000, 0xFFFF},
    {"unifont", enlarged, MASTER_A, 0, 0x0000, 0xFFFF},

    {"9x15", centred, MASTER_B, 14, 0xFE8D, 0xFE8D},
    {"9x15", joined, MASTER_B, 15, 0xFEA9, 0xFEAC}, /* Its dal stands a row too high. */
    {"9x15", joined, MASTER_B, 14, 0x0628, 0x064A},
    {"9x15", joined, MASTER_B, 14, 0xFB50, 0xFBFF},
    {"9x15", joined, MASTER_B, 14, 0xFE81, 0xFEFC},
    {"9x18", centred, MASTER_B, 14, 0x0000, 0xFFFF},
    {"9x15", centred, MASTER_B, 14, 0x0000, 0xFFFF},
    {"unifont", centred, MASTER_B, 14, 0x0000, 0xFFFF},

    {"f24", centred, MASTER_KANJI, 22, 0x0000, 0xFFFF},
    {"unifont", enlarged, MASTER_KANJI, 0, 0x0000, 0xFFFF},
};

/* The classic Katakana are too small to stand beside the receipt face's figures. */
static const Source receipt_sources[] = {
    {"9x18", enlarged_from_left, MASTER_A, 13, 0xFF61, 0xFF9F},
};

/* Spaces, and marks that only steer the layout of text. Some fonts draw their names. */
static const struct {
    uint32_t first;
    uint32_t last;
} blanks[] = {
    {0x0020, 0x0020}, {0x00A0, 0x00A0}, {0x034F, 0x034F}, {0x061C, 0x061C},
    {0x2000, 0x200F}, {0x2028, 0x202F}, {0x205F, 0x206F}, {0x3000, 0x3000},
    {0x3164, 0x3164}, {0xFE00, 0xFE0F}, {0xFEFF, 0xFEFF}, {0xFFA0, 0xFFA0},
};

void add_blanks(Fonts *fonts)
{
    const Glyph blank = {0};
    for (Master font = MASTER_A; font <= MASTER_KANJI; font++) {
        for (size_t i = 0; i < ARRAY_LENGTH(blanks); i++) {
            for (uint32_t character = blanks[i].first; character <= blanks[i].last; character++) {
                fonts_offer(fonts, font, character, &blank);
            }
        }
    }
}

/* Not a control code, a surrogate, a code for private use or a non-character. */
static bool is_printable(uint32_t character)
{
    return (character >= 0x20 && character < 0x7F) || (character >= 0xA0 && character < 0xD800) ||
           (character >= 0xF900 && character < 0xFDD0) ||
           (character >= 0xFDF0 && character < 0xFFFE);
}

static void add_source(Fonts *fonts, const Source *source, char *const *paths)
{
    Face *face = face_open(paths, source->file);
    for (uint32_t character = source->first; character <= source->last; character++) {
        Canvas canvas = canvas_for(source->font);
        if (is_printable(character) && !fonts->has[source->font][character] &&
            face_select(face, character - source->code_offset) &&
            source->fit(source, face, &canvas)) {
            fonts_offer(fonts, source->font, character, &canvas.glyph);
        }
    }
    face_close(face);
}

void add_font_files(Fonts *fonts, Typeface face, char *const *paths)
{
    const bool is_classic = face == TYPEFACE_CLASSIC;
    const size_t count = is_classic ? ARRAY_LENGTH(classic_sources) : ARRAY_LENGTH(receipt_sources);
    for (size_t i = 0; i < count; i++) {
        add_source(fonts, is_classic ? &classic_sources[i] : &receipt_sources[i], paths);
    }
}
