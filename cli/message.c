#include "cli/message.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/numbers.h"
#include "base/utf8.h"
#include "profiles/profile.h"

enum {
    LINES_PER_DIAGNOSTIC = 2,
    OTHER_LINES = 3, /* The input's form, the count of what is not shown, and an error. */
    SEVERITY_COUNT = PLATEN_SEVERITY_ERROR + 1,
};

static void append_printable(Buffer *text, const char *words)
{
    utf8_append_printable(text, words, strlen(words));
}

PRINTF_LIKE(2, 0) static void append_line(Buffer *text, const char *format, va_list arguments)
{
    Buffer raw = {0};
    buffer_vprintf(&raw, format, arguments);
    append_printable(text, buffer_text(&raw));
    buffer_append_byte(text, '\n');
    text->failed |= raw.failed;
    buffer_free(&raw);
}

void message_append(Buffer *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    append_line(text, format, arguments);
    va_end(arguments);
}

void message_append_error(Buffer *text, const PlatenError *error)
{
    message_append(text, "platen: %s", error->message);
}

bool message_print(const Buffer *text, FILE *stream)
{
    if (text->failed) {
        fputs("platen: out of memory\n", stderr);
        return false;
    }
    fwrite(buffer_text(text), 1, text->length, stream);
    return true;
}

static int print_trouble(Buffer *text)
{
    message_print(text, stderr);
    buffer_free(text);
    return EXIT_TROUBLE;
}

int message_error(const PlatenError *error)
{
    Buffer text = {0};
    message_append_error(&text, error);
    return print_trouble(&text);
}

int message_usage(const Subcommand *subcommand, const char *format, ...)
{
    Buffer text = {0};
    buffer_append_text(&text, "platen: ");
    va_list arguments;
    va_start(arguments, format);
    append_line(&text, format, arguments);
    va_end(arguments);
    buffer_printf(&text, "Try 'platen %s%s--help'.\n", subcommand != NULL ? subcommand->name : "",
                  subcommand != NULL ? " " : "");
    return print_trouble(&text);
}

const char *message_input_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

bool message_wants_colour(FILE *stream)
{
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return (refusal == NULL || *refusal == '\0') &&
           (terminal == NULL || strcmp(terminal, "dumb") != 0) && isatty(fileno(stream)) != 0;
}

static void append_diagnostic(Buffer *text, const char *path, const PlatenDiagnostic *diagnostic,
                              bool colour)
{
    static const char colours[SEVERITY_COUNT][8] = {"\033[1;36m", "\033[1;33m", "\033[1;31m"};
    append_printable(text, message_input_name(path));
    buffer_printf(text, ": byte %zu: %s%s:%s ", diagnostic->offset,
                  colour ? colours[diagnostic->severity] : "", severity_name(diagnostic->severity),
                  colour ? "\033[0m" : "");
    append_printable(text, diagnostic->message);
    if (diagnostic->repeats > 0) {
        buffer_printf(text, " (and %zu more like it)", diagnostic->repeats);
    }
    buffer_printf(text, " [%s]\n", diagnostic->code);
    if (diagnostic->cure != NULL && diagnostic->cure[0] != '\0') {
        message_append(text, "  %s", diagnostic->cure);
    }
}

/* How many of each severity are shown. Errors are served first, so that notes cannot hide one. */
static void share_lines(const DiagnosticList *diagnostics, int max_lines,
                        size_t shares[SEVERITY_COUNT])
{
    for (size_t index = 0; index < diagnostics->count; index++) {
        shares[diagnostics->entries[index].severity]++;
    }
    size_t room = (size_t)(max_lines - OTHER_LINES) / LINES_PER_DIAGNOSTIC;
    for (int severity = PLATEN_SEVERITY_ERROR; severity >= 0; severity--) {
        shares[severity] = min_size(shares[severity], room);
        room -= shares[severity];
    }
}

void message_append_diagnostics(Buffer *text, const char *path, const DiagnosticList *diagnostics,
                                const PlatenProfile *profile, bool colour)
{
    size_t shares[SEVERITY_COUNT] = {0};
    share_lines(diagnostics, profile->limits.message_lines, shares);
    size_t hidden = 0;
    for (size_t index = 0; index < diagnostics->count; index++) {
        const PlatenDiagnostic *diagnostic = &diagnostics->entries[index];
        if (shares[diagnostic->severity] > 0) {
            shares[diagnostic->severity]--;
            append_diagnostic(text, path, diagnostic, colour);
        } else {
            hidden += 1 + diagnostic->repeats;
        }
    }
    if (hidden > 0) {
        message_append(text,
                       "%s: %zu more not shown, past the limit of %d lines; -f json lists them, or "
                       "raise limits.message_lines",
                       message_input_name(path), hidden, profile->limits.message_lines);
    }
}

bool diagnostics_have_findings(const DiagnosticList *diagnostics)
{
    for (size_t index = 0; index < diagnostics->count; index++) {
        if (diagnostics->entries[index].severity != PLATEN_SEVERITY_NOTE) {
            return true;
        }
    }
    return false;
}
