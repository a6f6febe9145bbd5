#include "app/server/http/events.h"

#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "app/server/common/clock.h"
#include "app/server/common/log.h"
#include "app/server/http/query.h"
#include "app/server/http/routes.h"
#include "base/json.h"

#define MEDIA_TYPE "text/event-stream"

enum {
    MAX_STREAMS = 256,
    MAX_UNREAD_BYTES = 1 << 20,
    HEARTBEAT_SECONDS = 10, /* Only a write shows that a reader has gone. */
    WATCH_MS = 200,         /* So often is it told how much waits for a printer. */
};

typedef struct EventReader {
    struct evhttp_request *http;
    const Api *api; /* NULL if it follows all printers. */
} EventReader;

struct Events {
    const Shop *shop;
    EventReader streams[MAX_STREAMS]; /* Oldest first. */
    size_t stream_count;
    struct evbuffer *chunk;
    struct event *heartbeat;
    struct event *watch;
    Buffer states[MAX_PRINTERS]; /* As they were sent last. */
};

/* One event of one printer. */
typedef struct Notice {
    const Api *api;
    const char *name;   /* NULL for a heartbeat, which is for all. */
    ReceiptId id;       /* Or 0. */
    const Buffer *data; /* A JSON object on one line. */
} Notice;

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

/* A reader of all printers is told which one it was, and no id, as each counts for itself. */
static bool tell(Events *events, EventReader reader, const Notice *notice)
{
    Buffer message = {0};
    if (notice->name == NULL) {
        buffer_append_text(&message, ":\n\n");
    } else if (notice->data->failed) {
        message.failed = true;
    } else if (reader.api == NULL) {
        const char *members = buffer_text(notice->data) + 1;
        buffer_printf(&message, "event: %s\ndata: {\"printer\":\"%s\"%s%s\n\n", notice->name,
                      notice->api->name, *members == '}' ? "" : ",", members);
    } else {
        buffer_printf(&message, "event: %s\n", notice->name);
        if (notice->id != 0) {
            buffer_printf(&message, "id: %" PRIu64 "\n", notice->id);
        }
        buffer_printf(&message, "data: %s\n\n", buffer_text(notice->data));
    }
    const bool goes_on = send_to(events, reader.http, &message);
    buffer_free(&message);
    return goes_on;
}

static bool follows(EventReader reader, const Api *api)
{
    return reader.api == NULL || api == NULL || reader.api == api;
}

static void broadcast(Events *events, const Notice *notice)
{
    size_t kept = 0;
    for (size_t index = 0; index < events->stream_count; index++) {
        const EventReader reader = events->streams[index];
        if (!follows(reader, notice->api) || tell(events, reader, notice)) {
            events->streams[kept++] = reader;
        }
    }
    events->stream_count = kept;
}

static bool has_readers(const Api *api)
{
    return api->shop->events->stream_count > 0;
}

/* Releases the value. */
static void send_json(const Api *api, const char *name, json_t *value)
{
    Buffer data = {0};
    append_compact_json(&data, value);
    broadcast(api->shop->events, &(Notice){api, name, 0, &data});
    buffer_free(&data);
}

void events_send_receipt(const Api *api, ReceiptId id, const char *summary)
{
    if (has_readers(api)) {
        Buffer data = {0};
        buffer_append_text(&data, summary);
        broadcast(api->shop->events, &(Notice){api, "receipt", id, &data});
        buffer_free(&data);
    }
}

static void refresh_state(Events *events, size_t index)
{
    const Api *api = events->shop->printers[index];
    Buffer state = {0};
    append_compact_json(&state, printer_state_json(api));
    if (strcmp(buffer_text(&state), buffer_text(&events->states[index])) != 0) {
        broadcast(events, &(Notice){api, "state", 0, &state});
    }
    buffer_free(&events->states[index]);
    events->states[index] = state;
    /* Bytes come too often to tell of each. */
    const bool may_change = !printer_status(spooler_printer(api->spooler)).online ||
                            spooler_waiting_bytes(api->spooler) > 0;
    if (may_change && !evtimer_pending(events->watch, NULL)) {
        timer_start(events->watch, WATCH_MS * MILLISECOND_US);
    }
}

