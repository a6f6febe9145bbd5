#include <errno.h>
#include <string.h>

#include "cli/message.h"
#include "cli/setup.h"
#include "input/trace.h"
#include "storage/state.h"
#include "system/file.h"

static bool print_written(Buffer *written, PlatenError *error)
{
    const bool ok = fwrite(buffer_text(written), 1, written->length, stdout) == written->length;
    buffer_truncate(written, 0);
    return ok || file_error(error, "standard output", "write", errno);
}

static bool print_trace(const TraceJob *job, bool as_json, const char *path, PlatenError *error)
{
    Buffer written = {0};
    const bool finished = (as_json ? trace_json : trace_listing)(job, &written, error);
    const bool is_whole = finished || error->status == PLATEN_ERROR_LIMIT;
    if (!finished && is_whole) {
        error_prefix(error, "%s: ", message_input_name(path));
    }
    const bool printed = is_whole && print_written(&written, error);
    buffer_free(&written);
    return finished && printed;
}

static int run_trace(const Arguments *arguments)
{
    const char *path = arguments->operands[0];
    const char *format = arguments_value(arguments, "format");
    Setup setup;
    State state = {0};
    NvMemory *memory = NULL;
    Buffer bytes = {0};
    PlatenError error;
    bool done = setup_load(&setup, arguments, &error) &&
                setup_read_job(&setup, path, &bytes, NULL, &error) &&
                setup_read_state(&setup, &state, &memory, &error);
    if (done) {
        const TraceJob job = {.bytes = (const uint8_t *)buffer_text(&bytes),
                              .length = bytes.length,
                              .profile = setup.profile,
                              .memory = memory,
                              .drain = print_written};
        done = print_trace(&job, format != NULL && strcmp(format, "json") == 0, path, &error);
    }
    state_close(&state);
    buffer_free(&bytes);
    setup_free(&setup);
    return done ? EXIT_DONE : message_error(&error);
}

static const Option options[] = {
    {'f', "format", "FORMAT", "Default: listing.", "listing|json"},
    {0},
};

static const Example examples[] = {
    {"platen trace job.bin", "See what each byte means."},
    {"platen trace job.bin -p pos-58", "See how another model reads it."},
    {"platen trace job.bin > job.listing", "Save it as text to edit, which render takes as a job."},
    {0},
};

const Subcommand trace_subcommand = {
    .name = "trace",
    .summary = "List a job's commands, with the offset and meaning of each",
    .usage = "FILE [OPTION...]",
    .description =
        "Prints every byte of a job in the manuals' notation, one command a line, as the chosen "
        "model reads it. Commands that it ignores or lacks are marked. - is standard input.\n\n"
        "The result is a listing, which assembles back to the same bytes. That holds also when "
        "the job meets a limit: the rest is then listed as data, and the exit status is 2. The "
        "folder of --state is read and never changed.",
    .options = options,
    .common = COMMON_ALL,
    .examples = examples,
    .min_operands = 1,
    .max_operands = 1,
    .run = run_trace,
};
