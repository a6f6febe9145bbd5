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
/* As setup_decode_job, but leaves ePOS to the checker. */
bool printers_decode(const Printers *printers, const char *path, Buffer *content, Buffer *notes,
                     PlatenError *error);

#endif
