#include <stdint.h>
#include <string.h>

#include "app/cli/common/message.h"
#include "app/cli/common/setup.h"
#include "app/cli/common/terminal.h"
#include "base/os/file.h"
#include "base/sink.h"

typedef struct Display {
    Setup setup;
    PlatenTerminal terminal;
    bool has_graphics;
    bool names_files;
    PendingFile output;
} Display;

static bool show_receipt(Display *display, const char *path, const PlatenReceipt *receipt,
                         PlatenError *error)
{
    const PlatenSink sink = sink_to_file(&display->output);
    Buffer title = {0};
    if (display->names_files) {
        message_append(&title, "%s:", message_input_name(path));
    }
    const bool done = sink_drain(sink, &title, error) &&
                      platen_receipt_show(receipt, &display->terminal, sink, error);
    buffer_free(&title);
    return done;
}

/* After the picture, which would scroll them away. */
static bool print_diagnostics(const Display *display, const char *path,
                              const PlatenReceipt *receipt, PlatenError *error)
{
    Buffer text = {0};
    message_append_diagnostics(&text, path, receipt, display->setup.profile,
                               message_wants_colour(stderr));
    const bool done = buffer_ok(&text, error) && message_print(&text, stderr);
    buffer_free(&text);
    return done;
}

static PlatenReceipt *print_file(const Display *display, const char *path, PlatenError *error)
{
    Buffer job = {0};
    PlatenReceipt *receipt = setup_read_job(&display->setup, path, &job, NULL, error)
                                 ? setup_print_job(&display->setup, path, &job, error)
                                 : NULL;
    buffer_free(&job);
    return receipt;
}

/* A bad job does not stop the others; a failed write does. */
static int show_files(Display *display, const Arguments *arguments)
{
    int status = EXIT_DONE;
    for (size_t index = 0; index < arguments->operand_count; index++) {
        const char *path = arguments->operands[index];
        PlatenError error;
        PlatenReceipt *receipt = print_file(display, path, &error);
        if (receipt == NULL) {
            status = message_error(&error);
            continue;
        }
        if (!display->has_graphics) {
            /* Only now: what fed standard input may have been using the terminal. */
            display->has_graphics = true;
            display->terminal.graphics =
                terminal_choose_graphics(arguments_value(arguments, "graphics"));
        }
        const bool shown = show_receipt(display, path, receipt, &error) &&
                           print_diagnostics(display, path, receipt, &error);
        platen_receipt_free(receipt);
        if (!shown) {
            return message_error(&error);
        }
    }
    return status;
}

static int run_show(const Arguments *arguments)
{
    Display display = {.terminal = terminal_measure(),
                       .names_files = arguments->operand_count > 1,
                       .output = {.descriptor = -1}};
    PlatenError error;
    long columns = display.terminal.columns;
    if (!arguments_number(arguments, "columns", 1, MAX_COLUMNS, &columns, &error)) {
        return message_usage(arguments->subcommand, "%s", error.message);
    }
    display.terminal.columns = (int)columns;
    const int status = setup_load(&display.setup, arguments, &error) &&
                               pending_file_open(&display.output, "-", &error)
                           ? show_files(&display, arguments)
                           : message_error(&error);
    pending_file_free(&display.output);
    setup_free(&display.setup);
    return status;
}

static const Option options[] = {
    {0, "columns", "N", "The width to fit. Default: the terminal's."},
    {0},
};

static const Example examples[] = {
    {"platen show job.bin", "Look at a receipt."},
    {"platen show job.hex -p pos-58 --graphics sixel",
     "On 58 mm paper, without asking the terminal."},
    {0},
};

const Subcommand show_subcommand = {
    .name = "show",
    .summary = "Draw receipts in the terminal",
    .usage = "FILE... [OPTION...]",
    .description =
        "Prints each job and draws its paper in the terminal: dot for dot where that has "
        "the kitty or the sixel protocol, and else in block characters, fitted to the "
        "width. - is standard input.\n\n"
        "Blocks show the layout, but small text needs a very wide window. To read it, "
        "use 'platen render FILE -f txt -o -'.",
    .options = options,
    .common = COMMON_ALL | COMMON_FLUSH | COMMON_GRAPHICS,
    .examples = examples,
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .run = run_show,
};