static void on_watch(evutil_socket_t unused, short what, void *context)
{
    (void)unused;
    (void)what;
    Events *events = context;
    for (size_t index = 0; events->stream_count > 0 && index < events->shop->printer_count;
         index++) {
        refresh_state(events, index);
    }
}

void events_send_state(const Api *api)
{
    for (size_t index = 0; has_readers(api) && index < api->shop->printer_count; index++) {
        if (api->shop->printers[index] == api) {
            refresh_state(api->shop->events, index);
        }
    }
}

void events_send_effect(const Api *api, const PlatenEvent *event)
{
    if (!has_readers(api)) {
        return;
    }
    if (event->type == PLATEN_EVENT_PULSE) {
        send_json(api, "pulse",
                  json_pack("{si si si}", "pin", event->pin, "on_ms", event->on_ms, "off_ms",
                            event->off_ms));
    } else if (event->type == PLATEN_EVENT_BEEP) {
        send_json(api, "beep", json_pack("{si}", "count", event->count));
    }
}

void events_send_clear(const Api *api)
{
    send_json(api, "clear", json_object());
}

static void beat(evutil_socket_t unused, short what, void *context)
{
    (void)unused;
    (void)what;
    Events *events = context;
    broadcast(events, &(Notice){0});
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
    struct evkeyvalq *headers = evhttp_request_get_output_headers(http);
    evhttp_add_header(headers, "Content-Type", MEDIA_TYPE);
    evhttp_add_header(headers, "X-Accel-Buffering", "no"); /* Or nginx holds events back. */
    evhttp_send_reply_start(http, HTTP_OK, NULL);
}

/* Returns whether the stream goes on. */
static bool tell_states(Events *events, EventReader reader)
{
    bool goes_on = true;
    for (size_t index = 0; goes_on && index < events->shop->printer_count; index++) {
        const Api *api = events->shop->printers[index];
        goes_on = !follows(reader, api) ||
                  tell(events, reader, &(Notice){api, "state", 0, &events->states[index]});
    }
    return goes_on;
}

void api_stream_events(Request *request)
{
    Events *events = request->api->shop->events;
    bool follows_all = false;
    PlatenError error;
    if (!query_choice(&request->query, "printers", "one", "all", &follows_all, &error)) {
        reply_failure(request->http, &error);
        return;
    }
    if (evhttp_request_get_command(request->http) == EVHTTP_REQ_HEAD) {
        reply_content(request->http, HTTP_OK, MEDIA_TYPE, &(Buffer){0});
        return;
    }
    for (size_t index = 0; index < events->shop->printer_count; index++) {
        refresh_state(events, index);
        if (events->states[index].failed) {
            reply_out_of_memory(request->http);
            return;
        }
    }
    if (events->stream_count == MAX_STREAMS) {
        evhttp_send_reply_end(events->streams[0].http);
        events->stream_count--;
        memmove(events->streams, events->streams + 1, events->stream_count * sizeof(EventReader));
    }
    const EventReader reader = {request->http, follows_all ? NULL : request->api};
    start_stream(request->http);
    if (tell_states(events, reader)) {
        events->streams[events->stream_count++] = reader;
    }
    if (!evtimer_pending(events->heartbeat, NULL)) {
        timer_start(events->heartbeat, HEARTBEAT_SECONDS * SECOND_US);
    }
}

Events *events_new(const Shop *shop)
{
    Events *events = calloc(1, sizeof *events);
    if (events == NULL) {
        return NULL;
    }
    events->shop = shop;
    events->chunk = evbuffer_new();
    events->heartbeat = evtimer_new(shop->base, beat, events);
    events->watch = evtimer_new(shop->base, on_watch, events);
    if (events->chunk == NULL || events->heartbeat == NULL || events->watch == NULL) {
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
        evhttp_send_reply_end(events->streams[index].http);
    }
    if (events->chunk != NULL) {
        evbuffer_free(events->chunk);
    }
    discard_event(events->heartbeat);
    discard_event(events->watch);
    for (size_t index = 0; index < MAX_PRINTERS; index++) {
        buffer_free(&events->states[index]);
    }
    free(events);
}
