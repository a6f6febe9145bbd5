/* Turns bitmap fonts and character tables into C, so that Platen opens no font when it runs. */

#include <stdlib.h>

#include "fonts/baker/baker.h"
#include "fonts/baker/support.h"

enum {
    LATIN_SOURCE = 1,
    WORLD_SOURCE,
    CODE_PAGES,
    OWN_GLYPHS,
    RECEIPT_A,
    RECEIPT_B,
    RECEIPT_ACCENTS,
    FIRST_FONT,
};

int main(int argc, char **argv)
{
    if (argc <= FIRST_FONT) {
        fail("usage: bake-fonts LATIN.c WORLD.c code_pages.txt own_glyphs.txt font_a.txt "
             "font_b.txt accents.txt FONT...");
    }
    Fonts *faces = allocate(TYPEFACE_COUNT * sizeof *faces);
    Fonts *classic = &faces[TYPEFACE_CLASSIC];
    add_own_glyphs(classic, argv[OWN_GLYPHS]);
    add_boxes(classic);
    add_blanks(classic);
    add_font_files(classic, TYPEFACE_CLASSIC, argv + FIRST_FONT);

    Fonts *receipt = &faces[TYPEFACE_RECEIPT];
    add_blanks(receipt);
    add_own_glyphs(receipt, argv[RECEIPT_A]);
    add_own_glyphs(receipt, argv[RECEIPT_B]);
    add_accents(receipt, argv[RECEIPT_ACCENTS]);
    add_font_files(receipt, TYPEFACE_RECEIPT, argv + FIRST_FONT);
    add_borrowed(receipt, classic);

    FILE *latin = source_file_open(argv[LATIN_SOURCE]);
    write_fingerprints(latin, faces);
    write_ascii(latin, faces);
    write_code_pages(latin, argv[CODE_PAGES]);
    source_file_close(latin, argv[LATIN_SOURCE]);

    FILE *world = source_file_open(argv[WORLD_SOURCE]);
    write_glyphs(world, faces);
    write_encodings(world);
    source_file_close(world, argv[WORLD_SOURCE]);

    free(faces);
    return EXIT_SUCCESS;
}
