#ifndef PLATEN_CLI_SETUP_H
#define PLATEN_CLI_SETUP_H

#include "base/buffer.h"
#include "cli/arguments.h"
#include "emulator/receipt.h"
#include "input/input.h"
#include "storage/state.h"

/* What the common options ask for. */
typedef struct Setup {
    PlatenProfile *profile; /* -p, with each --set applied. */
    const InputForm *form;  /* --input; NULL recognises it. */
    size_t max_input_bytes;
    const char *state_folder; /* --state, or NULL. */
    bool disabled[DIAGNOSTIC_CODE_COUNT];
} Setup;

/* Free it also after a failure. */
bool setup_load(Setup *setup, const Arguments *arguments, PlatenError *error);
void setup_free(Setup *setup);

/* Removes the diagnostics that --disable names. */
void setup_drop_disabled(const Setup *setup, DiagnosticList *diagnostics);

/* For a command that leaves --state as it is. `*memory` becomes that of `state`, or NULL without
 * the option. Close the state also after a failure. */
bool setup_read_state(const Setup *setup, State *state, NvMemory **memory, PlatenError *error);

/* Loads `name`, or the profile of -p if that is NULL, and applies each --set. */
PlatenProfile *setup_load_profile(const Arguments *arguments, const char *name, PlatenError *error);
bool setup_apply_settings(const Arguments *arguments, PlatenProfile *profile, PlatenError *error);

/* Reads a file, or "-", into the empty `job` as raw bytes. A line that names a recognised text
 * form is appended to `notes`, or printed on standard error if that is NULL. An error names the
 * file. Safe on several threads. */
bool setup_read_job(const Setup *setup, const char *path, Buffer *job, Buffer *notes,
                    PlatenError *error);
/* Its two halves, for a caller that must look at the file first. */
bool setup_read_file(const Setup *setup, const char *path, Buffer *content, PlatenError *error);
bool setup_decode_job(const Setup *setup, const char *path, Buffer *job, Buffer *notes,
                      PlatenError *error);

/* Prints a job, for the caller to free; an error names `path`. With --state the printer starts
 * with that memory and leaves its changes there, so print such jobs in order, on one thread. */
PlatenReceipt *setup_print_job(const Setup *setup, const char *path, const Buffer *job, bool flush,
                               PlatenError *error);
/* The same in less memory, for a caller that has no more use for the job. */
PlatenReceipt *setup_print_and_free_job(const Setup *setup, const char *path, Buffer *job,
                                        bool flush, PlatenError *error);

#endif
