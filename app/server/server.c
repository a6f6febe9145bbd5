#include "app/server/server.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "app/server/child.h"
#include "app/server/common/clock.h"
#include "app/server/common/log.h"
#include "app/server/common/loop.h"
#include "app/server/http/http.h"
#include "app/server/spooler/pty.h"
#include "app/server/spooler/spooler.h"
#include "app/server/spooler/tcp.h"
#include "base/numbers.h"
#include "emulator/printer.h"

enum {
    WANTED_DESCRIPTORS = 8192,
    OWN_DESCRIPTORS = 24, /* Listeners, pipes, locks and the files being written. */
    MAX_SIGNALS = 4,
};

typedef struct Server {
    ServerOptions options;
    Api api; /* Also holds the loop, the store, the workers and the spooler. */
    StateFolder state;
    Printer *printer;
    Archive *archive;
    TcpPort *tcp;
    SerialPort *pty;
    HttpServer *http;
    struct event *signals[MAX_SIGNALS];
    size_t signal_count;
    Child child;
    struct rlimit descriptors; /* As the server was started with. */
} Server;

static void take_latecomers(void *context)
{
    const Server *server = context;
    tcp_take_waiting(server->tcp);
    if (server->pty != NULL) {
        pty_stop(server->pty);
    }
}

static void stop(Server *server)
{
    if (!server->api.is_stopping) {
        server->api.is_stopping = true;
        tcp_stop(server->tcp);
        take_latecomers(server);
        spooler_stop(server->api.spooler, take_latecomers, server);
    }
}

static void on_signal(evutil_socket_t number, short what, void *context)
{
    (void)what;
    Server *server = context;
    if (number == SIGCHLD) {
        if (child_reap(&server->child)) {
            stop(server);
        }
    } else if (server->child.id != 0) {
        child_forward(&server->child, number);
    } else {
        stop(server);
    }
}

/* Under nohup, a hang-up must stay ignored. */
static bool is_ignored_hang_up(int number)
{
    struct sigaction action;
    return number == SIGHUP && sigaction(number, NULL, &action) == 0 &&
           action.sa_handler == SIG_IGN;
}

static bool catch_signal(Server *server, int number, PlatenError *error)
{
    if (is_ignored_hang_up(number)) {
        return true;
    }
    struct event *event = evsignal_new(server->api.base, number, on_signal, server);
    server->signals[server->signal_count++] = event;
    if (event == NULL || event_add(event, NULL) != 0) {
        return error_out_of_memory(error);
    }
    /* A process inherits what its parent had blocked, and libevent leaves that as it is. */
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, number);
    pthread_sigmask(SIG_UNBLOCK, &only, NULL);
    return true;
}

static bool catch_stop_signals(Server *server, PlatenError *error)
{
    return catch_signal(server, SIGINT, error) && catch_signal(server, SIGTERM, error) &&
           catch_signal(server, SIGHUP, error);
}

static bool open_printer(Server *server, PlatenError *error)
{
    const ServerOptions *options = &server->options;
    server->printer = platen_printer_new(options->profile, error);
    if (server->printer == NULL) {
        return false;
    }
    if (options->state_folder != NULL) {
        if (!state_folder_open(&server->state, options->state_folder, options->profile, FOLDER_KEEP,
                               error)) {
            return false;
        }
        if (!platen_printer_load_memory(server->printer, server->state.memory, error)) {
            return false;
        }
    }
    printer_set_speed(server->printer, options->speed_mm_per_second);
    printer_set_roll(server->printer, options->roll_mm);
    return true;
}

static bool open_spooler(Server *server, PlatenError *error)
{
    const ServerOptions *options = &server->options;
    Api *api = &server->api;
    api->store = options->out_folder != NULL
                     ? folder_store_open(options->out_folder, error)
                     : memory_store_open(options->kept_receipts, options->kept_bytes, error);
    api->writer = api->store != NULL ? worker_new(api->base, error) : NULL;
    const ArchiveOptions archive = {.profile = options->profile,
                                    .store = api->store,
                                    .writer = api->writer,
                                    .state = options->state_folder != NULL ? &server->state : NULL,
                                    .quiet = options->spooler.quiet};
    server->archive = api->writer != NULL ? archive_new(api->base, &archive, error) : NULL;
    if (server->archive != NULL) {
        api->spooler =
            spooler_new(api->base, server->printer, server->archive, &options->spooler, error);
    }
    return api->spooler != NULL;
}

/* How many descriptors the server has, or will have once it has raised its limit. */
static rlim_t usable_descriptors(const struct rlimit *limit)
{
    return limit->rlim_max < WANTED_DESCRIPTORS ? limit->rlim_max : WANTED_DESCRIPTORS;
}

/* The printer's port and the API each have their own share, so neither can starve the other. */
static size_t connection_share(const Server *server, size_t quarters)
{
    const size_t descriptors = (size_t)usable_descriptors(&server->descriptors);
    return max_size((descriptors - min_size(descriptors, OWN_DESCRIPTORS)) * quarters / 4, 2);
}

static bool open_tcp(Server *server, PlatenError *error)
{
    const TcpOptions tcp = {
        .max_connections = connection_share(server, 3),
        .kernel_buffer_bytes =
            server->options.shrinks_kernel_buffer ? (int)server->options.spooler.buffer_bytes : 0,
    };
    server->tcp = tcp_open(server->api.base, server->api.spooler, &server->options.printer_address,
                           &tcp, error);
    return server->tcp != NULL;
}

