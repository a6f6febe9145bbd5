#include "app/server/server.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "app/server/common/clock.h"
#include "app/server/common/log.h"
#include "app/server/common/loop.h"
#include "app/server/http/epos.h"
#include "app/server/http/http.h"
#include "app/server/station.h"
#include "base/numbers.h"
#include "base/os/child.h"
#include "base/os/process.h"

enum {
    WANTED_DESCRIPTORS = 8192,
    MAX_EPOS_CONNECTIONS = 256,
    OWN_DESCRIPTORS = 24,     /* Listeners, pipes, locks and the files being written. */
    STATION_DESCRIPTORS = 16, /* The same for each further printer. */
    MAX_SIGNALS = 4,
};

typedef struct Server {
    ServerOptions options;
    Shop shop; /* Also holds the loop. */
    Station stations[MAX_PRINTERS];
    HttpServer *http;
    EposServer *epos;
    struct event *signals[MAX_SIGNALS];
    size_t signal_count;
    Child child;
} Server;

static void stop(Server *server)
{
    if (!server->shop.is_stopping) {
        server->shop.is_stopping = true;
        for (size_t index = 0; index < server->shop.printer_count; index++) {
            station_stop(&server->stations[index]);
        }
    }
}

static void on_signal(evutil_socket_t number, short what, void *context)
{
    (void)what;
    Server *server = context;
    if (number == child_signal) {
        if (child_reap(&server->child)) {
            stop(server);
        }
    } else if (server->child.id != 0) {
        child_forward(&server->child, number);
    } else {
        stop(server);
    }
}

static bool catch_signal(Server *server, int number, PlatenError *error)
{
    if (process_ignores_hang_up(number)) {
        return true;
    }
    struct event *event = evsignal_new(server->shop.base, number, on_signal, server);
    server->signals[server->signal_count++] = event;
    if (event == NULL || event_add(event, NULL) != 0) {
        return error_out_of_memory(error);
    }
    process_unblock_signal(number);
    return true;
}

static bool catch_stop_signals(Server *server, PlatenError *error)
{
    bool done = true;
    for (const int *number = stop_signals; done && *number != 0; number++) {
        done = catch_signal(server, *number, error);
    }
    return done;
}

/* Each printer's port and the API have their own share, so none can starve another. */
static size_t connection_share(const Server *server, size_t quarters, size_t sharers)
{
    const size_t descriptors = process_descriptor_limit(WANTED_DESCRIPTORS);
    const size_t own = OWN_DESCRIPTORS + STATION_DESCRIPTORS * (server->options.station_count - 1);
    return max_size((descriptors - min_size(descriptors, own)) * quarters / 4 / sharers, 2);
}

static bool open_stations(Server *server, PlatenError *error)
{
    const size_t count = server->options.station_count;
    bool done = true;
    for (size_t index = 0; done && index < count; index++) {
        done = station_open(&server->stations[index], &server->shop, &server->options,
                            connection_share(server, 3, count), error);
    }
    return done;
}

static bool open_http(Server *server, PlatenError *error)
{
    if (!server->options.has_http) {
        return true;
    }
    server->http = http_open(&server->shop, &server->options.http_address,
                             connection_share(server, 1, 1 + server->options.has_epos), error);
    return server->http != NULL;
}

static bool open_epos(Server *server, PlatenError *error)
{
    ServerOptions *options = &server->options;
    if (!options->has_epos) {
        return true;
    }
    const EposOptions epos = {options->epos_origins,
                              min_size(connection_share(server, 1, 2), MAX_EPOS_CONNECTIONS),
                              options->spooler.quiet};
    server->shop.epos_address = &options->epos_address;
    server->epos = epos_server_open(&server->shop, &options->epos_address, &epos, error);
    return server->epos != NULL;
}

static void announce(const Server *server)
{
    for (size_t index = 0; index < server->shop.printer_count; index++) {
        station_announce(&server->stations[index]);
    }
    char address[ADDRESS_TEXT_SIZE];
    if (server->options.has_epos) {
        address_format(&server->options.epos_address, address);
        log_line("ePOS on http://%s", address);
    }
    if (server->options.has_http) {
        address_format(&server->options.http_address, address);
        log_line("HTTP on http://%s", address);
    }
}

static bool set_port(const char *name, const Address *address)
{
    char port[16];
    snprintf(port, sizeof port, "%d", address_port(address));
    return process_set_variable(name, port);
}

