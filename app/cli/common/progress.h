#ifndef PLATEN_APP_CLI_COMMON_PROGRESS_H
#define PLATEN_APP_CLI_COMMON_PROGRESS_H

#include <stdbool.h>
#include <stddef.h>

/* A bar on standard error for a batch. It does nothing unless that is a terminal. */
typedef struct Progress {
    size_t done, total;
    bool enabled;
    bool visible;
} Progress;

Progress progress_start(size_t total);
/* Counts one more as done. The bar goes away with the last. */
void progress_step(Progress *progress);
/* Call it before printing anything else; the next step draws the bar again. */
void progress_hide(Progress *progress);

#endif
