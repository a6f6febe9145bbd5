#ifndef PLATEN_JOB_JOB_H
#define PLATEN_JOB_JOB_H

#include "emulator/nv_memory.h"
#include "platen.h"

enum {
    JOB_REVIEWED_BYTES = 16 << 20
};

typedef struct JobOptions {
    const PlatenProfile *profile;
    NvMemory *memory; /* What the printer starts with, updated on success. May be NULL. */
    bool flush;       /* Print text that has no feed after it. */
    /* The job's own bytes, if the caller has no more use for them; else NULL. Past the first
     * JOB_REVIEWED_BYTES they are then given up as they print, and only the printer judges them:
     * a roll of pictures is as large as its paper, and need not be held twice. */
    uint8_t *spent;
} JobOptions;

/* platen_render, for a printer with non-volatile memory. NULL at a limit or out of memory. */
PlatenReceipt *job_print(const uint8_t *bytes, size_t length, const JobOptions *options,
                         PlatenError *error);

#endif
