#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "app/cli/common/message.h"
#include "app/cli/common/progress.h"
#include "app/cli/common/render_plan.h"
#include "app/cli/common/setup.h"
#include "base/numbers.h"
#include "base/os/file.h"
#include "base/os/parallel.h"

enum {
    MAX_JOBS = 256
};

/* What became of one input, kept until those before it have been reported. */
typedef struct RenderOutcome {
    Buffer messages;
    int status;
} RenderOutcome;

typedef struct Batch {
    Setup setup;
    RenderPlan plan;
    PlatenOutput options;
    bool split, strict, colour;
    bool wants_bytes; /* The format is the job itself. */
    size_t threads;
    RenderOutcome *outcomes;
    Progress progress;
    int status;
} Batch;

static bool print_and_write(const Batch *batch, size_t index, Buffer *job, PlatenError *error)
{
    const char *path = batch->plan.inputs[index];
    RenderOutcome *outcome = &batch->outcomes[index];
    PlatenReceipt *receipt = setup_print_job(&batch->setup, path, job, error);
    if (!batch->wants_bytes) {
        buffer_free(job); /* Writing can use its memory. */
    }
    if (receipt == NULL) {
        return false;
    }
    message_append_diagnostics(&outcome->messages, path, receipt, batch->setup.profile,
                               batch->colour);
    if (batch->strict && diagnostics_have_findings(receipt)) {
        outcome->status = EXIT_FINDINGS;
    }
    const bool done = batch->wants_bytes || render_plan_write(&batch->plan, index, NULL, receipt,
                                                              batch->options, batch->split, error);
    platen_receipt_free(receipt);
    return done;
}

static bool render_job(const Batch *batch, size_t index, Buffer *job, PlatenError *error)
{
    if (!batch->wants_bytes) {
        return print_and_write(batch, index, job, error);
    }
    /* Only --strict has a use for the printer here. */
    return (!batch->strict || print_and_write(batch, index, job, error)) &&
           render_plan_write(&batch->plan, index, job, NULL, batch->options, false, error);
}

static void render_input(void *context, size_t index)
{
    const Batch *batch = context;
    RenderOutcome *outcome = &batch->outcomes[index];
    Buffer job = {0};
    PlatenError error;
    if (!setup_read_job(&batch->setup, batch->plan.inputs[index], &job, &outcome->messages,
                        &error) ||
        !render_job(batch, index, &job, &error)) {
        message_append_error(&outcome->messages, &error);
        outcome->status = EXIT_TROUBLE;
    }
    buffer_free(&job);
}

static void print_input_outcome(void *context, size_t index)
{
    Batch *batch = context;
    RenderOutcome *outcome = &batch->outcomes[index];
    if (outcome->messages.length > 0 || outcome->messages.failed) {
        progress_hide(&batch->progress);
        if (!message_print(&outcome->messages, stderr)) {
            outcome->status = EXIT_TROUBLE;
        }
    }
    buffer_free(&outcome->messages);
    batch->status = max_int(batch->status, outcome->status);
    progress_step(&batch->progress);
}

static bool require_fit(const Batch *batch, PlatenError *error)
{
    const PlatenFormat *format = batch->plan.format;
    const char *misfit = NULL;
    if (batch->options.style != PLATEN_STYLE_DOTS && !format->has_styles) {
        misfit = "--style is for png, svg and pdf";
    } else if (batch->options.scale > 1 && !format->has_scale) {
        misfit = "--scale is for png and svg";
    } else if (batch->split && batch->wants_bytes) {
        misfit = "--split is for paper";
    }
    if (misfit != NULL) {
        return error_set(error, PLATEN_ERROR_INVALID, "%s, and the format is %s", misfit,
                         format->name);
    }
    for (size_t index = 0; batch->split && index < batch->plan.count; index++) {
        if (render_plan_is_stream(batch->plan.outputs[index])) {
            return error_set(error, PLATEN_ERROR_INVALID,
                             "--split writes several files, not one stream; name them with "
                             "-o, such as -o receipt.%s",
                             format->name);
        }
    }
    return true;
}

