#ifndef PLATEN_FORMATS_INPUT_DUMP_ROW_H
#define PLATEN_FORMATS_INPUT_DUMP_ROW_H

/* The cells of one line of a dump, and the column of text that may follow them. */

#include "formats/input/span.h"

enum {
    DUMP_ROW_BYTES = 256 /* The most that xxd writes. */
};

typedef struct CellFormat {
    unsigned radix;  /* 0 for the characters of od -c. */
    unsigned digits; /* 0 if that varies. */
    unsigned bytes;  /* 0 for as many as its pairs of digits. */
    bool is_low_first;
} CellFormat;

/* What earlier rows have shown about the column of text. */
typedef struct TextColumn {
    bool is_absent;
    size_t start; /* Characters from the end of the offset; 0 while unknown. */
} TextColumn;

typedef struct DumpRow {
    uint8_t bytes[DUMP_ROW_BYTES];
    size_t count;
    size_t cell_bytes; /* Of the last cell. */
    bool has_short_cell;
    TextSpan text; /* Empty if there is no column of text. */
    bool text_agrees;
    TextSpan bad_cell; /* The first that could not be read, or empty. */
} DumpRow;

/* Reads what follows a line's offset. */
void dump_row_read(TextSpan cells, const CellFormat *format, TextColumn column, DumpRow *row);

#endif
