/* Reads glyphs that are drawn as pictures in a text file. */

#include <string.h>

#include "fonts/baker/baker.h"

enum {
    MAX_SIDE_BY_SIDE = 16
};

static Master read_font(DataFile *file)
{
    const char *name = data_file_word(file);
    if (strcmp(name, "A") != 0 && strcmp(name, "B") != 0) {
        data_file_expected(file, "a font, A or B");
    }
    return name[0] == 'A' ? MASTER_A : MASTER_B;
}

static void read_row(DataFile *file, Canvas *canvas, int y)
{
    const char *dots = data_file_word(file);
    const size_t width = (size_t)canvas->width;
    if (strlen(dots) != width || strspn(dots, ".@") != width) {
        data_file_expected(file, "\".\" or \"@\" for each dot of each glyph");
    }
    for (int x = 0; x < canvas->width; x++) {
        if (dots[x] == '@') {
            canvas_ink(canvas, x, y);
        }
    }
}

void read_pictures(DataFile *file, Canvas *canvases, size_t count, int rows)
{
    for (int y = 0; y < rows; y++) {
        if (!data_file_next_line(file)) {
            data_file_expected(file, "a line for each row of the picture");
        }
        for (size_t i = 0; i < count; i++) {
            read_row(file, &canvases[i], y);
        }
    }
}

static void read_group(DataFile *file, Fonts *fonts)
{
    const Master font = read_font(file);
    uint16_t characters[MAX_SIDE_BY_SIDE];
    Canvas canvases[MAX_SIDE_BY_SIDE];
    size_t count = 0;
    for (; count < MAX_SIDE_BY_SIDE && data_file_has_word(file); count++) {
        data_file_spell(file, data_file_word(file), &characters[count], 1);
        canvases[count] = canvas_for(font);
    }
    read_pictures(file, canvases, count, canvas_for(font).height);
    for (size_t i = 0; i < count; i++) {
        fonts_offer(fonts, font, characters[i], &canvases[i].glyph);
    }
}

void add_own_glyphs(Fonts *fonts, const char *path)
{
    DataFile file;
    data_file_open(&file, path);
    while (data_file_next_line(&file)) {
        read_group(&file, fonts);
    }
    data_file_close(&file);
}
