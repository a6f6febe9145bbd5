#ifndef PLATEN_EMULATOR_STATE_COMMAND_H
#define PLATEN_EMULATOR_STATE_COMMAND_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "emulator/paper/receipt.h"
#include "platen.h"

typedef struct PlatenPrinter Printer;

enum {
    NUL = 0,
    EOT = 4,
    ENQ = 5,
    ACK = 6,
    BS = 8,
    HT = 9,
    LF = 10,
    FF = 12,
    CR = 13,
    DLE = 16,
    DC2 = 18,
    DC4 = 20,
    NAK = 21,
    SYN = 22,
    CAN = 24,
    ESC = 27,
    FS = 28,
    GS = 29,
    SP = 32,
};

/* A whole command, as its handler gets it. The bytes are lent for the length of the call. */
typedef struct Command {
    const CommandSpec *spec; /* NULL for text and for bytes that are nobody's command. */
    const uint8_t *bytes;
    size_t byte_count;
    const uint8_t *params; /* The bytes after the prefix. */
    size_t param_count;
    size_t offset, length; /* Its place in the job; inside a macro, the place of GS ^. */
} Command;

/* Where a command acts. Elsewhere it is read, reported and ignored. */
typedef enum Applies {
    APPLIES_ANYWHERE,
    APPLIES_AT_LINE_START,          /* In page mode, anywhere. */
    APPLIES_AT_STANDARD_LINE_START, /* Never in page mode. */
    APPLIES_ON_EMPTY_LINE,          /* Moves may come before it. In page mode, anywhere. */
    APPLIES_IN_STANDARD_MODE,
    APPLIES_IN_PAGE_MODE,
    APPLIES_IN_REAL_TIME, /* On arrival: offline too, and inside another command's data. */
} Applies;

/* How far Platen follows a command. */
typedef enum Effect {
    EFFECT_DRAWN,     /* It shows on the paper. */
    EFFECT_SIMULATED, /* It changes state, or gives a reply or an event. */
    EFFECT_ACCEPTED,  /* It is read, and there is nothing to show. */
} Effect;

/* What the server and lint need to know of a command. */
typedef enum Trait {
    ONLY_ASKS = 0x01,            /* For status or another reply, now or from now on. */
    ONLY_SIGNALS = 0x02,         /* With the drawer or the beeper. */
    TOUCHES_PAPER = 0x04,        /* It prints, feeds or cuts. */
    ENDS_LINE = 0x08,            /* Where it acts, the line has been printed or discarded. */
    NEEDS_AUTO_LINE_FEED = 0x10, /* It does nothing on a model without that setting. */
    TAKES_SWITCHES = 0x20,       /* It ignores unused bits, so no value is out of range. */
    CARRIES_TEXT = 0x40,         /* Its data may rightly hold UTF-8 and CR LF. */
    MAY_TAKE_TEN = 0x80,         /* Other models allow the value 10, so that is no swallowed LF. */
    PRINTS_LINE = TOUCHES_PAPER | ENDS_LINE,
} Trait;

/* The part that a command plays in a rule about several commands. */
typedef enum Role {
    ROLE_NONE,
    ROLE_INITIALISE,
    ROLE_PRINT_MODE, /* Sets the next four at once. */
    ROLE_EMPHASIS,
    ROLE_UNDERLINE,
    ROLE_FONT,
    ROLE_SIZE,
    ROLE_JUSTIFICATION,
    ROLE_UTF8,
    ROLE_PAGE_MODE,
    ROLE_COLUMN_IMAGE,
    ROLE_GRAPHICS,
    ROLE_BARCODE,
    ROLE_SYMBOL,
    ROLE_CUT,
    ROLE_PULSE,
} Role;

enum {
    ANY = -1
};

/* One function of a command that has several. A list of them ends with `{0}`. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): in the order that rows read best. */
typedef struct CommandForm {
    int16_t key[2];      /* The first two parameters after any length field, or ANY. */
    const char *meaning; /* As the row's, from the parameter after the key. */
    unsigned traits;     /* Beside the row's. */
} CommandForm;

/* Returns how many bytes follow the prefix, given the first `available` of them, which are at
 * least `param_count`. While it cannot tell, it returns more than `available` and is asked again
 * when that many have come. The answer must not depend on how many more than needed it saw. */
typedef size_t LengthRule(const Printer *printer, const uint8_t *params, size_t available);
typedef void Handler(Printer *printer, const Command *command);

