#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "app/cli/check/outcome.h"
#include "app/cli/common/message.h"
#include "app/cli/common/progress.h"
#include "base/os/parallel.h"

enum {
    MAX_JOBS = 256
};

typedef struct CheckRun {
    Checker checker;
    CaseOutcome *outcomes; /* Each is kept until those before it have been reported. */
    size_t counts[VERDICT_COUNT];
    size_t acceptable; /* Failures that --update would end. */
    OutcomeStyle style;
    const char *junit_path;
    Buffer junit_cases;
    Progress progress;
    bool output_is_lost;
} CheckRun;

static void check_one(void *context, size_t index)
{
    CheckRun *run = context;
    check_case(&run->checker, &run->checker.suite.cases[index], &run->outcomes[index]);
}

static void print(CheckRun *run, Buffer *text, FILE *stream)
{
    if (text->length > 0 || text->failed) {
        progress_hide(&run->progress);
        run->output_is_lost = !message_print(text, stream) || run->output_is_lost;
        fflush(stream); /* A CI log takes both streams, and should keep their order. */
    }
    buffer_free(text);
}

static void print_outcome(void *context, size_t index)
{
    CheckRun *run = context;
    const GoldenCase *test = &run->checker.suite.cases[index];
    CaseOutcome *outcome = &run->outcomes[index];
    run->counts[outcome->verdict]++;
    run->acceptable += outcome->verdict == VERDICT_FAILED && test->kind != CASE_ORPHAN;
    if (run->junit_path != NULL) {
        junit_append_case(&run->junit_cases, test, outcome);
    }
    Buffer text = {0};
    outcome_append(&text, test, outcome, run->style);
    print(run, &outcome->notes, stderr);
    print(run, &text, outcome->verdict == VERDICT_TROUBLE ? stderr : stdout);
    buffer_free(&outcome->words);
    progress_step(&run->progress);
}

static bool find_cases(Checker *checker, const Arguments *arguments, PlatenError *error)
{
    Suite *suite = &checker->suite;
    suite->configs.common_rules = checker->printers.rules;
    const char *goldens = arguments_value(arguments, "goldens");
    if (goldens != NULL
            ? !suite_find_apart(suite, arguments->operands[0], goldens, error)
            : !suite_find(suite, arguments->operands, arguments->operand_count, error)) {
        return false;
    }
    /* A mistake in a config is told once, and before anything is written. */
    for (size_t index = 0; index < suite->count; index++) {
        const Config *config = suite->cases[index].config;
        if (config != NULL && (index == 0 || config != suite->cases[index - 1].config)) {
            LentPrinter *printer = printers_lend(&checker->printers, config, error);
            if (printer == NULL) {
                return false;
            }
            printers_take_back(&checker->printers, printer);
        }
    }
    return true;
}

static int conclude(CheckRun *run)
{
    const size_t *counts = run->counts;
    if (counts[VERDICT_ORPHAN] == run->checker.suite.count) {
        PlatenError error;
        error_format(&error, PLATEN_ERROR_INVALID,
                     "nothing to check; name a job, or a folder that holds jobs such as X.bin or "
                     "X.listing");
        return message_error(&error);
    }
    Buffer text = {0};
    outcome_append_summary(&text, counts);
    if (run->acceptable > 0) {
        buffer_append_text(&text, "If the new receipts are right, run this again with --update.\n");
    }
    print(run, &text, stdout);
    if (counts[VERDICT_TROUBLE] > 0 || run->output_is_lost) {
        return EXIT_TROUBLE;
    }
    return counts[VERDICT_FAILED] > 0 ? EXIT_FINDINGS : EXIT_DONE;
}

static int check_all(CheckRun *run, size_t threads)
{
    const size_t count = run->checker.suite.count;
    PlatenError error;
    run->outcomes = calloc(count + 1, sizeof *run->outcomes);
    if (run->outcomes == NULL) {
        error_out_of_memory(&error);
        return message_error(&error);
    }
    run->progress = progress_start(count);
    parallel_for(count, threads, check_one, print_outcome, run);
    free(run->outcomes);
    const int status = conclude(run);
    if (run->junit_path != NULL &&
        !junit_write(run->junit_path, &run->junit_cases, run->counts, &error)) {
        return message_error(&error);
    }
    return status;
}

static int run_check(const Arguments *arguments)
{
    PlatenError error;
    long threads = (long)processor_count();
    if (!arguments_number(arguments, "jobs", 1, MAX_JOBS, &threads, &error)) {
        return message_usage(arguments->subcommand, "%s", error.message);
    }
    const char *goldens = arguments_value(arguments, "goldens");
    if (goldens != NULL && (arguments->operand_count > 1 || *goldens == '\0')) {
        return message_usage(arguments->subcommand,
                             "--goldens names one folder, to go with one folder of receipts");
    }
    CheckRun run = {.checker.update = arguments_has(arguments, "update"),
                    .checker.goldens_apart = goldens != NULL,
                    .style = outcome_style(),
                    .junit_path = arguments_value(arguments, "junit")};
    const bool is_ready = printers_open(&run.checker.printers, arguments, &error) &&
                          find_cases(&run.checker, arguments, &error);
    const int status = is_ready ? check_all(&run, (size_t)threads) : message_error(&error);
    buffer_free(&run.junit_cases);
    suite_free(&run.checker.suite);
    printers_close(&run.checker.printers);
    return status;
}

static const Option options[] = {
    {'u', "update", NULL, "Accept the receipts: write each golden that is missing or fails."},
    IGNORE_OPTION,
    IGNORE_CODE_OPTION,
    IGNORE_AREA_OPTION,
    {0, "goldens", "DIR",
     "Keep the goldens here, not beside the jobs. Needed for a folder that 'platen serve --out' "
     "has filled. A golden with no receipt then fails."},
    {0, "junit", "FILE", "Also write the outcome as JUnit XML."},
    FLUSH_OPTION,
    {'j', "jobs", "N", "Check this many at once. Default: one for each processor."},
    {0},
};

static const Example examples[] = {
    {"platen check --update receipts", "Make or accept the goldens."},
    {"platen check receipts --ignore '\\d\\d:\\d\\d'", "Check them, whatever the time of day."},
    {"platen check caught --goldens goldens", "Check what 'platen serve --out caught' printed."},
    {0},
};

const Subcommand check_subcommand = {
    .name = "check",
    .summary = "Compare receipts with their golden pictures",
    .usage = "PATH... [OPTION...]",
    .description =
        "Prints each job under the paths, such as X.bin or X.listing, and compares it with X.png. "
        "One differing dot, cut or drawer pulse fails. A failure is told in words, and leaves "
        "X.new.png and X.diff.png.\n\n"
        "A platen.ini in the golden's folder, or above it, can hold the lines 'profile = NAME', "
        "'set = KEY=VALUE', 'ignore = REGEX' and 'ignore-code = REGEX'. If neither it nor -p names "
        "a profile, the golden's own is used. --state is read and never written.",
    .options = options,
    .common = COMMON_ALL,
    .examples = examples,
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .run = run_check,
};
