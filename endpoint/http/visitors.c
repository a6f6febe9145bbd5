#include "endpoint/http/visitors.h"

#include <errno.h>
#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/numbers.h"
#include "endpoint/common/clock.h"
#include "endpoint/common/log.h"
#include "endpoint/http/guard.h"

enum {
    MAX_HEAD_BYTES = 32768,
    SILENCE_SECONDS = 30, /* In the middle of a request or a reply, and between requests. */
    CROWDED_RETRY_MS = 10,
    LEAST_SILENCE_MS = 250, /* Any less, and a request may be on its way. */
    DRAIN_SECONDS = 10,
    DRAIN_BYTES = 65536,
    ERROR_HEAD_BYTES = 256,
    MESSAGE_SIZE = 256,
};

typedef struct Visitor {
    Visitors *visitors;
    struct bufferevent *line;
    struct evhttp_connection *connection; /* NULL before the first review and after a refusal. */
    struct event *review;                 /* Runs once libevent has done what it was doing. */
    struct event *drain;                  /* After a refusal. It owns its descriptor. */
    Buffer head;                          /* Of the first request. */
    bool is_judged;
    bool is_busy; /* A handler has its request. */
    uint64_t heard_us;
    TAILQ_ENTRY(Visitor) link;
} Visitor;

typedef TAILQ_HEAD(VisitorList, Visitor) VisitorList;

struct Visitors {
    VisitorRules rules;
    struct evconnlistener *listener;
    struct event *retry;
    VisitorList all; /* The longest silent first. */
    size_t count;
};

static void visitor_free(Visitor *visitor)
{
    TAILQ_REMOVE(&visitor->visitors->all, visitor, link);
    visitor->visitors->count--;
    if (visitor->drain != NULL) {
        const int descriptor = event_get_fd(visitor->drain);
        event_free(visitor->drain);
        close(descriptor);
    }
    if (visitor->line != NULL) {
        bufferevent_decref(visitor->line);
    }
    event_free(visitor->review);
    buffer_free(&visitor->head);
    free(visitor);
}

static void note_activity(Visitor *visitor)
{
    visitor->heard_us = clock_now_us();
    TAILQ_REMOVE(&visitor->visitors->all, visitor, link);
    TAILQ_INSERT_TAIL(&visitor->visitors->all, visitor, link);
}

/* Refusing */

static void on_drain(evutil_socket_t descriptor, short what, void *context)
{
    Visitor *visitor = context;
    uint8_t bytes[DRAIN_BYTES];
    const ssize_t count = (what & EV_READ) != 0 ? read(descriptor, bytes, sizeof bytes) : 0;
    const bool has_ended = count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR);
    if (has_ended || clock_now_us() >= visitor->heard_us + DRAIN_SECONDS * SECOND_US) {
        visitor_free(visitor);
    }
}

/* A client that is still sending would get a reset in place of its reply, so what it sends is read
 * and dropped for a while. The message must need no escapes. */
static void turn_away(Visitor *visitor, int status, const char *message)
{
    const int descriptor = bufferevent_getfd(visitor->line);
    char reply[ERROR_HEAD_BYTES + MESSAGE_SIZE];
    snprintf(reply, sizeof reply,
             "HTTP/1.1 %d Refused\r\n%sContent-Type: application/json\r\n"
             "Content-Length: %zu\r\nConnection: close\r\n\r\n{\"error\":\"%s\"}\n",
             status, status == HTTP_UNAUTHORISED ? "WWW-Authenticate: Bearer\r\n" : "",
             strlen("{\"error\":\"\"}\n") + strlen(message), message);
    (void)!write(descriptor, reply, strlen(reply));
    const int copy = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    if (copy >= 0) {
        visitor->drain = event_new(event_get_base(visitor->review), copy, EV_READ | EV_PERSIST,
                                   on_drain, visitor);
        if (visitor->drain == NULL) {
            close(copy);
        } else {
            event_add(visitor->drain, &(struct timeval){.tv_sec = DRAIN_SECONDS});
        }
    }
    evhttp_connection_free(visitor->connection);
}

/* The status of the error page that libevent is about to send, or 0. */
static int pending_error(const Visitor *visitor)
{
    char head[ERROR_HEAD_BYTES] = "";
    struct evbuffer_iovec start = {0};
    if (evbuffer_peek(bufferevent_get_output(visitor->line), -1, NULL, &start, 1) > 0) {
        memcpy(head, start.iov_base, min_size(start.iov_len, sizeof head - 1));
    }
    const char *space = strchr(head, ' ');
    const long status = space != NULL ? strtol(space, NULL, 10) : 0;
    return status >= HTTP_BADREQUEST ? (int)status : 0;
}

