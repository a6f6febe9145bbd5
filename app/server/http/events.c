#include "app/server/http/events.h"

#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "app/server/common/clock.h"
#include "app/server/common/log.h"
#include "app/server/http/routes.h"
#include "base/json.h"

#define MEDIA_TYPE "text/event-stream"

enum {
    MAX_STREAMS = 256,
    MAX_UNREAD_BYTES = 1 << 20,
    HEARTBEAT_SECONDS = 10, /* Only a write shows that a reader has gone. */
};

struct Events {
    const Api *api;
    struct evhttp_request *streams[MAX_STREAMS]; /* Oldest first. */
    size_t stream_count;
    struct evbuffer *chunk;
    struct event *heartbeat;
    Buffer state; /* The message that was sent last. */
};

/* Returns whether the stream goes on; if not, it is freed. */
static bool send_to(Events *events, struct evhttp_request *stream, const Buffer *message)
{
    struct evhttp_connection *connection = evhttp_request_get_connection(stream);
    if (connection == NULL) {
        evhttp_send_reply_end(stream);
        return false;
    }
    struct evbuffer *unread = bufferevent_get_output(evhttp_connection_get_bufferevent(connection));
    if (evbuffer_get_length(unread) > MAX_UNREAD_BYTES) {
        log_line("dropped a reader of /api/v1/events that fell %d bytes behind", MAX_UNREAD_BYTES);
        evhttp_connection_free(connection);
        return false;
    }
    /* A reader that would miss a message is cut off, so that it reconnects and catches up. */
    if (message->failed || evbuffer_add(events->chunk, message->data, message->length) != 0) {
        log_line("dropped a reader of /api/v1/events: out of memory");
        evhttp_connection_free(connection);
        return false;
    }
    evhttp_send_reply_chunk(stream, events->chunk);
    return true;
}

static void broadcast(Events *events, const Buffer *message)
{
    size_t kept = 0;
    for (size_t index = 0; index < events->stream_count; index++) {
        if (send_to(events, events->streams[index], message)) {
            events->streams[kept++] = events->streams[index];
        }
    }
    events->stream_count = kept;
}

static Buffer make_message(const char *name, json_t *data)
{
    Buffer message = {0};
    buffer_printf(&message, "event: %s\ndata: ", name);
    append_compact_json(&message, data);
    buffer_append_text(&message, "\n\n");
    return message;
}

static void send_message(Events *events, Buffer message)
{
    broadcast(events, &message);
    buffer_free(&message);
}

void events_send_receipt(Events *events, ReceiptId id, const char *summary)
{
    if (events->stream_count > 0) {
        Buffer message = {0};
        buffer_printf(&message, "event: receipt\nid: %" PRIu64 "\ndata: %s\n\n", id, summary);
        send_message(events, message);
    }
}

static void refresh_state(Events *events)
{
    Buffer message = make_message("state", printer_state_json(events->api));
    if (strcmp(buffer_text(&message), buffer_text(&events->state)) != 0) {
        broadcast(events, &message);
    }
    buffer_free(&events->state);
    events->state = message;
}

void events_send_state(Events *events)
{
    if (events->stream_count > 0) {
        refresh_state(events);
    }
}

void events_send_effect(Events *events, const PlatenEvent *event)
{
    if (events->stream_count == 0) {
        return;
    }
    if (event->type == PLATEN_EVENT_PULSE) {
        send_message(events,
                     make_message("pulse", json_pack("{si si si}", "pin", event->pin, "on_ms",
                                                     event->on_ms, "off_ms", event->off_ms)));
    } else if (event->type == PLATEN_EVENT_BEEP) {
        send_message(events, make_message("beep", json_pack("{si}", "count", event->count)));
    }
}

void events_send_clear(Events *events)
{
    send_message(events, make_message("clear", json_object()));
}

static void beat(evutil_socket_t unused, short what, void *context)
{
    (void)unused;
    (void)what;
    Events *events = context;
    Buffer comment = {0};
    buffer_append_text(&comment, ":\n\n");
    send_message(events, comment);
    if (events->stream_count > 0) {
        timer_start(events->heartbeat, HEARTBEAT_SECONDS * SECOND_US);
    }
}

static void start_stream(struct evhttp_request *http)
{
    struct evkeyvalq *asked = evhttp_request_get_input_headers(http);
    const char *wish = evhttp_find_header(asked, "Connection");
    /* To keep an HTTP/1.0 connection alive, libevent would say that the stream's length is 0. */
    if (wish != NULL && strcasecmp(wish, "close") != 0) {
        evhttp_remove_header(asked, "Connection");
    }
    evhttp_add_header(evhttp_request_get_output_headers(http), "Content-Type", MEDIA_TYPE);
    evhttp_send_reply_start(http, HTTP_OK, NULL);
}

void api_stream_events(Request *request)
{
    Events *events = request->api->events;
    if (evhttp_request_get_command(request->http) == EVHTTP_REQ_HEAD) {
        reply_content(request->http, HTTP_OK, MEDIA_TYPE, &(Buffer){0});
        return;
    }
    refresh_state(events);
    if (events->state.failed) {
        reply_out_of_memory(request->http);
        return;
    }
    if (events->stream_count == MAX_STREAMS) {
        evhttp_send_reply_end(events->streams[0]);
        events->stream_count--;
        memmove(events->streams, events->streams + 1,
                events->stream_count * sizeof(struct evhttp_request *));
    }
    start_stream(request->http);
    if (send_to(events, request->http, &events->state)) {
        events->streams[events->stream_count++] = request->http;
    }
    if (!evtimer_pending(events->heartbeat, NULL)) {
        timer_start(events->heartbeat, HEARTBEAT_SECONDS * SECOND_US);
    }
}

Events *events_new(const Api *api)
{
    Events *events = calloc(1, sizeof *events);
    if (events == NULL) {
        return NULL;
    }
    events->api = api;
    events->chunk = evbuffer_new();
    events->heartbeat = evtimer_new(api->base, beat, events);
    if (events->chunk == NULL || events->heartbeat == NULL) {
        events_free(events);
        return NULL;
    }
    return events;
}

void events_free(Events *events)
{
    if (events == NULL) {
        return;
    }
    for (size_t index = 0; index < events->stream_count; index++) {
        evhttp_send_reply_end(events->streams[index]);
    }
    if (events->chunk != NULL) {
        evbuffer_free(events->chunk);
    }
    discard_event(events->heartbeat);
    buffer_free(&events->state);
    free(events);
}
