#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "app/cli/check/caught.h"
#include "app/cli/check/report.h"
#include "app/cli/common/message.h"
#include "app/cli/common/progress.h"
#include "base/array.h"
#include "base/os/parallel.h"

enum {
    MAX_JOBS = 256
};

typedef struct CheckReport {
    const ReportFormat *format;
    const char *path; /* NULL if it is not wanted. */
    Buffer cases;
} CheckReport;

typedef struct CheckRun {
    Checker checker;
    CaseOutcome *outcomes; /* Each is kept until those before it have been reported. */
    RunTotals totals;
    size_t acceptable; /* Failures that --update would end. */
    bool has_told_area;
    OutcomeStyle style;
    CheckReport reports[3];
    bool is_quiet; /* Standard output has a report, and no words. */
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
    if ((text->length > 0 || text->failed) && !(run->is_quiet && stream == stdout)) {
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
    run->totals.counts[outcome->verdict]++;
    run->totals.seconds += outcome->seconds;
    run->acceptable +=
        outcome->verdict == VERDICT_FAILED && test->kind != CASE_ORPHAN && !outcome->is_refused;
    run->has_told_area |= strstr(buffer_text(&outcome->words), "\nthe picture differs in") != NULL;
    for (CheckReport *report = run->reports; report < run->reports + ARRAY_LENGTH(run->reports);
         report++) {
        if (report->path != NULL) {
            report->format->append_case(&report->cases, test, outcome);
        }
    }
    Buffer text = {0};
    outcome_append(&text, test, outcome, run->style);
    print(run, &outcome->notes, stderr);
    print(run, &text, outcome->verdict == VERDICT_TROUBLE ? stderr : stdout);
    case_outcome_free(outcome);
    progress_step(&run->progress);
}

static bool find_cases(Checker *checker, const Arguments *arguments, PlatenError *error)
{
    Suite *suite = &checker->suite;
    suite->configs.common_rules = checker->printers.rules;
    const char *goldens = arguments_value(arguments, "goldens");
    const char *golden = arguments_value(arguments, "golden");
    char *const *paths = arguments->operands;
    if (golden != NULL    ? !suite_name_golden(suite, paths[0], golden, error)
        : goldens != NULL ? !suite_find_apart(suite, paths[0], goldens, error)
                          : !suite_find(suite, paths, arguments->operand_count, error)) {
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

static bool pair_caught(CheckRun *run, const Arguments *arguments, size_t threads,
                        PlatenError *error)
{
    if (!run->checker.goldens_apart) {
        return true;
    }
    /* Names follow the order of a run, so those of the last run may mean other receipts. */
    suite_remove_leftovers(arguments_value(arguments, "goldens"));
    Buffer said = {0};
    Buffer text = {0};
    const bool done =
        caught_pair(&run->checker, arguments_has(arguments, "any-order"), threads, &said, error);
    outcome_append_words(&text, &said, "", run->style);
    buffer_free(&said);
    print(run, &text, run->is_quiet ? stderr : stdout);
    return done;
}

static int conclude(CheckRun *run)
{
    const size_t *counts = run->totals.counts;
    if (counts[VERDICT_ORPHAN] == run->checker.suite.count) {
        PlatenError error;
        error_format(&error, PLATEN_ERROR_INVALID,
                     "nothing to check; name a job, or a folder that holds jobs such as X.bin or "
                     "X.listing");
        return message_error(&error);
    }
    Buffer text = {0};
    outcome_append_summary(&text, counts);
    if (run->acceptable > 0 && run->has_told_area) {
        buffer_append_text(&text, "To let an area change, pass its numbers to --ignore-area.\n");
    }
    if (run->acceptable > 0) {
        buffer_append_text(&text,
                           "If the new receipts are right, accept them with 'platen review', "
                           "or run this again with --update.\n");
    }
    print(run, &text, stdout);
    if (counts[VERDICT_TROUBLE] > 0 || run->output_is_lost) {
        return EXIT_TROUBLE;
    }
    return counts[VERDICT_FAILED] > 0 ? EXIT_FINDINGS : EXIT_DONE;
}

static bool write_report(const CheckReport *report, const RunTotals *totals, PlatenError *error)
{
    Buffer document = {0};
    report->format->append_document(&document, &report->cases, totals);
    const bool done =
        buffer_ok(&report->cases, error) && buffer_ok(&document, error) &&
        folder_make_for(report->path, error) &&
        file_write(report->path, document.data, document.length, SURVIVES_KILL, error);
    buffer_free(&document);
    return done;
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
    int status = conclude(run);
    for (size_t index = 0; index < ARRAY_LENGTH(run->reports); index++) {
        const CheckReport *report = &run->reports[index];
        if (report->path != NULL && !write_report(report, &run->totals, &error)) {
            status = message_error(&error);
        }
    }
    return status;
}

/* NULL if there is none. */
static const char *find_misuse(const Arguments *arguments)
{
    const char *goldens = arguments_value(arguments, "goldens");
    const char *html = arguments_value(arguments, "html");
    if (goldens != NULL && (arguments->operand_count > 1 || *goldens == '\0')) {
        return "--goldens names one folder, to go with one folder of receipts";
    }
    if (goldens == NULL && arguments_has(arguments, "any-order")) {
        return "--any-order pairs caught receipts with their goldens, so it needs --goldens DIR";
    }
    if (html != NULL && (*html == '\0' || strcmp(path_extension(html), ".png") == 0)) {
        return "--html names the page to write, such as report.html";
    }
    if (arguments_has(arguments, "golden")) {
        return goldens != NULL || arguments->operand_count > 1
                   ? "--golden names one file, to go with one job; for a folder use --goldens"
                   : NULL;
    }
    for (size_t index = 0; index < arguments->operand_count; index++) {
        if (strcmp(arguments->operands[index], "-") == 0) {
            return "a job on standard input has no golden beside it; name one with --golden FILE";
        }
    }
    return NULL;
}

static int run_check(const Arguments *arguments)
{
    PlatenError error;
    long threads = (long)processor_count();
    if (!arguments_number(arguments, "jobs", 1, MAX_JOBS, &threads, &error)) {
        return message_usage(arguments->subcommand, "%s", error.message);
    }
    if (find_misuse(arguments) != NULL) {
        return message_usage(arguments->subcommand, "%s", find_misuse(arguments));
    }
    const bool wants_json = arguments_is(arguments, "format", "json");
    CheckRun run = {.checker = {.update = arguments_has(arguments, "update"),
                                .strict = arguments_has(arguments, "strict"),
                                .goldens_apart = arguments_has(arguments, "goldens"),
                                .keeps_pictures = arguments_has(arguments, "html")},
                    .style = outcome_style(),
                    .reports = {{&report_as_json, wants_json ? "-" : NULL},
                                {&report_as_junit, arguments_value(arguments, "junit")},
                                {&report_as_html, arguments_value(arguments, "html")}},
                    .is_quiet = wants_json};
    const bool is_ready = printers_open(&run.checker.printers, arguments, &error) &&
                          find_cases(&run.checker, arguments, &error) &&
                          pair_caught(&run, arguments, (size_t)threads, &error);
    const int status = is_ready ? check_all(&run, (size_t)threads) : message_error(&error);
    for (size_t index = 0; index < ARRAY_LENGTH(run.reports); index++) {
        buffer_free(&run.reports[index].cases);
    }
    suite_free(&run.checker.suite);
    printers_close(&run.checker.printers);
    return status;
}

static const Option options[] = {
    {'u', "update", NULL, "Accept the receipts: write each golden that is missing or fails."},
    {0, "strict", NULL,
     "Also fail a job that has errors or warnings or prints nothing, and write no golden for it."},
    {0, "golden", "FILE", "The golden of the one job, which may then be - for standard input."},
    {0, "goldens", "DIR",
     "Keep the goldens here, not beside the jobs. Needed for a folder that 'platen serve --out' "
     "has filled. A golden with no receipt then fails."},
    {0, "any-order", NULL, "Let caught receipts come in any order."},
    {'f', "format", "FORMAT", "How to tell the outcome. Default: text.", "text|json"},
    {0, "junit", "FILE", "Also write the outcome as JUnit XML."},
    {0, "html", "FILE", "Also write one page with the words and pictures of every failure."},
    {'j', "jobs", "N", "Check this many at once. Default: one for each processor."},
    {0},
};

static const Example examples[] = {
    {"platen check --update receipts", "Make or accept the goldens."},
    {"platen check receipts --ignore '\\d\\d:\\d\\d'", "Check them, whatever the time of day."},
    {"platen check caught --goldens goldens", "Check what 'platen serve --out caught' printed."},
    {"platen check - --golden sale.png -f json", "Check one job, for a script."},
    {0},
};

const Subcommand check_subcommand = {
    .name = "check",
    .summary = "Compare receipts with their golden pictures",
    .usage = "PATH... [OPTION...]",
    .description =
        "Prints each job under the paths, such as X.bin or X.listing, and compares it with X.png. "
        "One differing dot, cut or drawer pulse fails. A failure is told in words, and leaves "
        "X.diff.png, and X.new.png for 'platen review'.\n\n"
        "A platen.ini in the golden's folder, or above it, can hold the lines 'profile = NAME', "
        "'set = KEY=VALUE', 'ignore = REGEX', 'ignore-code = REGEX' and 'ignore-area = X,Y,W,H'; "
        "rules under a heading such as [sale.png] are for that golden alone. If neither it nor -p "
        "names a profile, the golden's own is used, with its settings. A golden keeps its typeface "
        "unless text.face is set. --state is read and never written.",
    .options = options,
    .common = COMMON_ALL | COMMON_FINDINGS | COMMON_FLUSH | COMMON_IGNORE,
    .examples = examples,
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .run = run_check,
};
