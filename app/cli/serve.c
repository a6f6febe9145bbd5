#include <string.h>

#include "app/cli/common/message.h"
#include "app/cli/common/setup.h"
#include "app/cli/serve_printers.h"
#include "app/server/common/clock.h"
#include "app/server/common/log.h"
#include "app/server/common/parse.h"
#include "app/server/http/body.h"
#include "app/server/http/guard.h"
#include "app/server/server.h"
#include "base/numbers.h"

enum {
    MAX_MEGABYTES = 2047,
    KEPT_BYTES_EACH = 128 << 10, /* 20 cm of 80 mm paper. */
    LEAST_KEPT_BYTES = 32 << 20,
};

static const Option options[] = {
    {0, "listen", "HOST:PORT",
     "Take jobs here. The default is 127.0.0.1:9100; port 0 is any free one."},
    {0, "printer", "NAME=PROFILE[@HOST:PORT]",
     "Add a printer with its own paper, faults, memory and receipts, on a free port unless it has "
     "an address. Repeatable."},
    {0, "http", "HOST:PORT",
     "Serve the API here, or nowhere with 'off'. The default is 127.0.0.1:9180."},
    {0, "token", "TOKEN",
     "Require this token of HTTP clients, as any address but loopback must. The default is "
     "$PLATEN_TOKEN."},
    {0, "epos", "HOST:PORT",
     "Take ePOS-Print XML from tills in a browser here. Any web page can then print."},
    {0, "epos-origin", "ORIGIN",
     "Let only pages of this origin, such as http://localhost:8069, use --epos. Repeatable."},
    {0, "forward", "HOST:PORT",
     "Relay each connection to this real printer, which alone answers, and keep a copy."},
    {0, "pty", "LINK", "Make a serial port, and this symbolic link to it."},
    {0, "serial", "DEVICE",
     "Take jobs from a serial port that exists, such as /dev/ttyUSB0 or COM3. --baud sets its "
     "speed."},
    {'o', "out", "DIR", "Keep receipts in this folder, as 0001.bin, 0001.png and so on."},
    {0, "keep", "COUNT",
     "Without --out, keep this many receipts in memory, or fewer if they are long. The default is "
     "1000."},
    {0, "idle", "SECONDS", "End a receipt after a pause of this length. The default is 2."},
    {0, "turn", "SECONDS",
     "Let a slow sender keep others waiting this long for one receipt. The default is 10."},
    {0, "max-job", "MB", "Refuse a receipt or a request of more megabytes. The default is 64."},
    {0, "isolate", NULL, "Reset the printer for each connection."},
    {0, "carry-over", NULL, "Keep half a command for the next connection, as hardware does."},
    {0, "roll", "MM", "Load a roll of this length, which runs out. The default is endless."},
    {0, "speed", "MM/S", "Print no faster than this."},
    {0, "baud", "RATE", "Take bytes from each connection no faster than a serial line would."},
    {0, "buffer", "BYTES", "Stop reading while this much waits. The default is 1048576."},
    {0, "xon-xoff", NULL,
     "Send XOFF and XON on the serial port even if the client has not switched them on."},
    {'q', "quiet", NULL, "Log only trouble."},
    {0},
};

static const Example examples[] = {
    {"platen serve --out receipts", "Stand in for a network printer, and keep what it prints."},
    {"platen serve --pty /tmp/printer --baud 9600", "Stand in for a serial printer too."},
    {"platen serve --printer kitchen=default-58@:9101", "Stand in for the kitchen's printer too."},
    {"platen serve --epos 127.0.0.1:8008", "Take jobs from Odoo and other tills in a browser."},
    {"platen serve --out receipts -- npm test", "Run a test suite against a fresh printer."},
    {0},
};

static bool read_seconds(const Arguments *arguments, const char *name, uint64_t *duration_us,
                         PlatenError *error)
{
    const char *text = arguments_value(arguments, name);
    return text == NULL || (parse_seconds(text, duration_us) && *duration_us > 0) ||
           error_set(error, PLATEN_ERROR_INVALID,
                     "--%s takes seconds above 0 and up to a day, such as 2 or 0.5, not '%s'", name,
                     text);
}

