#ifndef PLATEN_APP_CLI_COMMON_SETUP_H
#define PLATEN_APP_CLI_COMMON_SETUP_H

#include "app/cli/common/arguments.h"
#include "app/state_folder.h"
#include "base/buffer.h"
#include "platen.h"

/* What the common options ask for. */
typedef struct Setup {
    PlatenProfile *profile;      /* -p, with each --set applied. */
    const PlatenInputForm *form; /* --input; NULL recognises it. */
    const char *stream;          /* --stream, or NULL. */
    size_t max_input_bytes;
    unsigned flags;           /* For platen_render. */
    const char *state_folder; /* --state, or NULL. */
    uint64_t disabled;        /* A bit for each index of platen_diagnostic_code. */
} Setup;

/* Free it also after a failure. */
bool setup_load(Setup *setup, const Arguments *arguments, PlatenError *error);
void setup_free(Setup *setup);

/* For a command that leaves --state as it is. Without the option, `state->memory` stays NULL.
 * Close the state also after a failure. */
bool setup_read_state(const Setup *setup, StateFolder *state, PlatenError *error);

/* Loads `name`, or the profile of -p if that is NULL, and applies each --set. */
PlatenProfile *setup_load_profile(const Arguments *arguments, const char *name, PlatenError *error);
/* Gives each --set to the profile, or if that is NULL to the checker. */
bool setup_apply_settings(const Arguments *arguments, PlatenProfile *profile,
                          PlatenChecker *checker, PlatenError *error);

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
PlatenReceipt *setup_print_job(const Setup *setup, const char *path, const Buffer *job,
                               PlatenError *error);
/* The same with a memory of the caller's, which may be NULL, and a profile. */
PlatenReceipt *setup_print_with(const Setup *setup, const PlatenProfile *profile,
                                PlatenMemory *memory, const char *path, const Buffer *job,
                                PlatenError *error);
/* Removes the diagnostics that --disable names. Accepts NULL. */
void setup_drop_disabled(const Setup *setup, PlatenReceipt *receipt);

#endif
