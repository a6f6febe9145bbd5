#include <ctype.h>
#include <string.h>

#include "packaging/manual/describe.h"

static const char overview[] =
    ".SH NAME\n"
    "platen \\- a software ESC/POS receipt printer\n"
    ".SH SYNOPSIS\n"
    ".B platen\n"
    "COMMAND [ARGUMENT...]\n"
    ".br\n"
    ".B platen\n"
    "\\-\\-help | \\-\\-version\n"
    ".SH DESCRIPTION\n"
    "Platen prints ESC/POS jobs as a thermal receipt printer would, dot for dot, and says why a "
    "receipt came out wrong.\n"
    "A job is raw bytes, or a text form of them such as a hex dump, base64 or a listing.\n"
    ".PP\n"
    "Options may follow file names, and \\- is standard input or output.\n"
    ".SH COMMANDS\n";

static const char environment[] =
    ".SH ENVIRONMENT\n"
    ".TP\n.BR PLATEN_URL \", \" PLATEN_TOKEN\n"
    "The HTTP API of a virtual printer, and its token.\n"
    ".TP\n.BR PLATEN_HOST \", \" PLATEN_PORT \", \" PLATEN_PORT_NAME \", \" "
    "PLATEN_SERIAL \", \" PLATEN_EPOS_URL\n"
    "Set, with those two, for the command that platen serve runs.\n"
    ".TP\n.B PLATEN_CAIRO_MODULE\n"
    "The path of platen\\-cairo.so, which draws PDF, SVG and the paper style.\n"
    ".TP\n.B NO_COLOR\n"
    "Turns colour off.\n";

static const char exit_status[] = ".SH EXIT STATUS\n"
                                  ".TP\n.B 0\nDone.\n"
                                  ".TP\n.B 1\nFindings, or a mismatch.\n"
                                  ".TP\n.B 2\nWrong usage, a bad file or a limit.\n";

/* Options and commands must come out as they are typed. */
static void append_escaped(Buffer *page, const char *text, size_t length)
{
    static const char special[] = "\\-'`\"^~";
    static const char *const escapes[] = {"\\e",   "\\-",   "\\(aq", "\\(ga",
                                          "\\(dq", "\\(ha", "\\(ti"};
    buffer_append_text(page, text[0] == '.' ? "\\&" : "");
    for (size_t at = 0; at < length; at++) {
        const char *found = strchr(special, text[at]);
        if (found != NULL) {
            buffer_append_text(page, escapes[found - special]);
        } else {
            buffer_append_byte(page, (uint8_t)text[at]);
        }
    }
}

static void append_between(Buffer *page, const char *before, const char *text, const char *after)
{
    buffer_append_text(page, before);
    append_escaped(page, text, strlen(text));
    buffer_append_text(page, after);
}

/* As in --help, a line that starts with a space is kept as it is, and the others are filled. */
static void append_prose(Buffer *page, const char *text)
{
    while (*text != '\0') {
        const size_t length = strcspn(text, "\n");
        const bool kept = *text == ' ';
        buffer_append_text(page, kept ? ".nf\n" : "");
        append_escaped(page, text, length);
        text += length + (text[length] == '\n' ? 1 : 0);
        if (length == 0) {
            buffer_append_text(page, ".sp\n");
        } else if (kept) {
            buffer_append_text(page, "\n.fi\n");
        } else {
            buffer_append_text(page, *text != '\0' && *text != '\n' ? "\n.br\n" : "\n");
        }
    }
}

static void append_title(Buffer *page, const char *subcommand_name)
{
    buffer_append_text(page, *subcommand_name != '\0' ? ".TH PLATEN\\-" : ".TH PLATEN");
    for (const char *at = subcommand_name; *at != '\0'; at++) {
        buffer_append_byte(page, (uint8_t)toupper((unsigned char)*at));
    }
    buffer_printf(page, " 1 \"\" \"Platen %s\" \"Platen manual\"\n.nh\n.ad l\n", platen_version());
}

static void append_option(Buffer *page, const Option *option)
{
    buffer_append_text(page, ".TP\n");
    if (option->letter != 0) {
        buffer_printf(page, "\\fB\\-%c\\fR, ", option->letter);
    }
    append_between(page, "\\fB\\-\\-", option->name, "\\fR");
    if (option->value != NULL) {
        append_between(page, " \\fI", option->choices != NULL ? option->choices : option->value,
                       "\\fR");
    }
    buffer_append_byte(page, '\n');
    append_prose(page, option->help);
}

void man_append_subcommand(Buffer *page, const Subcommand *subcommand)
{
    append_title(page, subcommand->name);
    append_between(page, ".SH NAME\nplaten\\-", subcommand->name, " \\- ");
    buffer_append_byte(page, (uint8_t)tolower((unsigned char)subcommand->summary[0]));
    append_between(page, "", subcommand->summary + 1, "\n");
    append_between(page, ".SH SYNOPSIS\n.B platen ", subcommand->name, "\n");
    append_between(page, "", subcommand->usage, "\n.SH DESCRIPTION\n");
    append_prose(page, subcommand->description);
    buffer_append_text(page, ".SH OPTIONS\n");
    for (size_t index = 0; subcommand_option(subcommand, index) != NULL; index++) {
        append_option(page, subcommand_option(subcommand, index));
    }
    if (subcommand->examples != NULL) {
        buffer_append_text(page, ".SH EXAMPLES\n");
        for (const Example *example = subcommand->examples; example->command != NULL; example++) {
            append_between(page, ".TP\n\\fB", example->command, "\\fR\n");
            append_prose(page, example->purpose);
        }
    }
    buffer_append_text(page, ".SH SEE ALSO\n.BR platen (1)\n");
}

void man_append_overview(Buffer *page)
{
    append_title(page, "");
    buffer_append_text(page, overview);
    const Subcommand *subcommand = NULL;
    for (size_t index = 0; (subcommand = subcommand_at(index)) != NULL; index++) {
        append_between(page, ".TP\n.BR platen\\-", subcommand->name, " (1)\n");
        append_between(page, "", subcommand->summary, ".\n");
    }
    buffer_append_text(page, environment);
    buffer_append_text(page, exit_status);
}
