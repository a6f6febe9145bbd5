#ifndef PLATEN_JOB_JOB_H
#define PLATEN_JOB_JOB_H

#include "emulator/nv_memory.h"
#include "platen.h"

typedef struct JobOptions {
    const PlatenProfile *profile;
    NvMemory *memory; /* What the printer starts with, updated on success. May be NULL. */
    bool flush;       /* Print text that has no feed after it. */
} JobOptions;

/* platen_render, for a printer with non-volatile memory. NULL at a limit or out of memory. */
PlatenReceipt *job_print(const uint8_t *bytes, size_t length, const JobOptions *options,
                         PlatenError *error);

#endif
