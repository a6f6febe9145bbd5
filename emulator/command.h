#ifndef PLATEN_EMULATOR_COMMAND_H
#define PLATEN_EMULATOR_COMMAND_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "platen.h"

typedef struct PlatenPrinter Printer;
typedef struct CommandSpec CommandSpec;

enum {
    NUL = 0,
    EOT = 4,
    ENQ = 5,
    ACK = 6,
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

/* Returns how many bytes follow the prefix, given the first `available` of them, which are at
 * least `param_count`. While it cannot tell, it returns more than `available` and is asked again
 * when that many have come. The answer must not depend on how many more than needed it saw. */
typedef size_t LengthRule(const Printer *printer, const uint8_t *params, size_t available);
typedef void Handler(Printer *printer, const Command *command);

/* One row of the command table. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): in the order that rows read best. */
struct CommandSpec {
    const char *name; /* As the manuals write the prefix: "ESC a", "GS ( k", "GS v 0". */
    uint8_t prefix[3];
    uint8_t prefix_length;
    /* A letter for each fixed parameter: b is a byte, w two bytes and d four, low byte first. */
    const char *params;
    const char *summary;
    Handler *run;       /* NULL if there is nothing to do. */
    LengthRule *length; /* NULL if the fixed parameters are all. */
    Applies applies;
    Effect effect;
    /* For those that end early when the line holds print data: how many parameters they take. */
    LengthRule *mid_line_length;
    bool only_sets_layout;   /* Ignoring it is no loss if it would have changed nothing. */
    Handler *run_unfinished; /* For the few that print while their data is still arriving. */
};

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

/* NULL past the last. */
const CommandFamily *command_family_at(size_t index);
/* Looks a command up by its exact name. NULL if there is none. */
const CommandSpec *command_find(const char *name);
/* The row with the longest prefix that the bytes start with, or NULL. */
const CommandSpec *command_starting(const uint8_t *bytes, size_t length);
/* The bytes that a row's fixed parameters take. */
size_t command_param_count(const CommandSpec *spec);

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

#endif
