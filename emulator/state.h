#ifndef PLATEN_EMULATOR_STATE_H
#define PLATEN_EMULATOR_STATE_H

/* The inside of a printer. Only emulator/ includes this. */

#include "emulator/checks/checks.h"
#include "emulator/command_set.h"
#include "emulator/commands/symbol_state.h"
#include "emulator/decoder.h"
#include "emulator/line.h"
#include "emulator/mechanism.h"
#include "emulator/modes.h"
#include "emulator/page.h"
#include "emulator/paper.h"
#include "emulator/printer.h"
#include "emulator/report.h"
#include "emulator/transmit.h"

/* Pictures that live until the power goes. */
typedef struct Images {
    Bitmap downloaded; /* GS *; no rows while there is none. */
    NvMemory by_key;   /* GS ( L download graphics. */
    Bitmap buffered;   /* GS ( L graphics that wait for their print command; likewise. */
    Span buffered_bytes;
    Bitmap decoded, scaled; /* Room to work in. */
} Images;

/* Where black marks lie for the printer, as distances in half dots. */
typedef struct Marks {
    int print_offset, cut_offset; /* GS ( F. */
    int correction;               /* GS A. */
    bool reached;                 /* The paper has been fed to a mark, */
    size_t reached_at;            /* just before this offset. */
} Marks;

/* A cut that waits for its place on the paper to reach the blade. */
typedef struct PendingCut {
    PlatenCut kind; /* PLATEN_CUT_NONE if there is none. */
    int half_dots_to_go;
    Span bytes;
} PendingCut;

struct PlatenPrinter {
    const PlatenProfile *profile;
    CommandSet commands;
    RealtimeScanner scanner; /* For platen_printer_feed. */
    Decoder decoder;
    Log log;
    Checks checks;
    Transmitter transmitter;
    Mechanism mechanism;

    Modes modes;
    Line line;
    Page page;
    Paper paper;
    Bitmap cropped, turned; /* Room to turn things upside down in. */
    PendingCut pending_cut;
    Marks marks;
    Images images;
    SymbolState symbols;
    NvMemory memory;
    bool in_setup_mode;
    UserGlyphs *user_glyphs; /* NULL until one is defined. */
};

#endif
