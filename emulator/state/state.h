#ifndef PLATEN_EMULATOR_STATE_STATE_H
#define PLATEN_EMULATOR_STATE_STATE_H

/* The inside of a printer. Only emulator/ includes this. */

#include "base/buffer.h"
#include "emulator/paper/line.h"
#include "emulator/paper/page.h"
#include "emulator/paper/paper.h"
#include "emulator/state/command.h"
#include "emulator/state/command_set.h"
#include "emulator/state/modes.h"
#include "emulator/state/nv_memory.h"
#include "emulator/state/report.h"
#include "emulator/state/symbol_state.h"
#include "fonts/multibyte.h"

/* The receive buffer and the macro. */

enum {
    MACRO_MAX_BYTES = 2048
};

typedef struct Macro {
    uint8_t bytes[MACRO_MAX_BYTES];
    size_t length;
    bool recording;
    bool overflowed;

    int runs_left; /* The current one included. */
    size_t position;
    Span caller;
    uint64_t wait_us;
    bool uses_button;
    bool waits_for_button;
} Macro;

/* The header of a command that ended early, gathered as its bytes pass for ordinary data. It tells
 * how much data was meant to follow. */
typedef struct LostHeader {
    const CommandEntry *entry; /* NULL if none is awaited. */
    size_t offset;
    uint8_t params[16];
    size_t count;
} LostHeader;

typedef struct Decoder {
    Buffer received;
    size_t taken;  /* Of those bytes. */
    size_t needed; /* The next step cannot be told from fewer than this many. */
    size_t offset; /* Of the next step, from power-on. */
    size_t receipt_offset;
    uint64_t discards; /* How often a real-time command has asked to empty the receive buffer. */
    bool is_reserved;  /* For a job that a request to clear it must leave alone. */
    bool must_discard; /* A real-time command has asked for that. */
    bool sheet_was_cut;
    bool dumps_hex; /* GS ( A: bytes are printed instead of obeyed. */
    Macro macro;
    LostHeader lost_header;

    bool keeps_bytes;
    Buffer kept; /* From receipt_offset. */
    StepObserver *observer;
    void *observer_context;
    Buffer step_text;
} Decoder;

/* The parts that move or fail, the clock, and what waits to be sent to the host. */

typedef enum Part {
    PART_PAPER,
    PART_COVER,
    PART_DRAWER,
    PART_CUTTER,
    PART_HEAD,
    PART_BUTTON,
    PART_COUNT,
} Part;

typedef enum PartCondition {
    PART_NORMAL = 0,
    PAPER_LOW = 1,
    PAPER_OUT = 2,
    COVER_OPEN = 1,
    DRAWER_OPEN = 1,
    CUTTER_JAMMED = 1,
    HEAD_HOT = 1,
    BUTTON_PRESSED = 1,
} PartCondition;

typedef enum Counter {
    COUNTER_LINES,
    COUNTER_CUTS,
    COUNTER_COUNT,
} Counter;

typedef struct Mechanism {
    PartCondition parts[PART_COUNT];
    bool halted;
    bool switched_off;
    bool opened_while_printing;
    uint8_t card_tracks; /* A bit for each track that the reader waits for. */
    uint8_t last_asb[4];
    bool announces_offline; /* GS ( H. */
    bool was_offline;

    int64_t travelled_half_dots; /* Since the roll was loaded, at a mark. */
    int64_t roll_half_dots;      /* 0 is endless. */
    int speed_mm_per_second;
    uint64_t counters[COUNTER_COUNT];
    uint64_t counters_at_reset[COUNTER_COUNT];

    uint64_t now_us;
    uint64_t busy_until_us;
    uint64_t pulse_ends_us[2]; /* By connector. */
    uint64_t drawer_shuts_us;  /* 0 if it stays as it is. */
} Mechanism;

typedef struct Transmitter {
    Buffer outbox;      /* Until platen_printer_read takes them. */
    Buffer *asker;      /* Takes replies in its place while a real-time command runs. */
    Buffer history;     /* All since the last receipt. */
    Buffer blocks;      /* What is left of a reply that goes in blocks, the last one sent first. */
    uint8_t block_type; /* 0 unless the printer waits for the host's answer to a block. */
} Transmitter;

/* What lint remembers from one step to the next. */

enum {
    TEXT_RUN_BYTES = 160,
    OVERRIDABLE_MODES = 4,
};

/* A line's text in one encoding, from its first byte above 127. */
typedef struct TextRun {
    uint8_t bytes[TEXT_RUN_BYTES];
    size_t length;
    size_t offset;
    uint8_t byte_before;
    uint8_t code_page;
    bool multibyte;
    Encoding encoding;
    Span blank;         /* The first bytes that stand for no character, if there are any. */
    uint8_t blank_byte; /* The first of those. */
} TextRun;

/* A line that the printer has wrapped, until the sender ends it. */
typedef struct Wrap {
    int count;
    Span bytes; /* Of the first character that did not fit. */
    int columns;
    int spilled;      /* Characters on the second line. */
    bool is_laid_out; /* A rule or a table row, rather than prose. */
    Phrase text;
} Wrap;

/* A style that was set by its own command, and that no text has used yet. */
typedef struct UnusedMode {
    int value; /* 0 if there is none. */
    const CommandSpec *set_by;
    Span overridden_by;
} UnusedMode;

/* The last ESC * band, while nothing else has been printed after it. */
typedef struct Band {
    int columns; /* 0 if there is none. */
    uint8_t mode;
    bool inked_bottom;
    int64_t top_half_dots;
    int feeds;
} Band;

typedef struct LintState {
    TextRun text_run;
    Wrap wrap;
    UnusedMode unused_modes[OVERRIDABLE_MODES];
    Band band;
    SuspectList suspects;
    uint64_t memory_revision; /* At the last receipt. */
} LintState;

/* Pictures that live until the power goes. */
typedef struct Images {
    Bitmap downloaded;   /* GS *; no rows while there is none. */
    PlatenMemory by_key; /* GS ( L download graphics. */
    Bitmap buffered;     /* GS ( L graphics that wait for their print command; likewise. */
    Span buffered_bytes;
    size_t raster_end;      /* The offset after the last GS v 0; 0 if there was none. */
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

enum {
    MAX_UPRIGHTS = 16
};

/* A vertical line of standard mode, which grows as the paper is fed. */
typedef struct Upright {
    int x, style;
    int64_t start; /* As Mechanism.travelled_half_dots. */
    Span bytes;
} Upright;

/* What has been begun on the paper, and is finished by a later command. */
typedef struct Unfinished {
    Upright uprights[MAX_UPRIGHTS];
    size_t upright_count;
    bool turns_batch; /* ESC ( Y. */
    int64_t batch_start;
    bool top_logo_due;
    int lines_to_remove; /* Those that the top logo replaces. */
} Unfinished;

struct PlatenPrinter {
    const PlatenProfile *profile;
    CommandSet commands;
    RealtimeScanner scanner; /* For platen_printer_feed. */
    Decoder decoder;
    Log log;
    LintState lint;
    Transmitter transmitter;
    Mechanism mechanism;

    Modes modes;
    Line line;
    Page page;
    Paper paper;
    Bitmap cropped, turned; /* Room to turn things upside down in. */
    PendingCut pending_cut;
    Unfinished unfinished;
    Marks marks;
    Images images;
    SymbolState symbols;
    PlatenMemory memory;
    bool in_setup_mode;
    UserGlyphs *user_glyphs; /* NULL until one is defined. */
};

#endif