/* One row of the command table. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): in the order that rows read best. */
struct CommandSpec {
    char name[COMMAND_NAME_SIZE]; /* As the manuals write the prefix: "ESC a", "GS ( k". */
    uint8_t prefix[3];
    uint8_t prefix_length;
    /* A letter for each fixed parameter: b is a byte, w two bytes and d four, low byte first. */
    const char *params;
    const char *summary;
    Handler *run;       /* NULL if there is nothing to do. */
    LengthRule *length; /* NULL if the fixed parameters are all. */
    Applies applies;
    Effect effect;
    unsigned traits;
    Role role;
    /* How the trace tells the parameters, which this reads from the left, after any length field:
     *
     *     %b  a byte          %w  two bytes     %s  two bytes, signed   %_  skips a byte
     *     %B  a byte times 8  %W  two, times 8  %n  how many bytes are left
     *     %(a|b)  chooses by 0 or '0', 1 or '1'...      %<a|b>  chooses by bit 0
     *     %[a|b]  lists the bits that are set, from bit 0
     *     %k  a barcode type  %p  a code page   %r  a national set      %z  a character size
     *     %t  a pulse's two times
     *     %c  a cut, and %y  a kind of symbol: these two look at the first parameter again */
    const char *meaning;
    const CommandForm *forms; /* The first that fits replaces `meaning`. May be NULL. */
    /* For those that end early when the line holds print data: how many parameters they take.
     * It is asked before any have come. */
    LengthRule *mid_line_length;
    bool only_sets_layout;   /* Ignoring it is no loss if it would have changed nothing. */
    Handler *run_unfinished; /* For the few that print while their data is still arriving. */
    /* The row that takes this one's place on models with a quirk, and that flag's offset. */
    const CommandSpec *variant;
    size_t variant_flag;
};

/* Fills a row's `variant` and `variant_flag`. */
#define VARIANT(quirk, row) .variant = &(row), .variant_flag = offsetof(PlatenProfile, quirks.quirk)

/* Fills a row's `prefix` and `prefix_length`. */
#define PREFIX(...) {__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})

/* The command table is the rows of all families. */
typedef struct CommandFamily {
    const char *title;
    const CommandSpec *commands;
    size_t count;
} CommandFamily;

#define COMMAND_FAMILY(title, rows)                                                                \
    {                                                                                              \
        title, rows, sizeof(rows) / sizeof((rows)[0])                                              \
    }

/* The bytes that a row's fixed parameters take. */
size_t command_param_count(const CommandSpec *spec);

/* The bytes of the length field that opens its parameters; 0 if it has none. */
size_t command_length_field(const CommandSpec *spec);
/* The form that these parameters, length field included, select; or NULL. */
const CommandForm *command_form(const CommandSpec *spec, const uint8_t *params, size_t count);
/* Those of the row and the form. 0 for bytes that are nobody's command. */
unsigned command_traits(const Command *command);

/* The length rules of commands that end with their prefix, and after one parameter. */
LengthRule no_parameters, one_parameter;
/* The length rule of the `x pL pH` commands, whose first two parameters count the rest. */
size_t counted_length(const Printer *printer, const uint8_t *params, size_t available);

static inline int read_word(const uint8_t *bytes)
{
    return bytes[0] | bytes[1] << 8;
}

static inline int read_signed_word(const uint8_t *bytes)
{
    return (read_word(bytes) ^ 0x8000) - 0x8000;
}

/* Many parameters take 0, 1, 2... and the ASCII digits alike. */
static inline int small_number(uint8_t param)
{
    return param >= '0' && param <= '9' ? param - '0' : param;
}

/* Steps */

typedef enum StepKind {
    STEP_TEXT, /* A run of characters may come as several steps. */
    STEP_COMMAND,
    STEP_UNSUPPORTED, /* A command that this model lacks, or as much of it as the model drops. */
    STEP_IGNORED,     /* A command in a place where it does not apply. */
    STEP_UNKNOWN,
    STEP_PADDING,    /* NUL bytes. */
    STEP_DESELECTED, /* Not obeyed: after ESC = 2, while switched off, or in a hex dump. */
    STEP_TRUNCATED,  /* The job ended inside it. */
} StepKind;

/* Steps cover each byte of a job once, in order. What a macro replays makes no steps. */
typedef struct Step {
    StepKind kind;
    Command command;
    bool refused;     /* STEP_COMMAND: its handler reported it, and did not obey it. */
    const char *text; /* STEP_TEXT: the characters as the printer reads them, in UTF-8. */
} Step;

/* Called after each step has run. */
typedef void StepObserver(void *context, const Printer *printer, const Step *step);
/* Called as each cut, drawer pulse or beep happens. */
typedef void EventObserver(void *context, const PlatenEvent *event);

enum {
    REALTIME_MAX_BYTES = 12
};

/* Finds real-time commands in one sender's bytes. `{0}` is ready for use. */
typedef struct RealtimeScanner {
    uint8_t held[REALTIME_MAX_BYTES];
    size_t count;
    const CommandSpec *found; /* Set when `held` is a whole command. */
} RealtimeScanner;

/* Bytes to decode, from the receive buffer or from the macro. */
typedef struct Source {
    const uint8_t *bytes;
    size_t available; /* At least 1. */
    size_t offset;
    size_t macro_length; /* Of the GS ^ at `offset` that replays them; else 0. */
} Source;

static inline Role step_role(const Step *step)
{
    return step->kind == STEP_COMMAND ? step->command.spec->role : ROLE_NONE;
}

#endif