static bool read_sharing(const Arguments *arguments, SpoolerOptions *spooler, PlatenError *error)
{
    long buffer_bytes = 1 << 20;
    long job_megabytes = 64;
    *spooler = (SpoolerOptions){.idle_us = 2 * SECOND_US,
                                .turn_us = 10 * SECOND_US,
                                .isolate = arguments_has(arguments, "isolate"),
                                .carry_over = arguments_has(arguments, "carry-over"),
                                .quiet = arguments_has(arguments, "quiet")};
    if (!read_seconds(arguments, "idle", &spooler->idle_us, error) ||
        !read_seconds(arguments, "turn", &spooler->turn_us, error) ||
        !arguments_number(arguments, "buffer", 16, 1L << 30, &buffer_bytes, error) ||
        !arguments_number(arguments, "max-job", 1, MAX_MEGABYTES, &job_megabytes, error)) {
        return false;
    }
    spooler->buffer_bytes = (size_t)buffer_bytes;
    spooler->max_job_bytes = (size_t)job_megabytes << 20;
    return !(spooler->isolate && spooler->carry_over) ||
           error_set(error, PLATEN_ERROR_INVALID,
                     "--isolate drops what --carry-over keeps; choose one");
}

static bool read_sizes(const Arguments *arguments, ServerOptions *server, PlatenError *error)
{
    long speed = 0;
    long roll_mm = 0;
    long baud = 0;
    long kept = 1000;
    if (!arguments_number(arguments, "speed", 1, 100000, &speed, error) ||
        !arguments_number(arguments, "roll", 1, MAX_ROLL_MM, &roll_mm, error) ||
        !arguments_number(arguments, "baud", 50, 100000000, &baud, error) ||
        !arguments_number(arguments, "keep", 1, 1000000, &kept, error)) {
        return false;
    }
    server->stations[0].speed_mm_per_second = (int)speed;
    server->stations[0].roll_mm = (int)roll_mm;
    server->stations[0].baud = (int)baud;
    server->kept_receipts = (size_t)kept;
    server->kept_bytes = min_size((size_t)kept, SIZE_MAX / KEPT_BYTES_EACH) * KEPT_BYTES_EACH;
    server->kept_bytes = max_size(server->kept_bytes, LEAST_KEPT_BYTES);
    return true;
}

static bool read_address(const Arguments *arguments, const char *name, int usual_port,
                         Address *address, PlatenError *error)
{
    const char *text = arguments_value(arguments, name);
    const char *fallback = arguments->operand_count > 0 ? "127.0.0.1:0" : "127.0.0.1";
    if (!address_parse(text != NULL ? text : fallback, usual_port, address, error)) {
        error_prefix(error, "--%s: ", name);
        return false;
    }
    return true;
}

static bool read_http(const Arguments *arguments, ServerOptions *server, PlatenError *error)
{
    const char *address = arguments_value(arguments, "http");
    server->has_http = address == NULL || strcmp(address, "off") != 0;
    server->token = guard_choose_token(arguments_value(arguments, "token"));
    if (!server->has_http) {
        return true;
    }
    if (!read_address(arguments, "http", DEFAULT_HTTP_PORT, &server->http_address, error)) {
        return false;
    }
    if (server->token != NULL) {
        return guard_require_token(server->token, error);
    }
    return address_is_loopback(&server->http_address) ||
           error_set(error, PLATEN_ERROR_INVALID,
                     "--http %s would show receipts to other machines; give a token with --token "
                     "or PLATEN_TOKEN",
                     address);
}

static bool read_forward(const Arguments *arguments, ServerOptions *server, PlatenError *error)
{
    server->forwards = arguments_has(arguments, "forward");
    if (!server->forwards) {
        return true;
    }
    if (!read_address(arguments, "forward", DEFAULT_PRINTER_PORT, &server->real_address, error)) {
        return false;
    }
    const Address ends[] = {address_for_clients(&server->stations[0].address),
                            address_for_clients(&server->real_address)};
    char own[ADDRESS_TEXT_SIZE];
    char real[ADDRESS_TEXT_SIZE];
    address_format(&ends[0], own);
    address_format(&ends[1], real);
    return (address_port(&ends[1]) != 0 && strcmp(own, real) != 0) ||
           error_set(error, PLATEN_ERROR_INVALID,
                     "--forward takes the address of another printer, and %s is %s", real,
                     address_port(&ends[1]) != 0 ? "that of --listen" : "none");
}

/* A browser names an origin with its scheme, and without a path. */
static bool append_origin(Buffer *origins, const char *text, size_t length, PlatenError *error)
{
    length -= text[length - 1] == '/';
    const char *scheme_end = strstr(text, "://");
    const size_t start = scheme_end != NULL ? (size_t)(scheme_end - text) + strlen("://") : length;
    if (start >= length || start + strcspn(text + start, "/*") < length) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "--epos-origin takes an origin such as http://localhost:8069, not '%.*s'",
                         (int)length, text);
    }
    buffer_printf(origins, "%.*s,", (int)length, text);
    return buffer_ok(origins, error);
}

