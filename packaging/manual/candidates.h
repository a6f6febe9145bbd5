#ifndef PLATEN_PACKAGING_MANUAL_CANDIDATES_H
#define PLATEN_PACKAGING_MANUAL_CANDIDATES_H

#include "app/cli/common/subcommand.h"
#include "base/buffer.h"

typedef enum PathKind {
    PATHS_NONE,
    PATHS_FOLDERS,
    PATHS_PROFILES, /* .ini files. */
    PATHS_ALL,
    PATHS_COMMAND, /* A command line, after "--". */
} PathKind;

/* A word for scripts: none, folders, profiles, all or command. */
const char *path_kind_name(PathKind kind);

/* What a shell can offer in one place of a command line. */
typedef struct Candidates {
    Buffer words; /* Parted by spaces; none needs quoting. One that ends in = wants a value. */
    PathKind paths;
} Candidates;

/* Both go by the names of values, such as FILE and PROFILE. */
Candidates candidates_for_option(const Option *option);
Candidates candidates_for_operands(const Subcommand *subcommand);
/* If they are not whole for lack of memory, makes the script that used them fail. */
void candidates_free(Candidates *candidates, Buffer *script);

/* Appends the first sentence of `help`, with a backslash before each of `special`, and each
 * apostrophe as `apostrophe`. */
void append_first_sentence(Buffer *script, const char *help, const char *special,
                           const char *apostrophe);

#endif
