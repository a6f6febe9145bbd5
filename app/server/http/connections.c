#include "app/server/http/connections.h"

#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include "app/server/common/clock.h"
#include "app/server/common/log.h"
#include "app/server/http/guard.h"
#include "base/buffer.h"
#include "base/numbers.h"
#include "base/os/socket.h"

enum {
    MAX_HEAD_BYTES = 32768,
    SILENCE_SECONDS = 30, /* In the middle of a request or a reply, and between requests. */
    CROWDED_RETRY_MS = 10,
    LEAST_SILENCE_MS = 250, /* Any less, and a request may be on its way. */
    DRAIN_SECONDS = 10,
    DRAIN_BYTES = 65536,
    REPLY_BYTES = 512,
};

typedef struct Connection {
    Connections *connections;
    struct bufferevent *line;
    struct evhttp_connection *http; /* NULL before the first review and after a refusal. */
    struct event *review;           /* Runs once libevent has done what it was doing. */
    struct event *drain;            /* After a refusal. It owns its descriptor. */
    Buffer head;                    /* Of the first request. */
    bool is_judged;
    bool is_busy; /* A handler has its request. */
    uint64_t heard_us;
    TAILQ_ENTRY(Connection) link;
} Connection;

typedef TAILQ_HEAD(ConnectionList, Connection) ConnectionList;

struct Connections {
    ConnectionRules rules;
    struct evconnlistener *listener;
    struct event *retry;
    ConnectionList all; /* The longest silent first. */
    size_t count;
};

static void connection_free(Connection *connection)
{
    TAILQ_REMOVE(&connection->connections->all, connection, link);
    connection->connections->count--;
    if (connection->drain != NULL) {
        const int descriptor = event_get_fd(connection->drain);
        event_free(connection->drain);
        socket_close(descriptor);
    }
    if (connection->line != NULL) {
        bufferevent_decref(connection->line);
    }
    event_free(connection->review);
    buffer_free(&connection->head);
    free(connection);
}

static void note_activity(Connection *connection)
{
    connection->heard_us = clock_now_us();
    TAILQ_REMOVE(&connection->connections->all, connection, link);
    TAILQ_INSERT_TAIL(&connection->connections->all, connection, link);
}

/* Refusing */

static void on_drain(evutil_socket_t descriptor, short what, void *context)
{
    Connection *connection = context;
    uint8_t bytes[DRAIN_BYTES];
    const ssize_t count = (what & EV_READ) != 0 ? socket_read(descriptor, bytes, sizeof bytes) : 0;
    const bool has_ended = count == 0 || (count < 0 && !socket_would_block());
    if (has_ended || clock_now_us() >= connection->heard_us + DRAIN_SECONDS * SECOND_US) {
        connection_free(connection);
    }
}

/* A client that is still sending would get a reset in place of its reply, so what it sends is read
 * and dropped for a while. The message must need no escapes. */
static void reject(Connection *connection, int status, const char *message)
{
    const int descriptor = bufferevent_getfd(connection->line);
    char reply[REPLY_BYTES];
    snprintf(reply, sizeof reply,
             "HTTP/1.1 %d Refused\r\n%sContent-Type: application/json\r\n"
             "Content-Length: %zu\r\nConnection: close\r\n\r\n{\"error\":\"%s\"}\n",
             status, status == HTTP_UNAUTHORISED ? "WWW-Authenticate: Bearer\r\n" : "",
             strlen("{\"error\":\"\"}\n") + strlen(message), message);
    (void)socket_write(descriptor, reply, strlen(reply));
    const int copy = socket_duplicate(descriptor);
    if (copy >= 0) {
        connection->drain = event_new(event_get_base(connection->review), copy,
                                      EV_READ | EV_PERSIST, on_drain, connection);
        if (connection->drain == NULL) {
            socket_close(copy);
        } else {
            event_add(connection->drain, &(struct timeval){.tv_sec = DRAIN_SECONDS});
        }
    }
    evhttp_connection_free(connection->http);
}

