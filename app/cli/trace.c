#include "app/cli/common/message.h"
#include "app/cli/common/setup.h"
#include "app/state_folder.h"
#include "base/os/file.h"
#include "platen.h"

static int run_trace(const Arguments *arguments)
{
    const char *path = arguments->operands[0];
    Setup setup;
    StateFolder state = {0};
    PendingFile output = {.descriptor = -1};
    Buffer bytes = {0};
    PlatenError error;
    bool done = setup_load(&setup, arguments, &error) &&
                setup_read_job(&setup, path, &bytes, NULL, &error) &&
                setup_read_state(&setup, &state, &error) && pending_file_open(&output, "-", &error);
    const bool as_json = arguments_is(arguments, "format", "json");
    if (done && !platen_trace_write(setup.profile, state.memory, bytes.data, bytes.length,
                                    as_json ? PLATEN_TRACE_JSON : PLATEN_TRACE_LISTING,
                                    sink_to_file(&output), &error)) {
        done = false;
        if (error.status == PLATEN_ERROR_LIMIT) {
            error_prefix(&error, "%s: ", message_input_name(path));
        }
    }
    pending_file_free(&output);
    state_folder_close(&state);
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