static bool read_epos(const Arguments *arguments, ServerOptions *server, Buffer *origins,
                      PlatenError *error)
{
    const char *address = arguments_value(arguments, "epos");
    server->has_epos = address != NULL && strcmp(address, "off") != 0;
    size_t cursor = 0;
    for (const char *list; (list = arguments_next(arguments, "epos-origin", &cursor)) != NULL;) {
        while (*(list += strspn(list, ", ")) != '\0') {
            const size_t length = strcspn(list, ", ");
            if (!append_origin(origins, list, length, error)) {
                return false;
            }
            list += length;
        }
        server->epos_origins = buffer_text(origins);
    }
    if (!server->has_epos) {
        return server->epos_origins == NULL ||
               error_set(error, PLATEN_ERROR_INVALID, "--epos-origin needs --epos");
    }
    return read_address(arguments, "epos", DEFAULT_EPOS_PORT, &server->epos_address, error);
}

static bool read_options(const Arguments *arguments, ServerOptions *server, PlatenError *error)
{
    if (arguments->before_dashes > 0) {
        return error_set(error, PLATEN_ERROR_INVALID, "put -- before the command '%s'",
                         arguments->operands[0]);
    }
    if (arguments->has_dashes && arguments->operand_count == 0) {
        return error_set(error, PLATEN_ERROR_INVALID, "there is no command after --");
    }
    *server = (ServerOptions){.stations = {{.name = MAIN_PRINTER_NAME}},
                              .station_count = 1,
                              .shrinks_kernel_buffer = arguments_has(arguments, "buffer"),
                              .pty_link = arguments_value(arguments, "pty"),
                              .serial_device = arguments_value(arguments, "serial"),
                              .xon_xoff = arguments_has(arguments, "xon-xoff"),
                              .out_folder = arguments_value(arguments, "out"),
                              .command = arguments->has_dashes ? arguments->operands : NULL};
    if (server->out_folder != NULL && *server->out_folder == '\0') {
        return error_set(error, PLATEN_ERROR_INVALID, "--out takes the name of a folder");
    }
    return read_sharing(arguments, &server->spooler, error) &&
           read_sizes(arguments, server, error) &&
           read_address(arguments, "listen", DEFAULT_PRINTER_PORT, &server->stations[0].address,
                        error) &&
           read_http(arguments, server, error) && read_forward(arguments, server, error);
}

static void warn_of_second_listen(const Arguments *arguments)
{
    size_t cursor = 0;
    (void)arguments_next(arguments, "listen", &cursor);
    if (arguments_next(arguments, "listen", &cursor) != NULL) {
        log_line("only the last --listen counts; add a printer with --printer "
                 "NAME=PROFILE@HOST:PORT");
    }
}

static int run(const Arguments *arguments)
{
    PlatenError error;
    ServerOptions server;
    Buffer origins = {0};
    if (!read_options(arguments, &server, &error) ||
        !read_epos(arguments, &server, &origins, &error)) {
        buffer_free(&origins);
        return message_usage(arguments->subcommand, "%s", error.message);
    }
    warn_of_second_listen(arguments);
    Setup setup;
    PlatenProfile *profiles[MAX_PRINTERS] = {0};
    int status = EXIT_DONE;
    bool done = setup_load(&setup, arguments, &error) &&
                serve_read_printers(arguments, &server, profiles, &error);
    if (done) {
        server.stations[0].profile = setup.profile;
        server.state_folder = setup.state_folder;
        done = server_run(&server, &status, &error);
    }
    for (size_t index = 0; index < MAX_PRINTERS; index++) {
        platen_profile_free(profiles[index]);
    }
    setup_free(&setup);
    buffer_free(&origins);
    if (!done) {
        message_error(&error);
    }
    return done || status != EXIT_DONE ? status : EXIT_TROUBLE;
}

const Subcommand serve_subcommand = {
    .name = "serve",
    .summary = "Stand in for a printer on the network or a serial port",
    .usage = "[OPTION...] [-- COMMAND...]",
    .description =
        "Takes jobs and answers status requests as the printer would. A receipt ends at a cut, "
        "when the connection closes, or after a pause. Tests fetch receipts and cause faults "
        "through the HTTP API, or with platen ctl.\n"
        "\n"
        "With a command, takes free ports, runs the command with PLATEN_HOST, PLATEN_PORT, "
        "PLATEN_URL, PLATEN_SERIAL, PLATEN_EPOS_URL and each printer's PLATEN_PORT_NAME set, "
        "finishes the last receipt, and exits with the command's status.",
    .options = options,
    .common = COMMON_PROFILE | COMMON_STATE,
    .examples = examples,
    .max_operands = SIZE_MAX,
    .run = run,
};
