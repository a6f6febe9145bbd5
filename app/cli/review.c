#include <stdint.h>
#include <string.h>
#include <unistd.h>

#include "app/cli/check/outcome.h"
#include "app/cli/common/message.h"
#include "app/cli/common/terminal.h"
#include "base/os/console.h"

typedef enum Decision {
    DECISION_ACCEPT,
    DECISION_REJECT,
    DECISION_SKIP,
    DECISION_DAMAGED, /* Or it could not be acted on. */
    DECISION_ASK,
    DECISION_QUIT,
} Decision;

typedef struct ReviewRun {
    Checker checker;
    Decision policy; /* For all that are left. */
    PlatenTerminal terminal;
    OutcomeStyle style;
    size_t counts[DECISION_DAMAGED + 1];
} ReviewRun;

static bool flush_text(Buffer *text, PlatenError *error)
{
    const bool done = buffer_ok(text, error) && message_print(text, stdout);
    fflush(stdout);
    buffer_free(text);
    return done;
}

static bool tell(const ReviewRun *run, const GoldenCase *test, const PlatenCheck *check,
                 const CaseOutcome *outcome, PlatenError *error)
{
    const Suite *suite = &run->checker.suite;
    Buffer heading = {0};
    Buffer text = {0};
    if (run->policy == DECISION_ASK) {
        buffer_append_byte(&text, '\n');
        message_append(&heading, "%s (%zu of %zu)", test->golden, (size_t)(test - suite->cases) + 1,
                       suite->count);
    } else {
        message_append(&heading, "PENDING %s", test->source);
    }
    outcome_append_words(&text, &heading, "", run->style);
    buffer_free(&heading);
    if (check->outcome == PLATEN_CHECK_PASSED) {
        buffer_append_text(&text, "  it now matches the golden\n");
    }
    outcome_append_words(&text, &outcome->words, "  ", run->style);
    outcome_append_words(&text, &outcome->warnings, "  warning: ", run->style);
    outcome_append_words(&text, &outcome->findings, "  ", run->style);
    return flush_text(&text, error);
}

static bool show(const ReviewRun *run, const PlatenCheck *check, bool whole, PlatenError *error)
{
    Buffer text = {0};
    const PlatenSink sink = platen_buffer_sink(&text);
    const bool done = whole || check->outcome != PLATEN_CHECK_FAILED
                          ? platen_receipt_show(check->receipt, &run->terminal, sink, error)
                          : platen_comparison_show(check->comparison, &run->terminal, sink, error);
    buffer_truncate(&text, done ? text.length : 0);
    return flush_text(&text, error) && done;
}

/* Other keys do nothing, so that a slip of the hand decides nothing. */
static Decision ask(const ReviewRun *run, const GoldenCase *test, const PlatenCheck *check,
                    const CaseOutcome *outcome, PlatenError *error)
{
    static const char keys[] = "arswcq";
    static const char names[][8] = {"accept", "reject", "skip", "whole", "changes", "quit"};
    for (bool done = show(run, check, false, error); done;) {
        fputs("[a]ccept, [r]eject, [s]kip, [w]hole receipt, [c]hanges or [q]uit? ", stdout);
        fflush(stdout);
        const char key = console_read_key(keys);
        const char *chosen = strchr(keys, key != '\0' ? key : 'q');
        puts(names[chosen - keys]);
        if (key != 'w' && key != 'c') {
            return *chosen == 'q' ? DECISION_QUIT : (Decision)(chosen - keys);
        }
        done = key == 'w' ? show(run, check, true, error) : tell(run, test, check, outcome, error);
    }
    return DECISION_DAMAGED;
}

static Decision decide(ReviewRun *run, const GoldenCase *test, PlatenError *error)
{
    CaseOutcome outcome = {0};
    PlatenCheck *check = case_compare(&run->checker, test, &outcome, error);
    Decision decision = run->policy;
    if (check == NULL || !tell(run, test, check, &outcome, error)) {
        decision = DECISION_DAMAGED;
    } else if (decision == DECISION_ASK) {
        decision = ask(run, test, check, &outcome, error);
    }
    if ((decision == DECISION_ACCEPT && !case_accept(test, check, SURVIVES_POWER_CUT, error)) ||
        (decision == DECISION_REJECT && !case_remove_leftovers(test, error))) {
        decision = DECISION_DAMAGED;
    }
    platen_check_free(check);
    case_outcome_free(&outcome);
    return decision;
}

