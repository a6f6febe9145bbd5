#ifndef PLATEN_APP_CLI_COMMON_RENDER_PLAN_H
#define PLATEN_APP_CLI_COMMON_RENDER_PLAN_H

#include <sys/types.h>

#include "base/buffer.h"

/* Which file each input is rendered to, and which files must not be written. */

typedef struct FileIdentity {
    dev_t device;
    ino_t inode;
} FileIdentity;

typedef struct RenderPlan {
    char *const *inputs;
    size_t count;
    const PlatenFormat *format;
    const char *folder;        /* To be made before writing; or NULL. */
    char **outputs;            /* One for each input. */
    FileIdentity *input_files; /* Sorted. */
    size_t input_file_count;
} RenderPlan;

/* `output` and `format` are the values of -o and -f, or NULL. Nothing is written. Free the plan
 * also after a failure. */
bool render_plan_make(RenderPlan *plan, char *const *inputs, size_t count, const char *output,
                      const char *format, PlatenError *error);
void render_plan_free(RenderPlan *plan);

/* Writes the output of input `index`, or one file a sheet: all of them whole, or none. Refuses to
 * replace an input or a golden. Unless `job` is NULL, it is written in place of the receipt. */
bool render_plan_write(const RenderPlan *plan, size_t index, const Buffer *job,
                       const PlatenReceipt *receipt, PlatenOutput options, bool split,
                       PlatenError *error);

/* A pipe or a device, which has no place beside it for other files. */
bool render_plan_is_stream(const char *path);

#endif
