#ifndef PLATEN_APP_CLI_CHECK_PRINTERS_H
#define PLATEN_APP_CLI_CHECK_PRINTERS_H

/* How `check` and `diff` print a job, and what they ignore of it. */

#include <pthread.h>

#include "app/cli/check/config.h"
#include "app/cli/common/setup.h"
#include "app/state_folder.h"

typedef struct LoadedProfile LoadedProfile;

typedef struct Printers {
    const Arguments *arguments;
    Setup setup;
    StateFolder state;   /* Each job starts from this, and none changes it. */
    PlatenIgnore *rules; /* Those of the command line. */
    pthread_mutex_t lock;
    LoadedProfile *profiles;
} Printers;

/* Close them also after a failure. */
bool printers_open(Printers *printers, const Arguments *arguments, PlatenError *error);
void printers_close(Printers *printers);

/* Lends the profile of -p, else of the config, else the built-in one that the golden names, else
 * the default. The config and the golden may be NULL. Safe on several threads, as is the next. */
const PlatenProfile *printers_profile(Printers *printers, const Config *config,
                                      const PlatenReceipt *golden, PlatenError *error);
/* Decodes a file's content in place and prints it, for the caller to free. An error names `path`;
 * `notes` is as for setup_read_job. */
PlatenReceipt *printers_print(const Printers *printers, const PlatenProfile *profile,
                              const char *path, Buffer *content, Buffer *notes, PlatenError *error);

/* Rows of both subcommands' tables of options. */
#define IGNORE_OPTION                                                                              \
    {                                                                                              \
        0, "ignore", "REGEX",                                                                      \
            "Let text that matches change, such as '\\d\\d:\\d\\d'. A regular expression, "        \
            "tried on each line. May be repeated."                                                 \
    }
#define IGNORE_CODE_OPTION                                                                         \
    {                                                                                              \
        0, "ignore-code", "REGEX",                                                                 \
            "Let a barcode or QR code whose data matches change its data and size; '.' matches "   \
            "all. May "                                                                            \
            "be repeated."                                                                         \
    }
#define FLUSH_OPTION                                                                               \
    {                                                                                              \
        0, "flush", NULL, "Also print text that has no feed after it, which a printer would keep." \
    }

#endif
