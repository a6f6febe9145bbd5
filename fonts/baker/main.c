/* Turns bitmap fonts and character tables into C, so that Platen opens no font when it runs. */

#include <stdlib.h>

#include "fonts/baker/baker.h"
#include "fonts/baker/support.h"

enum {
    LATIN_SOURCE = 1,
    WORLD_SOURCE,
    CODE_PAGES,
    OWN_GLYPHS,
    FIRST_FONT,
};

int main(int argc, char **argv)
{
    if (argc <= FIRST_FONT) {
        fail("usage: bake-fonts LATIN.c WORLD.c code_pages.txt own_glyphs.txt FONT...");
    }
    Fonts *fonts = allocate(sizeof *fonts);
    add_own_glyphs(fonts, argv[OWN_GLYPHS]);
    add_boxes(fonts);
    add_font_files(fonts, argv + FIRST_FONT);

    FILE *latin = source_file_open(argv[LATIN_SOURCE]);
    write_fingerprints(latin, fonts);
    write_ascii(latin, fonts);
    write_code_pages(latin, argv[CODE_PAGES]);
    source_file_close(latin, argv[LATIN_SOURCE]);

    FILE *world = source_file_open(argv[WORLD_SOURCE]);
    write_glyphs(world, fonts);
    write_encodings(world);
    source_file_close(world, argv[WORLD_SOURCE]);

    free(fonts);
    return EXIT_SUCCESS;
}
