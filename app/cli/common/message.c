#include "app/cli/common/message.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "app/flags.h"
#include "base/numbers.h"
#include "base/utf8.h"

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
    buffer_append_text(text, "platen: ");
    append_with_flags(text, error->message);
    buffer_append_byte(text, '\n');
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
                  colour ? colours[diagnostic->severity] : "",
                  platen_severity_name(diagnostic->severity), colour ? "\033[0m" : "");
    append_printable(text, diagnostic->message);
    if (diagnostic->repeats > 0) {
        buffer_printf(text, " (and %zu more like it)", diagnostic->repeats);
    }
    buffer_printf(text, " [%s]\n", diagnostic->code);
    if (diagnostic->cure != NULL && diagnostic->cure[0] != '\0') {
        buffer_append_text(text, "  ");
        append_with_flags(text, diagnostic->cure);
        buffer_append_byte(text, '\n');
    }
}

/* How many of each severity are shown. Errors are served first, so that notes cannot hide one. */
static void share_lines(const PlatenReceipt *receipt, int max_lines, size_t shares[SEVERITY_COUNT])
{
    const PlatenDiagnostic *diagnostic = NULL;
    for (size_t index = 0; (diagnostic = platen_receipt_diagnostic(receipt, index)) != NULL;
         index++) {
        shares[diagnostic->severity]++;
    }
    size_t room = (size_t)(max_lines - OTHER_LINES) / LINES_PER_DIAGNOSTIC;
    for (int severity = PLATEN_SEVERITY_ERROR; severity >= 0; severity--) {
        shares[severity] = min_size(shares[severity], room);
        room -= shares[severity];
    }
}

void message_append_diagnostics(Buffer *text, const char *path, const PlatenReceipt *receipt,
                                const PlatenProfile *profile, bool colour)
{
    if (platen_receipt_diagnostic(receipt, 0) == NULL) {
        return;
    }
    const int max_lines = platen_profile_number(profile, "limits.message_lines");
    size_t shares[SEVERITY_COUNT] = {0};
    share_lines(receipt, max_lines, shares);
    size_t hidden = 0;
    const PlatenDiagnostic *diagnostic = NULL;
    for (size_t index = 0; (diagnostic = platen_receipt_diagnostic(receipt, index)) != NULL;
         index++) {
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
                       message_input_name(path), hidden, max_lines);
    }
}

bool diagnostics_have_findings(const PlatenReceipt *receipt)
{
    const PlatenDiagnostic *diagnostic = NULL;
    for (size_t index = 0; (diagnostic = platen_receipt_diagnostic(receipt, index)) != NULL;
         index++) {
        if (diagnostic->severity != PLATEN_SEVERITY_NOTE) {
            return true;
        }
    }
    return false;
}
