#include "app/server/spooler/tcp.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/server/common/clock.h"
#include "app/server/common/log.h"
#include "app/server/spooler/relay.h"

enum {
    CROWDED_RETRY_MS = 100,
    MAX_LATE_CONNECTIONS = 4096,
};

struct TcpPort {
    Spooler *spooler;
    TcpOptions options;
    Forwarder *forwarder; /* May be NULL. */
    struct evconnlistener *listener;
    struct event *retry;
    size_t connection_count;
    size_t late_count; /* Of those taken since the stop. */
    bool is_stopped;
    bool is_shut;
};

typedef struct TcpClient {
    TcpPort *port;
    int descriptor;
} TcpClient;

static void on_closed(void *context)
{
    TcpPort *port = context;
    if (port->connection_count-- == port->options.max_connections && !port->is_stopped) {
        timer_start(port->retry, 0);
    }
}

static void on_ended(void *context, Ending ending, const PlatenError *error, const Buffer *replies)
{
    (void)error;
    (void)replies;
    TcpClient *connection = context;
    TcpPort *port = connection->port;
    if (ending == ENDING_CLOSED) {
        socket_set_abrupt(connection->descriptor, false);
    }
    socket_close(connection->descriptor);
    free(connection);
    on_closed(port);
}

static bool connect_to_spooler(TcpPort *port, int descriptor, const char *name)
{
    TcpClient *connection = malloc(sizeof *connection);
    if (connection != NULL) {
        *connection = (TcpClient){port, descriptor};
        if (spooler_connect(port->spooler, PORT_SOCKET, descriptor, name,
                            (ClientHooks){.ended = on_ended, .context = connection})) {
            return true;
        }
    }
    free(connection);
    return false;
}

static void serve(TcpPort *port, int descriptor, const Address *peer)
{
    char address[ADDRESS_TEXT_SIZE];
    char name[SOURCE_SIZE];
    address_format(peer, address);
    snprintf(name, sizeof name, "tcp %s", address);
    if (port->forwarder != NULL ? forwarder_serve(port->forwarder, descriptor, name)
                                : connect_to_spooler(port, descriptor, name)) {
        port->connection_count++;
    } else {
        log_line("refused %s: out of memory", name);
        socket_close(descriptor);
    }
}

/* Later clients wait in the system's backlog, to leave descriptors for the store and API. */
static void make_room(TcpPort *port)
{
    if (port->connection_count < port->options.max_connections ||
        spooler_drop_idlest(port->spooler)) {
        evconnlistener_enable(port->listener);
    } else {
        evconnlistener_disable(port->listener);
        timer_start(port->retry, CROWDED_RETRY_MS * MILLISECOND_US);
    }
}

static void on_retry(evutil_socket_t unused, short what, void *port)
{
    (void)unused;
    (void)what;
    make_room(port);
}

static void on_accept(struct evconnlistener *listener, evutil_socket_t descriptor,
                      struct sockaddr *name, int length, void *context)
{
    (void)listener;
    TcpPort *port = context;
    Address peer = {.length = (socklen_t)length};
    memcpy(&peer.socket, name, peer.length);
    serve(port, descriptor, &peer);
    if (port->connection_count >= port->options.max_connections) {
        make_room(port);
    }
}

/* Each accepted socket inherits these. */
static void set_socket_options(int descriptor, const void *context)
{
    const TcpOptions *options = context;
    /* A client takes an orderly close to mean that its receipts are safe. So until they are, any
     * close must be a reset, even the one that the system makes when the server is killed. */
    socket_set_abrupt(descriptor, true);
    socket_set_option(descriptor, SOL_SOCKET, SO_KEEPALIVE, 1);
    if (options->kernel_buffer_bytes > 0) {
        socket_set_option(descriptor, SOL_SOCKET, SO_RCVBUF, options->kernel_buffer_bytes);
    }
}

TcpPort *tcp_open(struct event_base *base, Spooler *spooler, Address *address,
                  const TcpOptions *options, PlatenError *error)
{
    TcpPort *port = malloc(sizeof *port);
    struct event *retry = port != NULL ? evtimer_new(base, on_retry, port) : NULL;
    if (retry == NULL) {
        free(port);
        error_out_of_memory(error);
        return NULL;
    }
    const ListenSetup setup = {options->option, set_socket_options, options};
    *port = (TcpPort){.spooler = spooler,
                      .options = *options,
                      .listener = address_listen(base, address, &setup, error),
                      .retry = retry};
    if (port->listener == NULL) {
        tcp_close(port);
        return NULL;
    }
    if (options->real_printer != NULL) {
        const ForwarderOptions relay = {*options->real_printer, options->quiet, on_closed, port};
        port->options.max_connections = options->max_connections / RELAY_DESCRIPTORS + 1;
        port->forwarder = forwarder_new(base, spooler, &relay);
        if (port->forwarder == NULL) {
            tcp_close(port);
            error_out_of_memory(error);
            return NULL;
        }
    }
    evconnlistener_set_cb(port->listener, on_accept, port);
    return port;
}

void tcp_stop(TcpPort *port)
{
    port->is_stopped = true;
    event_del(port->retry);
    evconnlistener_disable(port->listener);
    /* Or the end of a rest after an error would enable it again. */
    evconnlistener_set_cb(port->listener, NULL, NULL);
}

static bool has_waiting(const TcpPort *port)
{
    return !port->is_shut && socket_has_news(evconnlistener_get_fd(port->listener));
}

/* Later clients are refused, rather than left to think they print. */
static void shut(TcpPort *port)
{
    if (has_waiting(port)) {
        log_line("some clients were still waiting to connect, and what they sent is lost");
    }
    shutdown(evconnlistener_get_fd(port->listener), SHUT_RD);
    port->is_shut = true;
}

void tcp_take_waiting(TcpPort *port)
{
    if (port->forwarder != NULL) {
        forwarder_hurry(port->forwarder);
    }
    const int listening = evconnlistener_get_fd(port->listener);
    while (has_waiting(port) && port->late_count < MAX_LATE_CONNECTIONS) {
        if (port->connection_count >= port->options.max_connections) {
            return;
        }
        Address peer = {.length = sizeof peer.socket};
        const int descriptor = accept(listening, (struct sockaddr *)&peer.socket, &peer.length);
        if (descriptor < 0) {
            return;
        }
        port->late_count++;
        evutil_make_socket_nonblocking(descriptor);
        serve(port, descriptor, &peer);
    }
    shut(port);
}

void tcp_close(TcpPort *port)
{
    if (port == NULL) {
        return;
    }
    if (port->listener != NULL) {
        shut(port);
        evconnlistener_free(port->listener);
    }
    forwarder_free(port->forwarder);
    event_free(port->retry);
    free(port);
}
