#ifndef PLATEN_APP_CLI_CHECK_PRINTERS_H
#define PLATEN_APP_CLI_CHECK_PRINTERS_H

/* How `check`, `review` and `diff` print a job, and what they ignore of it. */

#include <pthread.h>

#include "app/cli/check/config.h"
#include "app/cli/common/setup.h"
#include "app/state_folder.h"

/* The printer for the goldens under one config. One thread has it at a time. */
typedef struct LentPrinter {
    struct LentPrinter *next;
    const Config *config;
    PlatenProfile *profile; /* That of a job with no golden. */
    PlatenChecker *checker;
} LentPrinter;

typedef struct Printers {
    const Arguments *arguments;
    Setup setup;
    StateFolder state;   /* Each job starts from this, and none changes it. */
    PlatenIgnore *rules; /* Those of the command line. */
    pthread_mutex_t lock;
    LentPrinter *idle;
} Printers;

/* Close them also after a failure. */
bool printers_open(Printers *printers, const Arguments *arguments, PlatenError *error);
void printers_close(Printers *printers);

/* It prints with the profile of -p, else of the config, which may be NULL, else of each golden.
 * These are safe on several threads. */
LentPrinter *printers_lend(Printers *printers, const Config *config, PlatenError *error);
/* Accepts NULL. */
void printers_take_back(Printers *printers, LentPrinter *printer);
/* As setup_decode_job. */
bool printers_decode(const Printers *printers, const char *path, Buffer *content, Buffer *notes,
                     PlatenError *error);

/* Rows of these subcommands' tables of options. */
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
#define IGNORE_AREA_OPTION                                                                         \
    {                                                                                              \
        0, "ignore-area", "X,Y,W,H",                                                               \
            "Let the dots in this rectangle change. A negative Y counts from the bottom. May be "  \
            "repeated."                                                                            \
    }
#define FLUSH_OPTION                                                                               \
    {                                                                                              \
        0, "flush", NULL, "Also print text that has no feed after it, which a printer would keep." \
    }

#endif
