#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "app/server/http/events.h"
#include "app/server/http/query.h"
#include "app/server/http/routes.h"

typedef struct Fetch {
    Task task;
    Store *store;
    struct evhttp_request *http;
    bool wants_latest;
    ReceiptId id;
    const PlatenFormat *format; /* NULL for the summary. */
    PlatenOutput options;
    Lookup lookup;
    Buffer content;
    PlatenError error;
} Fetch;

/* The newest that a list would show, or 0. */
static ReceiptId find_latest(Store *store)
{
    const IdSpan span = store->span(store);
    Buffer summary = {0};
    ReceiptId id = span.last;
    while (id >= span.first && store->summary(store, id, &summary, NULL) == LOOKUP_MISSING) {
        id = id_before(&store->gaps, id);
    }
    buffer_free(&summary);
    return id >= span.first ? id : 0;
}

static void fetch_receipt(void *context)
{
    Fetch *fetch = context;
    Store *store = fetch->store;
    if (fetch->wants_latest) {
        fetch->id = find_latest(store);
    }
    if (fetch->format != NULL) {
        fetch->lookup = store->encode(store, fetch->id, fetch->format, &fetch->options,
                                      &fetch->content, &fetch->error);
    } else {
        fetch->lookup = store->summary(store, fetch->id, &fetch->content, &fetch->error);
        buffer_append_byte(&fetch->content, '\n');
    }
}

static void send_receipt(void *context)
{
    Fetch *fetch = context;
    if (fetch->lookup == LOOKUP_FOUND) {
        reply_content(fetch->http, HTTP_OK,
                      fetch->format != NULL ? fetch->format->media_type : JSON_MEDIA_TYPE,
                      &fetch->content);
    } else if (fetch->lookup == LOOKUP_FAILED) {
        reply_failure(fetch->http, &fetch->error);
    } else if (fetch->wants_latest && fetch->id == 0) {
        reply_error(fetch->http, HTTP_NOTFOUND,
                    "there is no receipt; /api/v1/receipts?wait=SECONDS waits for one");
    } else {
        reply_error(fetch->http, HTTP_NOTFOUND, "there is no receipt %" PRIu64 "%s%s", fetch->id,
                    fetch->format != NULL ? "." : "",
                    fetch->format != NULL ? fetch->format->name : "");
    }
    buffer_free(&fetch->content);
    free(fetch);
}

static bool read_fetch(Request *request, Fetch *fetch)
{
    const char *name = request->captures[0];
    const char *extension = request->captures[1];
    fetch->wants_latest = strcmp(name, "latest") == 0;
    if (!fetch->wants_latest && !parse_whole_number(name, &fetch->id)) {
        reply_error(request->http, HTTP_NOTFOUND,
                    "there is no receipt \"%s\"; use a number or \"latest\"", name);
        return false;
    }
    if (*extension == '\0') {
        return true;
    }
    fetch->format = attachment_format_find(extension);
    if (fetch->format != NULL) {
        return true;
    }
    fetch->format = query_output(&request->query, extension, &fetch->options, &fetch->error);
    if (fetch->format == NULL) {
        reply_error(request->http,
                    platen_format_find(extension) != NULL ? HTTP_BADREQUEST : HTTP_NOTFOUND, "%s",
                    fetch->error.message);
    }
    return fetch->format != NULL;
}

void api_get_receipt(Request *request)
{
    Fetch *fetch = malloc(sizeof *fetch);
    if (fetch == NULL) {
        reply_out_of_memory(request->http);
        return;
    }
    *fetch = (Fetch){.task = {fetch_receipt, send_receipt, fetch},
                     .store = request->api->store,
                     .http = request->http};
    if (read_fetch(request, fetch)) {
        worker_submit(fetch->format != NULL ? request->api->renderer : request->api->reader,
                      &fetch->task);
    } else {
        free(fetch);
    }
}

typedef struct Clearing {
    Task task;
    Api *api;
    struct evhttp_request *http;
    bool done;
    PlatenError error;
} Clearing;

static void clear_store(void *context)
{
    Clearing *clearing = context;
    Store *store = clearing->api->store;
    clearing->done = store->clear(store, &clearing->error);
}

static void finish_clearing(void *context)
{
    Clearing *clearing = context;
    events_send_clear(clearing->api);
    if (clearing->done) {
        reply_json(clearing->http, HTTP_OK, json_pack("{s[] sb}", "receipts", "more", false));
    } else {
        reply_failure(clearing->http, &clearing->error);
    }
    free(clearing);
}

void api_clear_receipts(Request *request)
{
    Clearing *clearing = malloc(sizeof *clearing);
    if (clearing == NULL) {
        reply_out_of_memory(request->http);
        return;
    }
    *clearing = (Clearing){.task = {clear_store, finish_clearing, clearing},
                           .api = request->api,
                           .http = request->http};
    worker_submit(request->api->writer, &clearing->task);
}
