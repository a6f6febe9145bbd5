#ifndef PLATEN_APP_CLI_COMMON_SUBCOMMAND_H
#define PLATEN_APP_CLI_COMMON_SUBCOMMAND_H

#include <stdbool.h>
#include <stddef.h>

#include "base/buffer.h"

/* A subcommand is one description. The parser, --help, the manual pages and the shell completions
 * all read it. */

enum {
    EXIT_DONE = 0,
    EXIT_FINDINGS = 1, /* Or a mismatch. */
    EXIT_TROUBLE = 2,  /* Wrong usage, an unreadable file or a limit. */
};

typedef struct Option {
    char letter;         /* 0 if it has no short form. */
    const char *name;    /* Without the dashes. */
    const char *value;   /* Such as "FILE" or "DIR"; NULL for a switch. */
    const char *help;    /* Sentences; they are wrapped when printed. */
    const char *choices; /* Such as "text|json", which the parser enforces; NULL for any value. */
} Option;

typedef struct Example {
    const char *command;
    const char *purpose;
} Example;

/* The options that several subcommands share. */
typedef enum CommonOptions {
    COMMON_PROFILE = 1,  /* -p, --profile and --set. */
    COMMON_INPUT = 2,    /* --input, --stream and --max-input. */
    COMMON_STATE = 4,    /* --state. */
    COMMON_ALL = 7,      /* Those three. */
    COMMON_FINDINGS = 8, /* --disable. */
    COMMON_FLUSH = 16,
    COMMON_IGNORE = 32, /* --ignore, --ignore-code and --ignore-area. */
    COMMON_GRAPHICS = 64,
} CommonOptions;

typedef struct Arguments Arguments;

typedef struct Subcommand {
    const char *name;
    const char *summary;     /* A few words with a capital and no full stop. */
    const char *usage;       /* What follows the name, such as "FILE... [OPTION...]". */
    const char *description; /* Wrapped when printed. A line that starts with a space is kept. */
    const Option *options;   /* Ends with {0}. May be NULL. */
    unsigned common;         /* CommonOptions. */
    const Example *examples; /* Ends with {0}. May be NULL. */
    size_t min_operands;
    size_t max_operands; /* SIZE_MAX for any number. */
    /* Returns the exit status. Standard output is flushed and checked afterwards. SIGPIPE and
     * SIGXFSZ are ignored, which a child process inherits unless it is told otherwise. */
    int (*run)(const Arguments *arguments);
} Subcommand;

/* Its own options, then the common ones, then --help. NULL past the last. */
const Option *subcommand_option(const Subcommand *subcommand, size_t index);

/* In the order of --help. NULL past the last. */
const Subcommand *subcommand_at(size_t index);

void help_append_overview(Buffer *text);
void help_append_subcommand(Buffer *text, const Subcommand *subcommand);

#endif
