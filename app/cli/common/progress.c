#include "app/cli/common/progress.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    BAR_COLUMNS = 24,
    MOST_DRAWINGS = 200, /* A slow terminal must not hold up a fast batch. */
};

Progress progress_start(size_t total)
{
    const char *terminal = getenv("TERM");
    const bool is_dumb = terminal != NULL && strcmp(terminal, "dumb") == 0;
    return (Progress){.total = total,
                      .enabled = total > 1 && !is_dumb && isatty(STDERR_FILENO) != 0};
}

void progress_hide(Progress *progress)
{
    if (progress->visible) {
        fputs("\r\033[K", stderr);
        progress->visible = false;
    }
}

void progress_step(Progress *progress)
{
    if (++progress->done >= progress->total) {
        progress_hide(progress);
        return;
    }
    const bool is_due = progress->done % (progress->total / MOST_DRAWINGS + 1) == 0;
    if (!progress->enabled || (progress->visible && !is_due)) {
        return;
    }
    char bar[BAR_COLUMNS];
    memset(bar, '.', sizeof bar);
    memset(bar, '#', progress->done * BAR_COLUMNS / progress->total);
    fprintf(stderr, "\r[%.*s] %zu/%zu", BAR_COLUMNS, bar, progress->done, progress->total);
    progress->visible = true;
}
