/* Writes the collected fonts as the tables of fonts/baked.h. */

#include <inttypes.h>
#include <string.h>

#include "fonts/baker/baker.h"
#include "fonts/baker/canvas.h"
#include "fonts/baker/support.h"

static uint64_t mix(uint64_t hash, uint32_t number)
{
    hash = (hash ^ number) * UINT64_C(0x100000001B3);
    return hash ^ hash >> 32;
}

static uint64_t fingerprint(uint64_t hash, const Fonts *fonts)
{
    for (int font = 0; font < MASTER_COUNT; font++) {
        for (int character = 0; character < BAKED_CHARACTERS; character++) {
            hash = mix(hash, fonts->has[font][character]);
            for (int y = 0; y < GLYPH_MAX_DOTS && fonts->has[font][character]; y++) {
                hash = mix(hash, fonts->glyphs[font][character].rows[y]);
            }
        }
    }
    return hash | 1;
}

void write_fingerprints(FILE *out, const Fonts *faces)
{
    /* The receipt face falls back on the classic one, so its fingerprint covers both. */
    uint64_t hash = 1;
    fputs("const uint64_t baked_fingerprints[TYPEFACE_COUNT] = {", out);
    for (int face = 0; face < TYPEFACE_COUNT; face++) {
        hash = fingerprint(hash, &faces[face]);
        fprintf(out, "%#" PRIx64 "U,", hash);
    }
    fputs("};\n", out);
}

static void write_ascii_font(FILE *out, const Glyph *glyphs)
{
    fputs("{\n", out);
    for (int character = ASCII_FIRST; character < ASCII_FIRST + ASCII_COUNT; character++) {
        fputs("{{", out);
        for (int y = 0; y < GLYPH_MAX_DOTS; y++) {
            fprintf(out, "%#" PRIx32 ",", glyphs[character].rows[y]);
        }
        fputs("}},\n", out);
    }
    fputs("},\n", out);
}

void write_ascii(FILE *out, const Fonts *faces)
{
    fputs("const Glyph baked_ascii[TYPEFACE_COUNT][MASTER_B + 1][ASCII_COUNT] = {\n", out);
    for (int face = 0; face < TYPEFACE_COUNT; face++) {
        fputs("{\n", out);
        write_ascii_font(out, faces[face].glyphs[MASTER_A]);
        write_ascii_font(out, faces[face].glyphs[MASTER_B]);
        fputs("},\n", out);
    }
    fputs("};\n", out);
}

/* Numbers a block's glyphs on from `last_slot`. False if it has none. */
static bool number_block(const bool *has, uint16_t *last_slot, uint16_t *slots)
{
    const uint16_t before = *last_slot;
    for (int i = 0; i < BLOCK_CHARACTERS; i++) {
        slots[i] = has[i] ? ++*last_slot : 0;
    }
    return *last_slot != before;
}

static void write_index(FILE *out, const Fonts *faces)
{
    uint16_t blocks[BAKED_FONT_COUNT][BLOCK_COUNT] = {0};
    uint16_t last_row = 0;
    fputs("const uint16_t baked_slots[][BLOCK_CHARACTERS] = {\n{0},\n", out);
    for (int font = 0; font < BAKED_FONT_COUNT; font++) {
        const bool *has = faces[font / MASTER_COUNT].has[font % MASTER_COUNT];
        uint16_t last_slot = 0;
        for (int block = 0; block < BLOCK_COUNT; block++) {
            uint16_t slots[BLOCK_CHARACTERS];
            if (number_block(&has[block * BLOCK_CHARACTERS], &last_slot, slots)) {
                blocks[font][block] = ++last_row;
                write_numbers(out, slots, BLOCK_CHARACTERS);
                fputs(",\n", out);
            }
        }
    }
    fputs("};\nconst uint16_t baked_blocks[BAKED_FONT_COUNT][BLOCK_COUNT] = {\n", out);
    for (int font = 0; font < BAKED_FONT_COUNT; font++) {
        write_numbers(out, blocks[font], BLOCK_COUNT);
        fputs(",\n", out);
    }
    fputs("};\n", out);
}

/* Writes a string literal, which compiles far quicker than a list of numbers. Returns its size. */
static size_t write_glyph(FILE *out, Master font, const Glyph *glyph)
{
    static const char digits[] = "0123456789abcdef";
    char text[sizeof *glyph * 4];
    size_t size = 0;
    for (int y = 0; y < canvas_for(font).height; y++) {
        for (int i = 0; i < baked_row_bytes(font); i++) {
            const uint8_t byte = (uint8_t)(glyph->rows[y] >> (24 - 8 * i));
            const char escape[] = {'\\', 'x', digits[byte >> 4], digits[byte & 15]};
            memcpy(text + 4 * size++, escape, sizeof escape);
        }
    }
    fprintf(out, "\"%.*s\"\n", (int)(4 * size), text);
    return size;
}

/* Taller than U+25A1, so that a missing character cannot be taken for that one. */
static Glyph hollow_box(Master font)
{
    Canvas canvas = canvas_for(font);
    canvas_fill(&canvas, (Area){1, 2, canvas.width - 1, canvas.height - 2});
    canvas_clear(&canvas, (Area){2, 3, canvas.width - 2, canvas.height - 3});
    return canvas.glyph;
}

static size_t write_font(FILE *out, const Fonts *fonts, Master font)
{
    const Glyph box = hollow_box(font);
    size_t size = write_glyph(out, font, &box);
    for (int character = 0; character < BAKED_CHARACTERS; character++) {
        if (fonts->has[font][character]) {
            size += write_glyph(out, font, &fonts->glyphs[font][character]);
        }
    }
    return size;
}

void write_glyphs(FILE *out, const Fonts *faces)
{
    write_index(out, faces);
    fputs("#pragma GCC diagnostic ignored \"-Woverlength-strings\"\n", out);
    fputs("const uint8_t baked_dots[] =\n", out);
    size_t offsets[BAKED_FONT_COUNT + 1] = {0};
    for (int font = 0; font < BAKED_FONT_COUNT; font++) {
        offsets[font + 1] = offsets[font] + write_font(out, &faces[font / MASTER_COUNT],
                                                       (Master)(font % MASTER_COUNT));
    }
    fputs(";\nconst size_t baked_font_offsets[BAKED_FONT_COUNT] = {", out);
    for (int font = 0; font < BAKED_FONT_COUNT; font++) {
        fprintf(out, "%zu,", offsets[font]);
    }
    fputs("};\n", out);
}
