#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/support/support.h"

enum {
    MAX_PATHS = 256,
    PATH_SIZE = 512,
};

static char folder[PATH_SIZE / 2];
static char paths[MAX_PATHS][PATH_SIZE];
static size_t path_count;

/* Not an assertion of Check's, because the fuzz targets run without it. */
static void give_up(const char *problem)
{
    fprintf(stderr, "%s: %s\n", folder, problem);
    abort();
}

const char *scratch_path(const char *name)
{
    if (path_count == 0) {
        const char *parent = getenv("TMPDIR");
        snprintf(folder, sizeof folder, "%s/platen-test-%ld", parent != NULL ? parent : "/tmp",
                 (long)getpid());
        scratch_remove();
        if (mkdir(folder, 0700) != 0) {
            give_up("cannot make the scratch folder");
        }
    }
    if (path_count == MAX_PATHS) {
        give_up("too many scratch paths");
    }
    snprintf(paths[path_count], PATH_SIZE, "%s/%s", folder, name);
    return paths[path_count++];
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *walk)
{
    (void)facts;
    (void)kind;
    (void)walk;
    return remove(path);
}

void scratch_remove(void)
{
    if (folder[0] != '\0') {
        nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    }
    path_count = 0;
}