static int conclude(const ReviewRun *run)
{
    static const char words[][16] = {"accepted", "rejected", "still pending", "not reviewed"};
    const char *separator = "";
    for (size_t index = 0; index <= DECISION_DAMAGED; index++) {
        if (run->counts[index] > 0) {
            printf("%s%zu %s", separator, run->counts[index], words[index]);
            separator = ", ";
        }
    }
    puts(run->checker.suite.count == 0 ? "nothing to review" : "");
    if (run->policy == DECISION_SKIP && run->counts[DECISION_SKIP] > 0) {
        puts("Run this on a terminal to decide one by one, or with --accept or --reject for all.");
    }
    return run->counts[DECISION_DAMAGED] > 0 ? EXIT_TROUBLE
           : run->counts[DECISION_SKIP] > 0  ? EXIT_FINDINGS
                                             : EXIT_DONE;
}

static int review_all(ReviewRun *run, const char *graphics)
{
    const Suite *suite = &run->checker.suite;
    if (run->policy == DECISION_ASK && suite->count > 0) {
        run->terminal = terminal_measure();
        run->terminal.graphics = terminal_choose_graphics(graphics);
    }
    for (size_t index = 0; index < suite->count; index++) {
        PlatenError error;
        const Decision decision = decide(run, &suite->cases[index], &error);
        if (decision == DECISION_QUIT) {
            run->counts[DECISION_SKIP] += suite->count - index;
            break;
        }
        if (decision == DECISION_DAMAGED) {
            error_prefix(&error, "skipped ");
            message_error(&error);
        }
        run->counts[decision]++;
    }
    return conclude(run);
}

static int run_review(const Arguments *arguments)
{
    const bool accepts = arguments_has(arguments, "accept");
    const bool rejects = arguments_has(arguments, "reject");
    if (accepts && rejects) {
        return message_usage(arguments->subcommand, "give --accept or --reject, not both");
    }
    const bool has_person = isatty(STDIN_FILENO) != 0 && isatty(STDOUT_FILENO) != 0;
    ReviewRun run = {.policy = accepts      ? DECISION_ACCEPT
                               : rejects    ? DECISION_REJECT
                               : has_person ? DECISION_ASK
                                            : DECISION_SKIP,
                     .style = outcome_style()};
    Checker *checker = &run.checker;
    PlatenError error;
    bool is_ready = printers_open(&checker->printers, arguments, &error);
    checker->suite.configs.common_rules = checker->printers.rules;
    is_ready = is_ready && suite_find_pending(&checker->suite, arguments->operands,
                                              arguments->operand_count, &error);
    const int status =
        is_ready ? review_all(&run, arguments_value(arguments, "graphics")) : message_error(&error);
    suite_free(&checker->suite);
    printers_close(&checker->printers);
    return status;
}

static const Option options[] = {
    {0, "accept", NULL, "Accept all, without asking."},
    {0, "reject", NULL, "Reject all, without asking."},
    {0},
};

static const Example examples[] = {
    {"platen review receipts", "Go through what 'platen check receipts' has failed."},
    {"platen review receipts/sale.png --accept", "Accept one."},
    {0},
};

const Subcommand review_subcommand = {
    .name = "review",
    .summary = "Accept or reject the receipts that failed a check",
    .usage = "PATH... [OPTION...]",
    .description =
        "Goes through each X.new.png that a check has left under the paths: what changed in words, "
        "then in pictures, then one key. To accept makes it the golden X.png; to reject removes "
        "it; to skip leaves it for later. A path may also name a job, a golden or an X.new.png.\n\n"
        "With no terminal it only lists them. The exit status is 1 while any is pending, and 2 if "
        "one is damaged.",
    .options = options,
    .common = COMMON_IGNORE | COMMON_GRAPHICS,
    .examples = examples,
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .run = run_review,
};
