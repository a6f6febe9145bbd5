#include <string.h>

#include "cli/message.h"
#include "cli/setup.h"
#include "job/job.h"
#include "output/report.h"
#include "storage/state.h"

typedef struct Linter {
    Setup setup;
    State state;
    NvMemory *memory; /* The state's, or NULL. */
    json_t *findings; /* NULL for text. */
    bool found;
} Linter;

static bool add_findings(Linter *linter, const char *path, const DiagnosticList *list)
{
    for (size_t index = 0; index < list->count; index++) {
        json_t *finding = report_diagnostic(&list->entries[index]);
        if (json_object_set_new(finding, "file", report_string(path, strlen(path))) != 0) {
            json_decref(finding);
            return false;
        }
        if (json_array_append_new(linter->findings, finding) != 0) {
            return false;
        }
    }
    return true;
}

static bool print_findings(const Linter *linter, const char *path, const DiagnosticList *list)
{
    Buffer text = {0};
    message_append_diagnostics(&text, path, list, linter->setup.profile,
                               message_wants_colour(stdout));
    const bool printed = message_print(&text, stdout);
    buffer_free(&text);
    return printed;
}

/* Later files see what earlier ones stored, as on one printer; the folder is left as it is. */
static bool lint_file(Linter *linter, const char *path, PlatenError *error)
{
    Buffer job = {0};
    PlatenReceipt *receipt = NULL;
    const Setup *setup = &linter->setup;
    const JobOptions options = {setup->profile, linter->memory};
    if (setup_read_job(setup, path, &job, NULL, error)) {
        receipt = job_print((const uint8_t *)buffer_text(&job), job.length, &options, error);
        if (receipt == NULL) {
            error_prefix(error, "%s: ", message_input_name(path));
        }
    }
    buffer_free(&job);
    if (receipt == NULL) {
        return false;
    }
    DiagnosticList *list = &receipt->diagnostics;
    setup_drop_disabled(setup, list);
    linter->found = linter->found || diagnostics_have_findings(list);
    const bool done = linter->findings != NULL ? add_findings(linter, path, list)
                                               : print_findings(linter, path, list);
    platen_receipt_free(receipt);
    return done || error_out_of_memory(error);
}

static bool print_json(json_t *findings)
{
    Buffer text = {0};
    report_append(&text, json_pack("{si sO}", "version", REPORT_VERSION, "diagnostics", findings));
    buffer_append_byte(&text, '\n');
    const bool printed = message_print(&text, stdout);
    buffer_free(&text);
    return printed;
}

static int lint_files(Linter *linter, const Arguments *arguments)
{
    bool troubled = false;
    for (size_t index = 0; index < arguments->operand_count; index++) {
        PlatenError error;
        if (!lint_file(linter, arguments->operands[index], &error)) {
            message_error(&error);
            troubled = true;
        }
    }
    if (linter->findings != NULL && !print_json(linter->findings)) {
        troubled = true;
    }
    return troubled ? EXIT_TROUBLE : linter->found ? EXIT_FINDINGS : EXIT_DONE;
}

static int run_lint(const Arguments *arguments)
{
    const char *format = arguments_value(arguments, "format");
    Linter linter = {0};
    PlatenError error;
    Setup *setup = &linter.setup;
    bool ready = setup_load(setup, arguments, &error) &&
                 setup_read_state(setup, &linter.state, &linter.memory, &error);
    if (ready && format != NULL && strcmp(format, "json") == 0) {
        linter.findings = json_array();
        ready = linter.findings != NULL || error_out_of_memory(&error);
    }
    const int status = ready ? lint_files(&linter, arguments) : message_error(&error);
    json_decref(linter.findings);
    state_close(&linter.state);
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