static bool set_named_port(const StationOptions *station)
{
    char name[sizeof "PLATEN_PORT_" + PRINTER_NAME_SIZE];
    snprintf(name, sizeof name, "PLATEN_PORT_%s", station->name);
    for (char *letter = name; *letter != '\0'; letter++) {
        *letter = (char)(*letter == '-' ? '_' : toupper((unsigned char)*letter));
    }
    return set_port(name, &station->address);
}

/* `address` may be NULL. */
static bool set_url(const char *name, const Address *address)
{
    if (address == NULL) {
        return process_set_variable(name, NULL);
    }
    const Address local = address_for_clients(address);
    char authority[ADDRESS_TEXT_SIZE];
    char url[ADDRESS_TEXT_SIZE + sizeof "http://"];
    address_format(&local, authority);
    snprintf(url, sizeof url, "http://%s", authority);
    return process_set_variable(name, url);
}

static bool set_environment(const Server *server, PlatenError *error)
{
    const ServerOptions *options = &server->options;
    const Api *first = server->shop.printers[0];
    const Address printer = address_for_clients(first->printer_address);
    char host[ADDRESS_TEXT_SIZE];
    address_format_host(&printer, host);
    bool done = process_set_variable("PLATEN_HOST", host) && set_port("PLATEN_PORT", &printer) &&
                set_url("PLATEN_EPOS_URL", server->shop.epos_address) &&
                set_url("PLATEN_URL", options->has_http ? &options->http_address : NULL) &&
                process_set_variable("PLATEN_SERIAL", first->serial_path) &&
                process_set_variable("PLATEN_TOKEN", options->token);
    for (size_t index = 0; done && index < server->shop.printer_count; index++) {
        done = set_named_port(&server->stations[index].options);
    }
    return done || error_out_of_memory(error);
}

/* After the serial port is made: POSIX leaves open what grantpt does while SIGCHLD is caught. */
static bool start_command(Server *server, PlatenError *error)
{
    return catch_signal(server, child_signal, error) && set_environment(server, error) &&
           child_start(&server->child, server->options.command, error);
}

static bool start(Server *server, PlatenError *error)
{
    server->shop.base = loop_new(error);
    if (server->shop.base == NULL || !catch_stop_signals(server, error) ||
        !open_stations(server, error) || !open_http(server, error) || !open_epos(server, error)) {
        return false;
    }
    if (!server->options.spooler.quiet) {
        announce(server);
    }
    if (server->options.command != NULL && !start_command(server, error)) {
        return false;
    }
    /* Only now, so that the command keeps the limit that it was meant to have. */
    process_raise_descriptor_limit(WANTED_DESCRIPTORS);
    return true;
}

static bool require_all_is_written(const Server *server, PlatenError *error)
{
    const char *fault = NULL;
    for (size_t index = 0; fault == NULL && index < server->shop.printer_count; index++) {
        fault = archive_fault(server->stations[index].archive);
    }
    return fault == NULL ||
           error_set(error, PLATEN_ERROR_FILE, "%s; what was waiting to be written is lost", fault);
}

static void free_server(Server *server)
{
    Shop *shop = &server->shop;
    /* Closing the API turns the loop again. Also after a failed start, neither a signal nor a
     * client must then reach a spooler. */
    shop->is_stopping = true;
    for (size_t index = 0; index < shop->printer_count; index++) {
        station_finish(&server->stations[index]);
    }
    http_close(server->http);
    epos_server_close(server->epos);
    for (size_t index = 0; index < shop->printer_count; index++) {
        station_close(&server->stations[index]);
    }
    for (size_t index = 0; index < server->signal_count; index++) {
        discard_event(server->signals[index]);
    }
    if (shop->base != NULL) {
        event_base_free(shop->base);
    }
}

bool server_run(const ServerOptions *options, int *command_status, PlatenError *error)
{
    Server server = {.options = *options,
                     .shop = {.token = options->token,
                              .real_address = options->forwards ? &options->real_address : NULL,
                              .max_job_bytes = options->spooler.max_job_bytes}};
    bool done = start(&server, error);
    if (done && event_base_dispatch(server.shop.base) != 0) {
        done = error_set(error, PLATEN_ERROR_FILE, "the event loop failed");
    }
    done = done && require_all_is_written(&server, error);
    *command_status = server.child.status;
    free_server(&server);
    return done;
}