/* Only the first request needs this: a connection ends with any that the guard does not allow. */
static void judge_head(Connection *connection)
{
    if (connection->head.failed) {
        reject(connection, HTTP_INTERNAL, "out of memory");
        return;
    }
    const char *head = buffer_text(&connection->head);
    if (strstr(head, "\n\r\n") == NULL && strstr(head, "\n\n") == NULL) {
        if (connection->head.length > MAX_HEAD_BYTES) {
            reject(connection, HTTP_BADREQUEST,
                   "this is no HTTP request, or its headers are too long; raw jobs go to the "
                   "printer's own port");
        }
        return;
    }
    const ConnectionRules *rules = &connection->connections->rules;
    const Refusal *refusal =
        rules->is_unguarded
            ? NULL
            : guard_refusal(guard_judge_head((char *)connection->head.data, rules->token));
    connection->is_judged = true;
    buffer_free(&connection->head);
    if (refusal != NULL) {
        reject(connection, refusal->status, refusal->message);
    }
}

/* Watching a connection */

/* libevent's limits cover neither what arrives while a reply is being streamed nor the size line
 * of a chunk. With the socket shut, it closes the connection as after any other end. */
static void cut_off_flood(const Connection *connection, struct evbuffer *input)
{
    log_line("cut off an HTTP client that sent past the limit of --max-job");
    const int descriptor = bufferevent_getfd(connection->line);
    /* Without a reset, a client that is blocked in sending would never hear of it. */
    socket_set_abrupt(descriptor, true);
    shutdown(descriptor, SHUT_RDWR);
    evbuffer_drain(input, evbuffer_get_length(input));
}

static void on_input(struct evbuffer *input, const struct evbuffer_cb_info *change, void *context)
{
    Connection *connection = context;
    if (change->n_added == 0) {
        return;
    }
    if (change->orig_size > connection->connections->rules.max_body_bytes + MAX_HEAD_BYTES) {
        cut_off_flood(connection, input);
        return;
    }
    note_activity(connection);
    struct evbuffer_ptr start;
    if (!connection->is_judged &&
        evbuffer_ptr_set(input, &start, change->orig_size, EVBUFFER_PTR_SET) == 0) {
        uint8_t *room = buffer_extend(&connection->head, change->n_added);
        if (room != NULL) {
            evbuffer_copyout_from(input, &start, room, change->n_added);
        }
        event_active(connection->review, EV_TIMEOUT, 0);
    }
}

static void on_close(struct evhttp_connection *http, void *context)
{
    (void)http;
    Connection *connection = context;
    evbuffer_remove_cb(bufferevent_get_input(connection->line), on_input, connection);
    bufferevent_decref(connection->line);
    connection->line = NULL;
    connection->http = NULL;
    event_del(connection->review);
    if (connection->drain == NULL) {
        connection_free(connection);
    }
}

/* libevent tells of a new connection only by making it the argument of its line's callbacks. */
static void adopt(Connection *connection)
{
    void *http = NULL;
    bufferevent_getcb(connection->line, NULL, NULL, NULL, &http);
    connection->http = http;
    if (http == NULL) {
        connection_free(connection);
        return;
    }
    evhttp_connection_set_closecb(http, on_close, connection);
    if (evbuffer_add_cb(bufferevent_get_input(connection->line), on_input, connection) == NULL) {
        evhttp_connection_free(http);
    }
}

static void on_review(evutil_socket_t unused, short what, void *context)
{
    (void)unused;
    (void)what;
    Connection *connection = context;
    if (connection->http == NULL) {
        adopt(connection);
    } else if (!connection->is_judged) {
        judge_head(connection);
    }
}

static void on_answered(struct evhttp_request *request, void *context)
{
    (void)request;
    Connection *connection = context;
    connection->is_busy = false;
    note_activity(connection);
}