static void reword_error(Visitor *visitor, int status)
{
    char message[MESSAGE_SIZE];
    if (status == HTTP_ENTITYTOOLARGE) {
        snprintf(message, sizeof message,
                 "the body is past the limit of %zu MB, or its chunks are malformed; raise the "
                 "limit with --max-job",
                 visitor->visitors->rules.max_body_bytes >> 20);
        turn_away(visitor, status, message);
    } else if (status == HTTP_BADREQUEST) {
        snprintf(message, sizeof message,
                 "this is no HTTP request, or its headers are past the fixed limit of %d kB; raw "
                 "jobs go to the printer's own port",
                 MAX_HEAD_BYTES >> 10);
        turn_away(visitor, status, message);
    } else if (status == HTTP_EXPECTATIONFAILED) {
        turn_away(visitor, status, "the Expect header can only be 100-continue");
    } else if (status == HTTP_NOTIMPLEMENTED) {
        turn_away(visitor, status, "this server is no proxy, and takes no CONNECT");
    } else { /* libevent finds no handler any more, and would say 404. */
        turn_away(visitor, HTTP_SERVUNAVAIL, "the server is stopping");
    }
}

/* Only the first request needs this: a connection ends with any that the guard does not allow. */
static void judge_head(Visitor *visitor)
{
    if (visitor->head.failed) {
        turn_away(visitor, HTTP_INTERNAL, "out of memory");
        return;
    }
    const char *head = buffer_text(&visitor->head);
    if (strstr(head, "\n\r\n") == NULL && strstr(head, "\n\n") == NULL) {
        if (visitor->head.length > MAX_HEAD_BYTES) {
            reword_error(visitor, HTTP_BADREQUEST);
        }
        return;
    }
    const Refusal *refusal =
        guard_refusal(guard_judge_head((char *)visitor->head.data, visitor->visitors->rules.token));
    visitor->is_judged = true;
    buffer_free(&visitor->head);
    if (refusal != NULL) {
        turn_away(visitor, refusal->status, refusal->message);
    }
}

/* Watching a connection */

/* libevent's limits cover neither what arrives while a reply is being streamed nor the size line
 * of a chunk. With the socket shut, it closes the connection as after any other end. */
static void cut_off_flood(const Visitor *visitor, struct evbuffer *input)
{
    log_line("cut off an HTTP client that sent past the limit of --max-job");
    const int descriptor = bufferevent_getfd(visitor->line);
    /* Without a reset, a client that is blocked in sending would never hear of it. */
    const struct linger abrupt = {.l_onoff = 1, .l_linger = 0};
    (void)setsockopt(descriptor, SOL_SOCKET, SO_LINGER, &abrupt, sizeof abrupt);
    shutdown(descriptor, SHUT_RDWR);
    evbuffer_drain(input, evbuffer_get_length(input));
}

static void on_input(struct evbuffer *input, const struct evbuffer_cb_info *change, void *context)
{
    Visitor *visitor = context;
    if (change->n_added == 0) {
        return;
    }
    if (change->orig_size > visitor->visitors->rules.max_body_bytes + MAX_HEAD_BYTES) {
        cut_off_flood(visitor, input);
        return;
    }
    note_activity(visitor);
    struct evbuffer_ptr start;
    if (!visitor->is_judged &&
        evbuffer_ptr_set(input, &start, change->orig_size, EVBUFFER_PTR_SET) == 0) {
        uint8_t *room = buffer_extend(&visitor->head, change->n_added);
        if (room != NULL) {
            evbuffer_copyout_from(input, &start, room, change->n_added);
        }
        event_active(visitor->review, EV_TIMEOUT, 0);
    }
}

static void on_output(struct evbuffer *output, const struct evbuffer_cb_info *change, void *context)
{
    (void)output;
    const Visitor *visitor = context;
    if (change->n_added > 0 && !visitor->is_busy) {
        event_active(visitor->review, EV_TIMEOUT, 0);
    }
}

static void on_close(struct evhttp_connection *connection, void *context)
{
    (void)connection;
    Visitor *visitor = context;
    evbuffer_remove_cb(bufferevent_get_input(visitor->line), on_input, visitor);
    evbuffer_remove_cb(bufferevent_get_output(visitor->line), on_output, visitor);
    bufferevent_decref(visitor->line);
    visitor->line = NULL;
    visitor->connection = NULL;
    event_del(visitor->review);
    if (visitor->drain == NULL) {
        visitor_free(visitor);
    }
}

/* libevent tells of a new connection only by making it the argument of its line's callbacks. */
static void adopt(Visitor *visitor)
{
    void *connection = NULL;
    bufferevent_getcb(visitor->line, NULL, NULL, NULL, &connection);
    visitor->connection = connection;
    if (connection == NULL) {
        visitor_free(visitor);
        return;
    }
    evhttp_connection_set_closecb(connection, on_close, visitor);
    if (evbuffer_add_cb(bufferevent_get_input(visitor->line), on_input, visitor) == NULL ||
        evbuffer_add_cb(bufferevent_get_output(visitor->line), on_output, visitor) == NULL) {
        evhttp_connection_free(connection);
    }
}

