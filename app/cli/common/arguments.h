#ifndef PLATEN_APP_CLI_COMMON_ARGUMENTS_H
#define PLATEN_APP_CLI_COMMON_ARGUMENTS_H

#include "app/cli/common/subcommand.h"
#include "platen.h"

typedef struct GivenOption {
    const Option *option;
    const char *value; /* "" for a switch. */
} GivenOption;

/* A parsed command line. Its options' values are strings of argv. */
struct Arguments {
    const Subcommand *subcommand;
    GivenOption *options; /* In the order given. */
    size_t option_count;
    char **operands; /* Ends with NULL, as execvp wants. */
    size_t operand_count;
    bool has_dashes;      /* `--` was given... */
    size_t before_dashes; /* ...after this many operands; all of them if it was not. */
    Buffer expanded;      /* Holds those operands, with wildcards expanded. */
};

/* Parses the words after the subcommand's name. Free the result also after a failure. */
bool arguments_parse(Arguments *arguments, const Subcommand *subcommand, char *const *words,
                     size_t count, PlatenError *error);
void arguments_free(Arguments *arguments);

/* These take an option's long name, such as "output". */
bool arguments_has(const Arguments *arguments, const char *name);
bool arguments_is(const Arguments *arguments, const char *name, const char *value);
/* The last value given, or NULL. */
const char *arguments_value(const Arguments *arguments, const char *name);
/* Each value of a repeated option in turn, then NULL. Start with `*cursor` at 0. */
const char *arguments_next(const Arguments *arguments, const char *name, size_t *cursor);
/* Reads a whole number in a range. `*number` is left alone if the option was not given. */
bool arguments_number(const Arguments *arguments, const char *name, long least, long most,
                      long *number, PlatenError *error);

#endif