void connections_note_request(Connections *connections, struct evhttp_request *request)
{
    Connection *connection = TAILQ_LAST(&connections->all, ConnectionList);
    while (connection != NULL && connection->http != evhttp_request_get_connection(request)) {
        connection = TAILQ_PREV(connection, ConnectionList, link);
    }
    if (connection != NULL) {
        connection->is_busy = connection->is_judged = true;
        buffer_free(&connection->head);
        evhttp_request_set_on_complete_cb(request, on_answered, connection);
    }
}

bool connections_are_owed(const Connections *connections)
{
    for (const Connection *connection = TAILQ_FIRST(&connections->all); connection != NULL;
         connection = TAILQ_NEXT(connection, link)) {
        if (connection->line != NULL &&
            evbuffer_get_length(bufferevent_get_output(connection->line)) > 0) {
            return true;
        }
    }
    return false;
}

/* Counting */

static void drop_idlest(Connections *connections)
{
    Connection *connection = TAILQ_FIRST(&connections->all);
    while (connection != NULL && connection->is_busy) {
        connection = TAILQ_NEXT(connection, link);
    }
    if (connection == NULL ||
        connection->heard_us + LEAST_SILENCE_MS * MILLISECOND_US > clock_now_us()) {
        return;
    }
    log_line("cut off the longest silent HTTP connection, to make room for a new one");
    if (connection->http != NULL) {
        evhttp_connection_free(connection->http);
    } else {
        connection_free(connection);
    }
}

static void make_room(evutil_socket_t unused, short what, void *context)
{
    (void)unused;
    (void)what;
    Connections *connections = context;
    if (connections->count >= connections->rules.max_connections) {
        drop_idlest(connections);
    }
    if (connections->count < connections->rules.max_connections) {
        evconnlistener_enable(connections->listener);
    } else {
        timer_start(connections->retry, CROWDED_RETRY_MS * MILLISECOND_US);
    }
}

/* If this gives NULL, libevent makes a line of its own, which goes unwatched. */
static struct bufferevent *on_accept(struct event_base *base, void *context)
{
    Connections *connections = context;
    Connection *connection = malloc(sizeof *connection);
    struct event *review = connection != NULL ? evtimer_new(base, on_review, connection) : NULL;
    struct bufferevent *line =
        review != NULL ? bufferevent_socket_new(base, -1, BEV_OPT_CLOSE_ON_FREE) : NULL;
    if (line == NULL) {
        discard_event(review);
        free(connection);
        return NULL;
    }
    *connection = (Connection){
        .connections = connections, .line = line, .review = review, .heard_us = clock_now_us()};
    bufferevent_incref(line);
    event_active(review, EV_TIMEOUT, 0);
    TAILQ_INSERT_TAIL(&connections->all, connection, link);
    if (++connections->count >= connections->rules.max_connections) {
        evconnlistener_disable(connections->listener); /* Later clients wait in the backlog. */
        timer_start(connections->retry, 0);
    }
    return line;
}

Connections *connections_new(struct evhttp *server, struct evconnlistener *listener,
                             const ConnectionRules *rules)
{
    Connections *connections = malloc(sizeof *connections);
    struct event *retry =
        connections != NULL ? evtimer_new(evconnlistener_get_base(listener), make_room, connections)
                            : NULL;
    if (retry == NULL) {
        free(connections);
        return NULL;
    }
    *connections = (Connections){.rules = *rules, .listener = listener, .retry = retry};
    TAILQ_INIT(&connections->all);
    evhttp_set_max_headers_size(server, MAX_HEAD_BYTES);
    evhttp_set_max_body_size(server, (ev_ssize_t)rules->max_body_bytes);
    evhttp_set_timeout(server, SILENCE_SECONDS);
    evhttp_set_bevcb(server, on_accept, connections);
    return connections;
}

void connections_free(Connections *connections)
{
    if (connections == NULL) {
        return;
    }
    for (Connection *next = TAILQ_FIRST(&connections->all); next != NULL;) {
        Connection *connection = next;
        next = TAILQ_NEXT(connection, link);
        connection_free(connection);
    }
    event_free(connections->retry);
    free(connections);
}
