#include "golden/pbm.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_ROWS = 1 << 26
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

static bool read_header(const Buffer *file, Header *header)
{
    const char *at = buffer_text(file);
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
    header->rows = (const uint8_t *)at + 1;
    return file->length - (size_t)(header->rows - file->data) ==
           (uint64_t)header->row_bytes * (uint64_t)header->height;
}

bool pbm_is_whole(const Buffer *file)
{
    Header header;
    return read_header(file, &header);
}

PlatenReceipt *pbm_decode(const Buffer *file, PlatenError *error)
{
    Header header;
    if (!read_header(file, &header)) {
        error_format(error, PLATEN_ERROR_INVALID,
                     "this is not a whole PBM picture of the binary kind, P4; save it as a PNG");
        return NULL;
    }
    PlatenReceipt *receipt = calloc(1, sizeof *receipt);
    if (receipt == NULL || !bitmap_from_rows(&receipt->dots, header.rows, header.row_bytes,
                                             header.width, header.height)) {
        platen_receipt_free(receipt);
        error_out_of_memory(error);
        return NULL;
    }
    return receipt;
}
