#include "cli/message.h"
#include "cli/setup.h"
#include "job/job.h"
#include "storage/state.h"

typedef struct Request {
    const Setup *setup;
    const char *path;
    const Buffer *job;
    bool flush;
    uint8_t *spent;
} Request;

static PlatenReceipt *print_with(const Request *request, NvMemory *memory, PlatenError *error)
{
    const PlatenProfile *profile = request->setup->profile;
    const uint8_t *bytes = (const uint8_t *)buffer_text(request->job);
    const size_t length = request->job->length;
    PlatenReceipt *receipt =
        memory != NULL || request->spent != NULL
            ? job_print(bytes, length,
                        &(JobOptions){profile, memory, request->flush, request->spent}, error)
            : platen_render(profile, bytes, length, request->flush ? PLATEN_RENDER_FLUSH : 0,
                            error);
    if (receipt == NULL) {
        error_prefix(error, "%s: ", message_input_name(request->path));
    } else {
        setup_drop_disabled(request->setup, &receipt->diagnostics);
    }
    return receipt;
}

/* If another process has changed the folder since it was read, the job is printed again. */
static bool keep_changes(const Request *request, const State *read, PlatenReceipt **receipt,
                         PlatenError *error)
{
    const Setup *setup = request->setup;
    State locked = {0};
    bool done = state_open(&locked, setup->state_folder, setup->profile, STATE_CHANGE, error);
    if (done && state_found_the_same(read, &locked)) {
        done = state_save(&locked, &read->memory, error);
    } else if (done) {
        platen_receipt_free(*receipt);
        *receipt = print_with(request, &locked.memory, error);
        done = *receipt != NULL && state_save(&locked, &locked.memory, error);
    }
    state_close(&locked);
    return done;
}

PlatenReceipt *setup_print_job(const Setup *setup, const char *path, const Buffer *job, bool flush,
                               PlatenError *error)
{
    const Request request = {setup, path, job, flush};
    if (setup->state_folder == NULL) {
        return print_with(&request, NULL, error);
    }
    /* Most jobs store nothing. They take no lock, and so can share a folder with a server. */
    State read = {0};
    PlatenReceipt *receipt = NULL;
    if (state_open(&read, setup->state_folder, setup->profile, STATE_READ, error)) {
        receipt = print_with(&request, &read.memory, error);
    }
    if (receipt != NULL && state_needs_saving(&read, &read.memory) &&
        !keep_changes(&request, &read, &receipt, error)) {
        platen_receipt_free(receipt);
        receipt = NULL;
    }
    state_close(&read);
    return receipt;
}

PlatenReceipt *setup_print_and_free_job(const Setup *setup, const char *path, Buffer *job,
                                        bool flush, PlatenError *error)
{
    /* With --state a job may have to be printed twice. */
    PlatenReceipt *receipt =
        job->length > JOB_REVIEWED_BYTES && setup->state_folder == NULL
            ? print_with(&(Request){setup, path, job, flush, job->data}, NULL, error)
            : setup_print_job(setup, path, job, flush, error);
    buffer_free(job);
    return receipt;
}
