#include "emulator/layout/characters.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "base/utf8.h"
#include "emulator/layout/layout.h"
#include "emulator/state/state.h"

enum {
    RULE_REPEATS = 4,
    GAP_SPACES = 3,
    DELETE = 0x7F,
    FIRST_HALF_WIDTH_KANA = 0xA1,
    LAST_HALF_WIDTH_KANA = 0xDF,
    UNICODE_HALF_WIDTH_KANA = 0xFF61,
    GETA_MARK = 0x3013, /* What typesetters put for a Kanji that has no code. */
};

typedef struct Character {
    uint32_t unicode; /* 0 if the bytes stand for no character. */
    size_t length;    /* 0 if they are not whole yet. */
    bool wide;
    const Glyph *user_glyph;
} Character;

bool characters_encoding(const Printer *printer, Encoding *encoding)
{
    const Modes *modes = &printer->modes;
    const PageSlot *page = &printer->profile->code_pages[modes->code_page];
    if (modes->utf8) {
        *encoding = ENCODING_UTF8;
    } else if (page->kind == PAGE_MULTIBYTE) {
        *encoding = page->encoding;
    } else if (modes->code_system == CODE_SYSTEM_SHIFT_JIS) {
        *encoding = ENCODING_SHIFT_JIS;
    } else {
        *encoding = modes->code_system == CODE_SYSTEM_NATIVE ? modes->kanji_encoding : ENCODING_JIS;
        return modes->kanji_mode;
    }
    return true;
}

int user_kanji_index(Encoding encoding, uint8_t first, uint8_t second)
{
    if (encoding == ENCODING_SHIFT_JIS) {
        const bool valid = first == 0xEC && second >= 0x40 && second <= 0x9E && second != DELETE;
        return valid ? second - 0x40 - (second > DELETE) : -1;
    }
    const int high = encoding == ENCODING_JIS ? 0 : 0x80;
    const int index = second - high - 0x21;
    const bool valid = encoding != ENCODING_UTF8 && first == (high != 0 ? 0xFE : 0x77);
    return valid && index >= 0 && index < USER_KANJI_COUNT ? index : -1;
}

Glyph glyph_from_columns(const uint8_t *columns, int width, int height)
{
    Glyph glyph = {0};
    for (int x = 0; x < width; x++, columns += 3) {
        const uint32_t column = (uint32_t)(columns[0] << 16 | columns[1] << 8 | columns[2]) << 8;
        for (int y = 0; y < height; y++) {
            glyph.rows[y] |= (column << y & 0x80000000U) >> x;
        }
    }
    return glyph;
}

bool characters_reserve_user_glyphs(Printer *printer)
{
    if (printer->user_glyphs == NULL) {
        printer->user_glyphs = calloc(1, sizeof *printer->user_glyphs);
    }
    return require_memory(printer, printer->user_glyphs != NULL);
}

Font characters_font(const Printer *printer)
{
    return profile_font(printer->profile, printer->modes.font);
}

static Character single_byte_character(const Printer *printer, uint8_t byte)
{
    const Modes *modes = &printer->modes;
    Character character = {.unicode = byte, .length = 1};
    if (byte == DELETE) {
        character.unicode = SP;
    } else if (byte < DELETE) {
        if (modes->national_set != 0) {
            character.unicode = national_set_character(modes->national_set, byte);
        }
        const int font = font_number(modes->font);
        const int index = byte - FIRST_USER_CODE;
        if (modes->use_user_glyphs && modes->user_glyph_defined[font][index]) {
            character.user_glyph = &printer->user_glyphs->single[font][index];
        }
    } else {
        const PageSlot *page = &printer->profile->code_pages[modes->code_page];
        character.unicode = page->kind == PAGE_SINGLE_BYTE ? page->table->characters[byte - 0x80]
                            : page->kind == PAGE_BLANK     ? SP
                                                           : 0;
    }
    return character;
}

/* UTF-8 has no wide codes as such. Some scripts that are not wide fit only the Kanji font. */
static bool needs_kanji_font(const Printer *printer, uint32_t unicode)
{
    Glyph glyph;
    return character_is_wide(unicode) ||
           (!glyph_find(characters_font(printer), unicode, &glyph) &&
            glyph_find(profile_font(printer->profile, PLATEN_FONT_KANJI), unicode, &glyph));
}

