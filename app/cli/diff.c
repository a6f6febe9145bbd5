#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "app/cli/check/outcome.h"
#include "app/cli/common/message.h"
#include "app/golden_file.h"
#include "base/os/file.h"

typedef struct Operand {
    const char *path;
    Buffer content;
    PlatenReceipt *receipt;
} Operand;

/* Leaves a job for later, since the other operand may name its profile. */
static bool read_operand(const Printers *printers, Operand *operand, PlatenError *error)
{
    const Buffer *content = &operand->content;
    if (!setup_read_file(&printers->setup, operand->path, &operand->content, error)) {
        return false;
    }
    /* A damaged picture must not pass for a job that prints rubbish. */
    const PlatenPictureKind kind = platen_picture_kind(content->data, content->length);
    const char *extension = path_extension(operand->path);
    if (kind >= PLATEN_PICTURE_PNG || strcasecmp(extension, ".png") == 0) {
        operand->receipt = platen_golden_read(content->data, content->length, error);
    } else if (kind == PLATEN_PICTURE_PBM || strcasecmp(extension, ".pbm") == 0) {
        operand->receipt = platen_picture_read(content->data, content->length, error);
    } else {
        return true;
    }
    if (operand->receipt == NULL) {
        error_prefix(error, "%s: ", message_input_name(operand->path));
    }
    return operand->receipt != NULL;
}

static bool print_operand(Printers *printers, Operand *operand, const Operand *other,
                          PlatenError *error)
{
    if (operand->receipt != NULL) {
        return true;
    }
    Buffer *job = &operand->content;
    LentPrinter *printer = printers_lend(printers, NULL, error);
    if (printer != NULL && printers_decode(printers, operand->path, job, NULL, error)) {
        operand->receipt =
            platen_checker_print(printer->checker, other->receipt, job->data, job->length, error);
        if (operand->receipt == NULL) {
            error_prefix(error, "%s: ", message_input_name(operand->path));
        }
    }
    printers_take_back(printers, printer);
    return operand->receipt != NULL;
}

static bool is_same_file(const char *path, const char *other)
{
    struct stat first;
    struct stat second;
    return stat(path, &first) == 0 && stat(other, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool require_usage(const Arguments *arguments, PlatenError *error)
{
    char *const *paths = arguments->operands;
    const char *output = arguments_value(arguments, "output");
    if (strcmp(paths[0], "-") == 0 && strcmp(paths[1], "-") == 0) {
        return error_set(error, PLATEN_ERROR_INVALID, "only one of the two can be standard input");
    }
    if (output != NULL && strcmp(output, "-") == 0) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "the words go to standard output, so -o needs a file");
    }
    if (output != NULL && (is_same_file(output, paths[0]) || is_same_file(output, paths[1]) ||
                           file_is_golden(output))) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "%s: this is an input or a golden; name another file with -o", output);
    }
    return true;
}

static bool write_diff_picture(const PlatenComparison *comparison, const char *path,
                               PlatenError *error)
{
    PendingFile file;
    const bool is_written = pending_file_open(&file, path, error) &&
                            platen_comparison_draw(comparison, sink_to_file(&file), error);
    return pending_file_finish(&file, is_written, error);
}

static int print_changes(const PlatenComparison *comparison, const char *output)
{
    if (platen_comparison_same(comparison)) {
        return EXIT_DONE;
    }
    Buffer words = {0};
    Buffer text = {0};
    platen_comparison_explain(comparison, &words);
    outcome_append_words(&text, &words, "", outcome_style());
    const int status = message_print(&text, stdout) ? EXIT_FINDINGS : EXIT_TROUBLE;
    buffer_free(&words);
    buffer_free(&text);
    PlatenError error;
    return output == NULL || write_diff_picture(comparison, output, &error) ? status
                                                                            : message_error(&error);
}

static int run_diff(const Arguments *arguments)
{
    PlatenError error;
    if (!require_usage(arguments, &error)) {
        return message_usage(arguments->subcommand, "%s", error.message);
    }
    Printers printers;
    Operand old = {.path = arguments->operands[0]};
    Operand new = {.path = arguments->operands[1]};
    const bool is_printed =
        printers_open(&printers, arguments, &error) && read_operand(&printers, &old, &error) &&
        read_operand(&printers, &new, &error) && print_operand(&printers, &old, &new, &error) &&
        print_operand(&printers, &new, &old, &error);
    PlatenComparison *comparison =
        is_printed ? platen_compare(old.receipt, new.receipt, printers.rules, &error) : NULL;
    const int status = comparison != NULL
                           ? print_changes(comparison, arguments_value(arguments, "output"))
                           : message_error(&error);
    platen_comparison_free(comparison);
    platen_receipt_free(old.receipt);
    platen_receipt_free(new.receipt);
    buffer_free(&old.content);
    buffer_free(&new.content);
    printers_close(&printers);
    return status;
}

static const Option options[] = {
    {'o', "output", "FILE", "If they differ, also write a PNG that shows them side by side."},
    {0},
};

static const Example examples[] = {
    {"platen diff before.bin after.bin", "Say what changed on the paper."},
    {"platen diff golden.png job.bin -o diff.png", "Show it too."},
    {0},
};

const Subcommand diff_subcommand = {
    .name = "diff",
    .summary = "Say how two receipts differ",
    .usage = "OLD NEW [OPTION...]",
    .description =
        "Each is a job, a golden, or any PNG or PBM picture with one pixel for each dot. - is "
        "standard input. Prints nothing and exits with 0 if the paper, cuts and drawer pulses are "
        "the same, and otherwise tells the changes and exits with 1.\n\n"
        "Without -p, a job that is compared with a golden is printed with the golden's profile, "
        "settings and typeface. --state is read and never written.",
    .options = options,
    .common = COMMON_ALL | COMMON_FLUSH | COMMON_IGNORE,
    .examples = examples,
    .min_operands = 2,
    .max_operands = 2,
    .run = run_diff,
};