static bool open_http(Server *server, PlatenError *error)
{
    Api *api = &server->api;
    if (!server->options.has_http) {
        return true;
    }
    api->printer_address = &server->options.printer_address;
    api->needs_token = server->options.token != NULL;
    api->reader = worker_new(api->base, error);
    api->renderer = api->reader != NULL ? worker_new(api->base, error) : NULL;
    if (api->renderer != NULL) {
        server->http = http_open(api, &server->options.http_address, server->options.token,
                                 connection_share(server, 1), error);
    }
    return server->http != NULL;
}

static bool open_pty(Server *server, PlatenError *error)
{
    const ServerOptions *options = &server->options;
    if (options->pty_link == NULL && options->command == NULL) {
        return true;
    }
    server->pty = pty_open(server->api.base, server->api.spooler, options->pty_link,
                           options->xon_xoff, error);
    server->api.serial_path = server->pty != NULL ? pty_path(server->pty) : NULL;
    /* Some sandboxes have no pseudo-terminals, and most commands need none. */
    return server->pty != NULL ||
           (options->pty_link == NULL && error->status != PLATEN_ERROR_MEMORY);
}

static void announce(const Server *server)
{
    const ServerOptions *options = &server->options;
    char address[ADDRESS_TEXT_SIZE];
    address_format(&options->printer_address, address);
    log_line("printer on %s (%s)", address, options->profile->model.name);
    if (server->pty != NULL) {
        log_line("serial port at %s", pty_path(server->pty));
    }
    if (options->out_folder != NULL) {
        log_line("receipts in %s", options->out_folder);
    }
    if (options->has_http) {
        address_format(&options->http_address, address);
        log_line("HTTP on http://%s", address);
    }
}

/* A value of NULL removes what an outer server has set. */
static bool set_variable(const char *name, const char *value)
{
    return (value != NULL ? setenv(name, value, 1) : unsetenv(name)) == 0;
}

static bool set_environment(const Server *server, PlatenError *error)
{
    const ServerOptions *options = &server->options;
    const Address printer = address_for_clients(&options->printer_address);
    char host[ADDRESS_TEXT_SIZE];
    char port[16];
    char url[ADDRESS_TEXT_SIZE + sizeof "http://"];
    address_format_host(&printer, host);
    snprintf(port, sizeof port, "%d", address_port(&printer));
    if (options->has_http) {
        const Address http = address_for_clients(&options->http_address);
        char address[ADDRESS_TEXT_SIZE];
        address_format(&http, address);
        snprintf(url, sizeof url, "http://%s", address);
    }
    return (set_variable("PLATEN_HOST", host) && set_variable("PLATEN_PORT", port) &&
            set_variable("PLATEN_URL", options->has_http ? url : NULL) &&
            set_variable("PLATEN_SERIAL", server->pty != NULL ? pty_path(server->pty) : NULL) &&
            set_variable("PLATEN_TOKEN", options->token)) ||
           error_out_of_memory(error);
}

/* After the serial port is made: POSIX leaves open what grantpt does while SIGCHLD is caught. */
static bool start_command(Server *server, PlatenError *error)
{
    return catch_signal(server, SIGCHLD, error) && set_environment(server, error) &&
           child_start(&server->child, server->options.command, error);
}

static bool start(Server *server, PlatenError *error)
{
    (void)getrlimit(RLIMIT_NOFILE, &server->descriptors); /* Only a bad argument fails it. */
    server->api.base = loop_new(error);
    if (server->api.base == NULL || !catch_stop_signals(server, error) ||
        !open_printer(server, error) || !open_spooler(server, error) || !open_tcp(server, error) ||
        !open_http(server, error) || !open_pty(server, error)) {
        return false;
    }
    if (!server->options.spooler.quiet) {
        announce(server);
    }
    if (server->options.command != NULL && !start_command(server, error)) {
        return false;
    }
    /* Only now, so that the command keeps the limit that it was meant to have. */
    struct rlimit raised = server->descriptors;
    raised.rlim_cur = usable_descriptors(&raised);
    if (raised.rlim_cur > server->descriptors.rlim_cur) {
        (void)setrlimit(RLIMIT_NOFILE, &raised);
    }
    return true;
}

static bool require_all_is_written(const Server *server, PlatenError *error)
{
    const char *fault = server->archive != NULL ? archive_fault(server->archive) : NULL;
    return fault == NULL ||
           error_set(error, PLATEN_ERROR_FILE, "%s; what was waiting to be written is lost", fault);
}

/* Tasks may still finish into the spooler and the API, and clients into their endpoints. */
static void free_server(Server *server)
{
    Api *api = &server->api;
    /* Closing the API turns the loop again. Also after a failed start, neither a signal nor a
     * client must then reach the spooler. */
    api->is_stopping = true;
    if (server->tcp != NULL) {
        tcp_stop(server->tcp);
    }
    worker_free(api->renderer);
    worker_free(api->writer);
    worker_free(api->reader);
    spooler_free(api->spooler);
    pty_close(server->pty);
    archive_free(server->archive);
    http_close(server->http);
    tcp_close(server->tcp);
    if (api->store != NULL) {
        api->store->close(api->store);
    }
    state_folder_close(&server->state);
    platen_printer_free(server->printer);
    for (size_t index = 0; index < server->signal_count; index++) {
        discard_event(server->signals[index]);
    }
    if (api->base != NULL) {
        event_base_free(api->base);
    }
}

bool server_run(const ServerOptions *options, int *command_status, PlatenError *error)
{
    Server server = {
        .options = *options,
        .api = {.profile = options->profile, .max_job_bytes = options->spooler.max_job_bytes}};
    bool done = start(&server, error);
    if (done && event_base_dispatch(server.api.base) != 0) {
        done = error_set(error, PLATEN_ERROR_FILE, "the event loop failed");
    }
    done = done && require_all_is_written(&server, error);
    *command_status = server.child.status;
    free_server(&server);
    return done;
}