/* A user-defined code is blank until FS 2 gives it a shape. */
static Character user_kanji(const Printer *printer, int index)
{
    Character character = {.length = 2, .wide = true};
    if (printer->modes.user_kanji_defined[index]) {
        character.unicode = GETA_MARK;
        character.user_glyph = &printer->user_glyphs->kanji[index];
    }
    return character;
}

static Character multibyte_character(const Printer *printer, Encoding encoding,
                                     const uint8_t *bytes, size_t available)
{
    const Sequence sequence = multibyte_decode(encoding, bytes, available);
    if (sequence.kind == SEQUENCE_UNFINISHED) {
        return (Character){0};
    }
    if (sequence.kind == SEQUENCE_WHOLE) {
        const int index =
            sequence.length == 2 ? user_kanji_index(encoding, bytes[0], bytes[1]) : -1;
        if (index >= 0) {
            return user_kanji(printer, index);
        }
        return (Character){.unicode = sequence.character,
                           .length = sequence.length,
                           .wide = encoding != ENCODING_UTF8 ||
                                   needs_kanji_font(printer, sequence.character)};
    }
    if (encoding == ENCODING_SHIFT_JIS && bytes[0] >= FIRST_HALF_WIDTH_KANA &&
        bytes[0] <= LAST_HALF_WIDTH_KANA) {
        return (Character){UNICODE_HALF_WIDTH_KANA + (uint32_t)(bytes[0] - FIRST_HALF_WIDTH_KANA),
                           1};
    }
    if (encoding == ENCODING_UTF8 && bytes[0] > DELETE) {
        return (Character){.length = 1};
    }
    /* Guess: a first byte with no second prints from the code page, and spoils nothing after it. */
    return single_byte_character(printer, bytes[0]);
}

static Cell measure(Printer *printer, bool wide, bool user_defined)
{
    const Modes *modes = &printer->modes;
    const ScriptModes *script = wide ? &modes->kanji : &modes->single;
    const Spacing *spacing = layout_spacing(printer);
    const PlatenTextStyle style = {
        .font = wide ? PLATEN_FONT_KANJI : modes->font,
        .width_factor = script->width_factor,
        .height_factor = script->height_factor,
        .underline_dots = script->underline ? script->underline_dots : 0,
        .emphasis = modes->emphasis || modes->double_strike,
        .reverse = modes->reverse || (modes->colourless_text && modes->coloured_background),
        .sideways = modes->sideways && !printer->page.active,
        .user_defined = user_defined,
        .red = modes->red,
    };
    const Font font = profile_font(printer->profile, style.font);
    return wide ? cell_measure(style, font, spacing->kanji_left_dots, spacing->kanji_right_dots)
                : cell_measure(style, font, 0, spacing->right_dots);
}

Cell characters_cell(Printer *printer)
{
    return measure(printer, false, false);
}

static void find_glyph(Printer *printer, const Cell *cell, const Character *character, Span bytes,
                       Glyph *glyph)
{
    const Modes *modes = &printer->modes;
    if (character->unicode == 0 || (modes->colourless_text && !modes->coloured_background)) {
        *glyph = (Glyph){0};
    } else if (character->user_glyph != NULL) {
        *glyph = *character->user_glyph;
    } else if (!glyph_find(cell->font, character->unicode, glyph)) {
        report(printer, DIAGNOSTIC_MISSING_GLYPH, bytes,
               "there is no glyph for U+%04X, so a box printed\n"
               "Use another character, or send the line as an image.",
               (unsigned)character->unicode);
    }
}

/* Prose has no wide gaps, and no sign four times running. */
static bool is_laid_out(const char *text, size_t length)
{
    for (size_t step = 1; step <= 3; step += 2) { /* A rule's character has one byte or three. */
        size_t repeats = 0;
        for (size_t at = step; at < length; at++) {
            const uint8_t byte = (uint8_t)text[at];
            const bool is_sign =
                step == 3 ? byte >= 0x80 : !is_ascii_letter(byte) && !is_ascii_digit(byte);
            repeats = is_sign && text[at] == text[at - step] ? repeats + 1 : 0;
            if (repeats >= step * (byte == ' ' ? GAP_SPACES - 1U : RULE_REPEATS - 1U)) {
                return true;
            }
        }
    }
    return false;
}

static bool line_is_laid_out(const Line *line)
{
    int covered = line->run_text.length > 0 ? line->run.width : 0;
    for (size_t index = 0; index < line->items.count; index++) {
        const PlatenItem *item = &line->items.entries[index];
        if (item->type == PLATEN_ITEM_TEXT && is_laid_out(item->data, item->data_length)) {
            return true;
        }
        covered += item->width;
    }
    return covered < line->x || is_laid_out(buffer_text(&line->run_text), line->run_text.length);
}

