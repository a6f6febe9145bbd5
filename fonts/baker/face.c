#include "fonts/baker/face.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include <ft2build.h>
#include FT_FREETYPE_H

#include "base/numbers.h"
#include "fonts/baker/support.h"

struct Face {
    const char *path;
    FT_Library library;
    FT_Face font;
};

static const char *find_path(char *const *paths, const char *name)
{
    const size_t length = strlen(name);
    for (; *paths; paths++) {
        const char *slash = strrchr(*paths, '/');
        const char *file = slash ? slash + 1 : *paths;
        if (strncmp(file, name, length) == 0 && file[length] == '.') {
            return *paths;
        }
    }
    fail("the font %s was not given; add it to fonts/meson.build", name);
}

Face *face_open(char *const *paths, const char *name)
{
    Face *face = allocate(sizeof *face);
    face->path = find_path(paths, name);
    if (FT_Init_FreeType(&face->library) ||
        FT_New_Face(face->library, face->path, 0, &face->font) || FT_Select_Size(face->font, 0) ||
        face->font->num_charmaps < 1 || FT_Set_Charmap(face->font, face->font->charmaps[0])) {
        fail("%s: FreeType cannot read this as a bitmap font; install it again", face->path);
    }
    return face;
}

void face_close(Face *face)
{
    FT_Done_FreeType(face->library);
    free(face);
}

bool face_select(Face *face, uint32_t code)
{
    const FT_UInt index = FT_Get_Char_Index(face->font, code);
    if (index == 0) {
        return false;
    }
    if (FT_Load_Glyph(face->font, index, FT_LOAD_DEFAULT) ||
        face->font->glyph->bitmap.pixel_mode != FT_PIXEL_MODE_MONO) {
        fail("%s: glyph %04X is damaged; install the font again", face->path, (unsigned)code);
    }
    return true;
}

int face_advance_dots(const Face *face)
{
    return (int)(face->font->glyph->advance.x / 64);
}

static bool has_ink(const FT_Bitmap *bitmap, int x, int y)
{
    return bitmap->buffer[y * bitmap->pitch + x / 8] & 0x80 >> x % 8;
}

/* Empty for a blank glyph. */
static Area inked_area(const FT_Bitmap *bitmap)
{
    Area area = {(int)bitmap->width, (int)bitmap->rows, 0, 0};
    for (int y = 0; y < (int)bitmap->rows; y++) {
        for (int x = 0; x < (int)bitmap->width; x++) {
            if (has_ink(bitmap, x, y)) {
                area = (Area){min_int(area.left, x), min_int(area.top, y),
                              max_int(area.right, x + 1), y + 1};
            }
        }
    }
    return area;
}

void face_draw(const Face *face, Canvas *canvas, int x, int baseline)
{
    FT_GlyphSlot glyph = face->font->glyph;
    const Area ink = inked_area(&glyph->bitmap);
    const int left = max_int(-ink.left, min_int(x + glyph->bitmap_left, canvas->width - ink.right));
    const int top =
        max_int(-ink.top, min_int(baseline - glyph->bitmap_top, canvas->height - ink.bottom));
    for (int row = ink.top; row < ink.bottom; row++) {
        for (int column = ink.left; column < ink.right; column++) {
            if (has_ink(&glyph->bitmap, column, row)) {
                canvas_ink(canvas, left + column, top + row);
            }
        }
    }
}