static void on_review(evutil_socket_t unused, short what, void *context)
{
    (void)unused;
    (void)what;
    Visitor *visitor = context;
    if (visitor->connection == NULL) {
        adopt(visitor);
    } else if (!visitor->is_busy && pending_error(visitor) != 0) {
        reword_error(visitor, pending_error(visitor));
    } else if (!visitor->is_judged) {
        judge_head(visitor);
    }
}

static void on_answered(struct evhttp_request *request, void *context)
{
    (void)request;
    Visitor *visitor = context;
    visitor->is_busy = false;
    note_activity(visitor);
}

void visitors_note_request(Visitors *visitors, struct evhttp_request *request)
{
    Visitor *visitor = TAILQ_LAST(&visitors->all, VisitorList);
    while (visitor != NULL && visitor->connection != evhttp_request_get_connection(request)) {
        visitor = TAILQ_PREV(visitor, VisitorList, link);
    }
    if (visitor != NULL) {
        visitor->is_busy = visitor->is_judged = true;
        buffer_free(&visitor->head);
        evhttp_request_set_on_complete_cb(request, on_answered, visitor);
    }
}

bool visitors_are_owed(const Visitors *visitors)
{
    for (const Visitor *visitor = TAILQ_FIRST(&visitors->all); visitor != NULL;
         visitor = TAILQ_NEXT(visitor, link)) {
        if (visitor->line != NULL &&
            evbuffer_get_length(bufferevent_get_output(visitor->line)) > 0) {
            return true;
        }
    }
    return false;
}

/* Counting */

static void drop_idlest(Visitors *visitors)
{
    Visitor *visitor = TAILQ_FIRST(&visitors->all);
    while (visitor != NULL && visitor->is_busy) {
        visitor = TAILQ_NEXT(visitor, link);
    }
    if (visitor == NULL || visitor->heard_us + LEAST_SILENCE_MS * MILLISECOND_US > clock_now_us()) {
        return;
    }
    log_line("cut off the longest silent HTTP connection, to make room for a new one");
    if (visitor->connection != NULL) {
        evhttp_connection_free(visitor->connection);
    } else {
        visitor_free(visitor);
    }
}

static void make_room(evutil_socket_t unused, short what, void *context)
{
    (void)unused;
    (void)what;
    Visitors *visitors = context;
    if (visitors->count >= visitors->rules.max_connections) {
        drop_idlest(visitors);
    }
    if (visitors->count < visitors->rules.max_connections) {
        evconnlistener_enable(visitors->listener);
    } else {
        timer_start(visitors->retry, CROWDED_RETRY_MS * MILLISECOND_US);
    }
}

/* If this gives NULL, libevent makes a line of its own, which goes unwatched. */
static struct bufferevent *on_accept(struct event_base *base, void *context)
{
    Visitors *visitors = context;
    Visitor *visitor = malloc(sizeof *visitor);
    struct event *review = visitor != NULL ? evtimer_new(base, on_review, visitor) : NULL;
    struct bufferevent *line =
        review != NULL ? bufferevent_socket_new(base, -1, BEV_OPT_CLOSE_ON_FREE) : NULL;
    if (line == NULL) {
        event_discard(review);
        free(visitor);
        return NULL;
    }
    *visitor =
        (Visitor){.visitors = visitors, .line = line, .review = review, .heard_us = clock_now_us()};
    bufferevent_incref(line);
    event_active(review, EV_TIMEOUT, 0);
    TAILQ_INSERT_TAIL(&visitors->all, visitor, link);
    if (++visitors->count >= visitors->rules.max_connections) {
        evconnlistener_disable(visitors->listener); /* Later clients wait in the backlog. */
        timer_start(visitors->retry, 0);
    }
    return line;
}

Visitors *visitors_new(struct evhttp *server, struct evconnlistener *listener,
                       const VisitorRules *rules)
{
    Visitors *visitors = malloc(sizeof *visitors);
    struct event *retry = visitors != NULL
                              ? evtimer_new(evconnlistener_get_base(listener), make_room, visitors)
                              : NULL;
    if (retry == NULL) {
        free(visitors);
        return NULL;
    }
    *visitors = (Visitors){.rules = *rules, .listener = listener, .retry = retry};
    TAILQ_INIT(&visitors->all);
    evhttp_set_max_headers_size(server, MAX_HEAD_BYTES);
    evhttp_set_max_body_size(server, (ev_ssize_t)rules->max_body_bytes);
    evhttp_set_timeout(server, SILENCE_SECONDS);
    evhttp_set_bevcb(server, on_accept, visitors);
    return visitors;
}

void visitors_free(Visitors *visitors)
{
    if (visitors == NULL) {
        return;
    }
    for (Visitor *next = TAILQ_FIRST(&visitors->all); next != NULL;) {
        Visitor *visitor = next;
        next = TAILQ_NEXT(visitor, link);
        visitor_free(visitor);
    }
    event_free(visitors->retry);
    free(visitors);
}