static int wrap_width(const Printer *printer)
{
    const int most = profile_line_dots(printer->profile, printer->modes.font);
    return printer->page.active ? layout_width(printer) : min_int(layout_width(printer), most);
}

/* Lint judges the wrap once the sender has ended the line. */
static void note_wrap(Printer *printer, const Cell *cell, Span bytes)
{
    Wrap *wrap = &printer->lint.wrap;
    if (wrap->count == 0) {
        wrap->bytes = bytes;
        wrap->columns = wrap_width(printer) / cell->advance;
        wrap->is_laid_out = line_is_laid_out(&printer->line);
        wrap->text = line_content(printer);
    }
    wrap->count = min_int(wrap->count + 1, 2);
}

/* What to say of bytes that stand for no character depends on the text around them. */
static void note_blank(Printer *printer, Span bytes, uint8_t first_byte)
{
    TextRun *text_run = &printer->lint.text_run;
    if (text_run->blank.length == 0) {
        text_run->blank = bytes;
        text_run->blank_byte = first_byte;
    }
}

static bool needs_new_line(const Printer *printer, const Cell *cell, int width)
{
    return printer->line.x + cell->advance > width && !line_is_at_start(&printer->line);
}

static void add_character(Printer *printer, const Cell *cell, const Character *character,
                          Span bytes)
{
    Glyph glyph;
    find_glyph(printer, cell, character, bytes, &glyph);
    if (printer->modes.struck_through) {
        glyph.rows[cell->font.height / 2] |= ~(UINT32_MAX >> cell->font.width);
    }
    const bool is_control =
        character->unicode < SP || (character->unicode >= DELETE && character->unicode < 0xA0);
    const uint32_t unicode = is_control ? REPLACEMENT_CHARACTER : character->unicode;
    require_memory(printer, line_add_character(&printer->line, cell, &glyph, unicode, bytes));
    if (printer->decoder.observer != NULL) {
        utf8_append(&printer->decoder.step_text, unicode);
    }
}

size_t characters_print(Printer *printer, const Source *source)
{
    Encoding encoding = ENCODING_UTF8;
    const bool multibyte = characters_encoding(printer, &encoding);
    const int width = wrap_width(printer);
    Cell cell = characters_cell(printer);
    size_t used = 0;
    size_t work = 0;
    while (used < source->available && source->bytes[used] >= SP && !has_failed(printer)) {
        const uint8_t *next = source->bytes + used;
        const Character character =
            multibyte ? multibyte_character(printer, encoding, next, source->available - used)
                      : single_byte_character(printer, *next);
        if (character.length == 0) {
            break;
        }
        if (character.wide != (cell.style.font == PLATEN_FONT_KANJI) ||
            (character.user_glyph != NULL) != cell.style.user_defined) {
            cell = measure(printer, character.wide, character.user_glyph != NULL);
        }
        const Span bytes = source->macro_length > 0
                               ? (Span){source->offset, source->macro_length}
                               : (Span){source->offset + used, character.length};
        if (needs_new_line(printer, &cell, width)) {
            /* One line a step, so that the paper can run out between two. */
            if (used > 0) {
                break;
            }
            note_wrap(printer, &cell, bytes);
            layout_new_line(printer);
        }
        if (character.unicode == 0) {
            note_blank(printer, bytes, *next);
        }
        add_character(printer, &cell, &character, bytes);
        if (character.wide && printer->modes.code_system == CODE_SYSTEM_JIS_UNUSED) {
            printer->modes.code_system = CODE_SYSTEM_JIS;
        }
        used += character.length;
        work += (size_t)cell.style.width_factor * cell.style.height_factor;
    }
    if (charge_work(printer, work)) {
        require_item_limit(printer, 0);
    }
    return used > 0 ? used : source->available + 1;
}

void characters_print_own(Printer *printer, const char *text, Span bytes)
{
    const Cell cell = characters_cell(printer);
    for (; *text != '\0' && charge_work(printer, 1); text++) {
        if (*text == '\n' || needs_new_line(printer, &cell, wrap_width(printer))) {
            layout_new_line(printer);
        }
        if (*text != '\n') {
            const uint8_t byte = (uint8_t)*text;
            add_character(printer, &cell, &(Character){.unicode = byte < DELETE ? byte : '?'},
                          bytes);
        }
    }
}