static bool read_options(Batch *batch, const Arguments *arguments, PlatenError *error)
{
    const char *style = arguments_value(arguments, "style");
    long scale = 1;
    long jobs = arguments->operand_count > 1 ? (long)processor_count() : 1;
    if (!arguments_number(arguments, "scale", 1, PLATEN_MAX_SCALE, &scale, error) ||
        !arguments_number(arguments, "jobs", 1, MAX_JOBS, &jobs, error) ||
        !render_plan_make(&batch->plan, arguments->operands, arguments->operand_count,
                          arguments_value(arguments, "output"),
                          arguments_value(arguments, "format"), error)) {
        return false;
    }
    batch->options.style =
        style != NULL && strcmp(style, "paper") == 0 ? PLATEN_STYLE_PAPER : PLATEN_STYLE_DOTS;
    batch->options.scale = (int)scale;
    batch->split = arguments_has(arguments, "split");
    batch->strict = arguments_has(arguments, "strict");
    batch->colour = message_wants_colour(stderr);
    batch->wants_bytes = strcmp(batch->plan.format->name, "bin") == 0;
    /* Each job sees what the one before it stored. */
    batch->threads = arguments_has(arguments, "state") ? 1 : (size_t)jobs;
    return require_fit(batch, error);
}

static bool run_batch(Batch *batch, PlatenError *error)
{
    const RenderPlan *plan = &batch->plan;
    if (plan->folder != NULL && !folder_make(plan->folder, error)) {
        return false;
    }
    batch->outcomes = calloc(plan->count, sizeof *batch->outcomes);
    if (batch->outcomes == NULL) {
        return error_out_of_memory(error);
    }
    batch->progress = progress_start(plan->count);
    parallel_for(plan->count, batch->threads, render_input, print_input_outcome, batch);
    free(batch->outcomes);
    return true;
}

static int run_render(const Arguments *arguments)
{
    Batch batch = {0};
    PlatenError error;
    if (!read_options(&batch, arguments, &error)) {
        batch.status = message_usage(arguments->subcommand, "%s", error.message);
    } else if (!setup_load(&batch.setup, arguments, &error) || !run_batch(&batch, &error)) {
        batch.status = message_error(&error);
    }
    setup_free(&batch.setup);
    render_plan_free(&batch.plan);
    return batch.status;
}

static const Option options[] = {
    {'o', "output", "FILE",
     "Where to write; - is standard output. With several inputs, a folder. Default: beside the "
     "input, with the format's extension."},
    {'f', "format", "FORMAT", "Default: from the extension of -o, else png.",
     "png|pbm|txt|json|bin|pdf|svg"},
    {0, "split", NULL, "Write one file for each sheet: r-1.png, r-2.png and so on for r.png."},
    {0, "style", "STYLE",
     "Bare dots, or a sheet of paper with margins and cut edges. For png, svg and pdf.",
     "dots|paper"},
    {0, "scale", "N", "Pixels for each dot, from 1 to 8. For png and svg."},
    {0, "strict", NULL, "Exit with 1 if the job has a warning or an error."},
    {'j', "jobs", "N", "Render this many inputs at once. Default: one for each processor."},
    {0},
};

static const Example examples[] = {
    {"platen render job.bin", "Write job.png."},
    {"platen render job.bin -f txt -o -", "Read the receipt as text."},
    {"platen render job.hex -p tm-t88v -o receipt.pdf", "A hex dump, on another model, to PDF."},
    {"platen render jobs/*.bin -o pictures --strict",
     "Render a batch, and fail if any job has a mistake."},
    {0},
};

const Subcommand render_subcommand = {
    .name = "render",
    .summary = "Turn print jobs into pictures, text, JSON or PDF",
    .usage = "FILE... [OPTION...]",
    .description =
        "Prints each job on a fresh printer and writes the paper. A job is raw ESC/POS bytes, or a "
        "text form of them such as a hex dump, base64 or a listing. - is standard input.\n\n"
        "Mistakes in a job are reported on standard error, and the rest of it still prints. Files "
        "are written whole or not at all, and never over an input or a golden.",
    .options = options,
    .common = COMMON_ALL | COMMON_FINDINGS | COMMON_FLUSH,
    .examples = examples,
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .run = run_render,
};
