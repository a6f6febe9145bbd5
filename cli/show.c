#include <stdint.h>
#include <string.h>

#include "cli/message.h"
#include "cli/setup.h"
#include "cli/show_draw.h"

enum {
    MAX_COLUMNS = 4096
};

typedef struct Display {
    Setup setup;
    Terminal terminal;
    TerminalPainter *paint;
    bool flush;
    bool names_files;
    PendingFile output;
} Display;

static TerminalPainter *choose_painter(const char *choice)
{
    static const struct {
        const char *name;
        TerminalPainter *paint;
    } painters[] = {
        [GRAPHICS_BLOCKS] = {"blocks", show_blocks},
        [GRAPHICS_SIXEL] = {"sixel", show_sixel},
        [GRAPHICS_KITTY] = {"kitty", show_kitty},
    };
    for (int kind = 0; choice != NULL && kind <= GRAPHICS_KITTY; kind++) {
        if (strcmp(choice, painters[kind].name) == 0) {
            return painters[kind].paint;
        }
    }
    return painters[terminal_ask_graphics()].paint;
}

static bool show_receipt(Display *display, const char *path, const PlatenReceipt *receipt,
                         PlatenError *error)
{
    static const char cuts[][16] = {"", "[cut]\n", "[partial cut]\n"};
    const Sink sink = sink_to_file(&display->output);
    Buffer title = {0};
    if (display->names_files) {
        message_append(&title, "%s:", message_input_name(path));
    }
    bool done = sink_drain(sink, &title, error);
    buffer_free(&title);
    for (size_t index = 0; done && index < receipt->sheet_count; index++) {
        const PlatenSheet *sheet = &receipt->sheets[index];
        const Rect part = {0, sheet->y, receipt->dots.width, sheet->height};
        done = display->paint(&receipt->dots, part, &display->terminal, sink, error) &&
               sink_write(sink, cuts[sheet->cut], strlen(cuts[sheet->cut]), error);
    }
    return done;
}

/* After the picture, which would scroll them away. */
static bool print_diagnostics(const Display *display, const char *path,
                              const PlatenReceipt *receipt, PlatenError *error)
{
    Buffer text = {0};
    message_append_diagnostics(&text, path, &receipt->diagnostics, display->setup.profile,
                               message_wants_colour(stderr));
    const bool done = buffer_check(&text, error) && message_print(&text, stderr);
    buffer_free(&text);
    return done;
}

static PlatenReceipt *print_file(const Display *display, const char *path, PlatenError *error)
{
    Buffer job = {0};
    PlatenReceipt *receipt =
        setup_read_job(&display->setup, path, &job, NULL, error)
            ? setup_print_job(&display->setup, path, &job, display->flush, error)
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
        if (display->paint == NULL) {
            /* Only now: what fed standard input may have been using the terminal. */
            display->paint = choose_painter(arguments_value(arguments, "graphics"));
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
                       .flush = arguments_has(arguments, "flush"),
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
    {'g', "graphics", "KIND", "How to draw. Default: auto, which asks the terminal.",
     "auto|kitty|sixel|blocks"},
    {0, "columns", "N", "The width to fit. Default: the terminal's."},
    {0, "flush", NULL, "Also print text that has no feed after it, which a printer would keep."},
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
    .common = COMMON_ALL,
    .examples = examples,
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .run = run_show,
};
