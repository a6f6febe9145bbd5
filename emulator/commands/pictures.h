#ifndef PLATEN_EMULATOR_COMMANDS_PICTURES_H
#define PLATEN_EMULATOR_COMMANDS_PICTURES_H

/* What the three families of image commands share. */

#include "emulator/paper/line.h"
#include "emulator/state/command.h"
#include "emulator/state/nv_memory.h"

typedef struct Scale {
    int across, down;
} Scale;

/* Rows of (width + 7) / 8 bytes, and how to print them. */
typedef struct Picture {
    const uint8_t *rows;
    int width, height;
    Scale scale;
    const char *source; /* The item's data. */
    bool ignores_upside_down;
    bool keeps_position;
} Picture;

/* The m of GS v 0, GS / and FS p. False, and reported, if it is out of range. */
bool picture_read_scale(Printer *printer, const Command *command, uint8_t mode, Scale *scale);
Picture picture_of_record(const PlatenRecord *record, Scale scale, const char *source);
void picture_print(Printer *printer, const Picture *picture, Span bytes);
/* Prints and forgets the graphics in the print buffer, if there are any. */
void picture_print_buffered(Printer *printer, Span bytes);
/* Says that an image lost ink at the right edge. */
void picture_report_clipped(Printer *printer, Span bytes, int width, int room);

/* Stores a picture, unless that would pass the capacity: then it reports, and gives false. */
bool picture_store(Printer *printer, const Command *command, PlatenMemory *memory,
                   PlatenRecordKind kind, uint16_t key, const Bitmap *dots);
/* The bytes that are left for pictures in `memory`. */
size_t picture_free_bytes(const Printer *printer, const PlatenMemory *memory);

#define SCALE_MEANING "%(normal size|double width|double height|double size)"

#endif
