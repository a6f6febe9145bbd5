#include "app/cli/common/message.h"
#include "app/cli/common/setup.h"
#include "app/state_folder.h"

typedef struct Linter {
    Setup setup;
    StateFolder state;
    bool as_json;
    Buffer text; /* The JSON document waits here until the last file. */
    size_t count;
    bool found;
} Linter;

/* Later files see what earlier ones stored, as on one printer; the folder is left as it is. */
static bool lint_file(Linter *linter, const char *path, PlatenError *error)
{
    Buffer job = {0};
    const Setup *setup = &linter->setup;
    PlatenReceipt *receipt =
        setup_read_job(setup, path, &job, NULL, error)
            ? setup_print_with(setup, setup->profile, linter->state.memory, path, &job, error)
            : NULL;
    buffer_free(&job);
    if (receipt == NULL) {
        return false;
    }
    linter->found = linter->found || diagnostics_have_findings(receipt);
    const PlatenDiagnostic *entry = NULL;
    for (size_t index = 0;
         linter->as_json && (entry = platen_receipt_diagnostic(receipt, index)) != NULL; index++) {
        buffer_append_text(&linter->text, linter->count++ > 0 ? ", " : "");
        platen_diagnostic_json(entry, path, &linter->text);
    }
    Buffer text = {0};
    if (!linter->as_json) {
        message_append_diagnostics(&text, path, receipt, setup->profile,
                                   message_wants_colour(stdout));
    }
    const bool done = buffer_ok(&text, error) && message_print(&text, stdout);
    buffer_free(&text);
    platen_receipt_free(receipt);
    return done;
}

static int lint_files(Linter *linter, const Arguments *arguments)
{
    bool troubled = false;
    buffer_append_text(&linter->text, "{\"version\": 1, \"diagnostics\": [");
    for (size_t index = 0; index < arguments->operand_count; index++) {
        PlatenError error;
        if (!lint_file(linter, arguments->operands[index], &error)) {
            message_error(&error);
            troubled = true;
        }
    }
    buffer_append_text(&linter->text, "]}\n");
    if (linter->as_json && !message_print(&linter->text, stdout)) {
        troubled = true;
    }
    return troubled ? EXIT_TROUBLE : linter->found ? EXIT_FINDINGS : EXIT_DONE;
}

static int run_lint(const Arguments *arguments)
{
    Linter linter = {.as_json = arguments_is(arguments, "format", "json")};
    PlatenError error;
    Setup *setup = &linter.setup;
    const bool ready =
        setup_load(setup, arguments, &error) && setup_read_state(setup, &linter.state, &error);
    const int status = ready ? lint_files(&linter, arguments) : message_error(&error);
    buffer_free(&linter.text);
    state_folder_close(&linter.state);
    setup_free(setup);
    return status;
}

static const Option options[] = {
    {'f', "format", "FORMAT", "Default: text.", "text|json"},
    {0},
};

static const Example examples[] = {
    {"platen lint job.bin", "Find out why a receipt comes out wrong."},
    {"platen lint jobs/*.bin -p tm-t88v", "Check jobs against the model that will print them."},
    {"platen lint job.bin --disable line-wraps,quiet-zone", "Leave out findings that you accept."},
    {0},
};

const Subcommand lint_subcommand = {
    .name = "lint",
    .summary = "Say what is wrong with a job, and how to cure it",
    .usage = "FILE... [OPTION...]",
    .description =
        "Reads each job as the chosen model would, and names each mistake once: its offset, what "
        "the paper will show, and what to send instead. A correct job prints nothing. - is "
        "standard input.\n\n"
        "The exit status is 1 if there is an error or a warning; notes do not count. The folder "
        "of --state is read and never changed.",
    .options = options,
    .common = COMMON_ALL | COMMON_FINDINGS,
    .examples = examples,
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .run = run_lint,
};
