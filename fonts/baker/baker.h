#ifndef PLATEN_FONTS_BAKER_BAKER_H
#define PLATEN_FONTS_BAKER_BAKER_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "fonts/baked.h"
#include "fonts/baker/canvas.h"
#include "fonts/baker/data_file.h"

/* The fonts of one face while they are collected. */
typedef struct Fonts {
    bool has[MASTER_COUNT][BAKED_CHARACTERS];
    Glyph glyphs[MASTER_COUNT][BAKED_CHARACTERS];
} Fonts;

/* The first shape that is offered for a character stays. */
static inline void fonts_offer(Fonts *fonts, Master font, uint32_t character, const Glyph *glyph)
{
    if (!fonts->has[font][character]) {
        fonts->has[font][character] = true;
        fonts->glyphs[font][character] = *glyph;
    }
}

/* Reads the next lines as `count` pictures side by side. */
void read_pictures(DataFile *file, Canvas *canvases, size_t count, int rows);

/* Sources of shapes. `paths` ends with NULL. */
void add_own_glyphs(Fonts *fonts, const char *path);
void add_accents(Fonts *fonts, const char *path);
void add_borrowed(Fonts *fonts, const Fonts *classic);
void add_blanks(Fonts *fonts);
void add_boxes(Fonts *fonts);
void add_font_files(Fonts *fonts, Typeface face, char *const *paths);

/* The definitions for fonts/baked.h. `faces` has an entry for each Typeface. */
void write_fingerprints(FILE *out, const Fonts *faces);
void write_ascii(FILE *out, const Fonts *faces);
void write_code_pages(FILE *out, const char *path);
void write_glyphs(FILE *out, const Fonts *faces);
void write_encodings(FILE *out);

#endif
