
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/numbers.h"
#include "formats/output/pbm_read.h"
#include "profiles/profile.h"

enum {
    MAX_ROWS = 1 << 26,
    MAX_HEADER_BYTES = 4096,
};

typedef struct Header {
    int width, height;
    size_t row_bytes;
    const uint8_t *rows;
} Header;

/* Skips spaces and comments, and reads a number from 1 to `most`; else gives 0. */
static int read_size(const char **at, long most)
{
    while (isspace((unsigned char)**at) || **at == '#') {
        *at += **at == '#' ? strcspn(*at, "\n") : 1;
    }
    char *end = NULL;
    const long size = strtol(*at, &end, 10);
    *at = end;
    return size > 0 && size <= most && isspace((unsigned char)*end) ? (int)size : 0;
}

static bool read_header(const uint8_t *file, size_t length, Header *header)
{
    char text[MAX_HEADER_BYTES + 1] = "";
    const char *at = length > 0 ? memcpy(text, file, min_size(length, MAX_HEADER_BYTES)) : text;
    if (strncmp(at, "P4", 2) != 0) {
        return false;
    }
    at += 2;
    header->width = read_size(&at, PROFILE_MAX_WIDTH);
    header->height = read_size(&at, MAX_ROWS);
    if (header->width == 0 || header->height == 0) {
        return false;
    }
    header->row_bytes = ((size_t)header->width + 7) / 8;
    header->rows = file + (at - text) + 1;
    return length - (size_t)(header->rows - file) ==
           (uint64_t)header->row_bytes * (uint64_t)header->height;
}

bool pbm_is_whole(const uint8_t *file, size_t length)
{
    Header header;
    return read_header(file, length, &header);
}

bool pbm_decode(const uint8_t *file, size_t length, Bitmap *dots, PlatenError *error)
{
    Header header;
    if (!read_header(file, length, &header)) {
        return error_set(
            error, PLATEN_ERROR_INVALID,
            "this is not a whole PBM picture of the binary kind, P4; save it as a PNG");
    }
    return bitmap_from_rows(dots, header.rows, header.row_bytes, header.width, header.height) ||
           error_out_of_memory(error);
}
