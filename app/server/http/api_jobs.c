/* Whole jobs in a request's body, in any of the forms that `platen render` reads. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/server/common/clock.h"
#include "app/server/http/body.h"
#include "app/server/http/query.h"
#include "app/server/http/routes.h"
#include "base/json.h"
#include "platen.h"

enum {
    DEFAULT_WAIT_SECONDS = 10,
    MAX_LISTED_MEGABYTES = 8, /* A listing can be a hundred times as long as its job. */
};

/* How a request's body is written down. It outlives the request. */
typedef struct BodyForm {
    const PlatenInputForm *form;
    char stream[64]; /* Of a capture; empty for the only printer's. */
} BodyForm;

static bool read_job(Request *request, Buffer *job, BodyForm *input, PlatenError *error)
{
    const char *name = evhttp_find_header(&request->query, "input");
    const char *stream = evhttp_find_header(&request->query, "stream");
    snprintf(input->stream, sizeof input->stream, "%s", stream != NULL ? stream : "");
    request_take_body(request, job);
    const char *type =
        evhttp_find_header(evhttp_request_get_input_headers(request->http), "Content-Type");
    return buffer_ok(job, error) && body_unwrap_upload(job, type, error) &&
           (name == NULL || platen_input_form_find(name, &input->form, error));
}

/* `recognised` may be NULL. */
static bool decode_job(Buffer *job, const BodyForm *input, const PlatenProfile *profile,
                       const char **recognised, PlatenError *error)
{
    const char *words = "ePOS-Print XML";
    const bool done = platen_input_is_epos(job, input->form)
                          ? platen_epos_translate(job, profile, NULL, error)
                          : platen_input_decode_stream(
                                job, input->form, input->stream[0] != '\0' ? input->stream : NULL,
                                &words, NULL, error);
    if (recognised != NULL) {
        *recognised = words;
    }
    return done;
}

/* Rendering */

typedef struct Rendering {
    Task task;
    struct evhttp_request *http;
    Buffer job;
    BodyForm input;
    PlatenProfile *own_profile;
    PlatenMemory memory;
    const PlatenProfile *profile;
    bool flush;
    const PlatenFormat *format; /* Also gives the media type of an inspection or a listing. */
    PlatenOutput options;
    bool done;
    Buffer content;
    PlatenError error;
} Rendering;

static void render(void *context)
{
    Rendering *rendering = context;
    Buffer *job = &rendering->job;
    const unsigned flags =
        (rendering->flush ? PLATEN_RENDER_FLUSH : 0) |
        (strcmp(rendering->format->name, "bin") == 0 ? PLATEN_RENDER_KEEP_BYTES : 0);
    PlatenReceipt *receipt =
        decode_job(job, &rendering->input, rendering->profile, NULL, &rendering->error)
            ? platen_render_with_memory(rendering->profile, &rendering->memory, job->data,
                                        job->length, flags, &rendering->error)
            : NULL;
    rendering->done =
        receipt != NULL && store_encode_receipt(receipt, rendering->format, &rendering->options,
                                                &rendering->content, &rendering->error);
    platen_receipt_free(receipt);
}

static void inspect(void *context)
{
    Rendering *rendering = context;
    const char *form = NULL;
    if (decode_job(&rendering->job, &rendering->input, rendering->profile, &form,
                   &rendering->error)) {
        rendering->done =
            platen_inspect(rendering->profile, &rendering->memory, rendering->job.data,
                           rendering->job.length, form, &rendering->content, &rendering->error);
    }
}

static bool require_listable(const Buffer *job, PlatenError *error)
{
    return job->length <= (size_t)MAX_LISTED_MEGABYTES << 20 ||
           error_set(error, PLATEN_ERROR_LIMIT,
                     "the job is over the limit of %d MB for a listing; platen trace has none",
                     MAX_LISTED_MEGABYTES);
}

static void make_listing(void *context)
{
    Rendering *rendering = context;
    if (decode_job(&rendering->job, &rendering->input, rendering->profile, NULL,
                   &rendering->error) &&
        require_listable(&rendering->job, &rendering->error)) {
        rendering->done = platen_trace_write(
            rendering->profile, &rendering->memory, rendering->job.data, rendering->job.length,
            PLATEN_TRACE_LISTING, platen_buffer_sink(&rendering->content), &rendering->error);
    }
}

static void finish_rendering(void *context)
{
    Rendering *rendering = context;
    if (rendering->done) {
        reply_content(rendering->http, HTTP_OK, rendering->format->media_type, &rendering->content);
    } else {
        reply_failure(rendering->http, &rendering->error);
    }
    buffer_free(&rendering->content);
    buffer_free(&rendering->job);
    nv_memory_free(&rendering->memory);
    platen_profile_free(rendering->own_profile);
    free(rendering);
}

/* Only by name: a request must not make the server read its files. */
static PlatenProfile *load_builtin_profile(const char *name, PlatenError *error)
{
    Buffer names = {0};
    const char *builtin = NULL;
    for (size_t index = 0; (builtin = platen_profile_builtin(index)) != NULL; index++) {
        if (strcmp(name, builtin) == 0) {
            buffer_free(&names);
            return platen_profile_load(builtin, error);
        }
        buffer_printf(&names, "%s%s", index > 0 ? ", " : "", builtin);
    }
    error_format(error, PLATEN_ERROR_INVALID, "there is no profile \"%.40s\"; use one of %s", name,
                 buffer_text(&names));
    buffer_free(&names);
    return NULL;
}

/* The server's own model renders with a copy of its memory, so that stored logos show. */
static bool choose_printer(const Request *request, Rendering *rendering)
{
    const char *name = evhttp_find_header(&request->query, "profile");
    if (name != NULL) {
        rendering->own_profile = load_builtin_profile(name, &rendering->error);
        rendering->profile = rendering->own_profile;
        return rendering->own_profile != NULL;
    }
    rendering->profile = request->api->profile;
    return nv_memory_copy(&rendering->memory,
                          platen_printer_memory(spooler_printer(request->api->spooler))) ||
           error_out_of_memory(&rendering->error);
}

static bool read_rendering(Request *request, const char *format, Rendering *rendering)
{
    rendering->format =
        query_output(&request->query, format, &rendering->options, &rendering->error);
    return rendering->format != NULL &&
           query_switch(&request->query, "flush", &rendering->flush, &rendering->error) &&
           choose_printer(request, rendering) &&
           read_job(request, &rendering->job, &rendering->input, &rendering->error);
}

static void start_rendering(Request *request, void (*work)(void *), const char *format)
{
    Rendering *rendering = malloc(sizeof *rendering);
    if (rendering == NULL) {
        reply_out_of_memory(request->http);
        return;
    }
    *rendering = (Rendering){.task = {work, finish_rendering, rendering}, .http = request->http};
    if (read_rendering(request, format, rendering)) {
        worker_submit(request->api->renderer, &rendering->task);
    } else {
        finish_rendering(rendering);
    }
}

void api_render(Request *request)
{
    const char *format = evhttp_find_header(&request->query, "format");
    start_rendering(request, render, format != NULL ? format : "png");
}

void api_inspect(Request *request)
{
    start_rendering(request, inspect, "json");
}

void api_make_listing(Request *request)
{
    start_rendering(request, make_listing, "txt");
}

/* Printing */

typedef struct Posting {
    Task task;
    Api *api;
    struct evhttp_request *http; /* NULL once it has been answered. */
    Buffer job;
    size_t bytes;
    BodyForm input;
    bool flush;
    bool is_decoded;
    uint64_t wait_us;
    struct event *timeout;
    ReceiptPage printed;
    PlatenError error;
} Posting;

static void posting_free(Posting *posting)
{
    posting->api->posted_count--;
    posting->api->posted_bytes -= posting->bytes;
    discard_event(posting->timeout);
    buffer_free(&posting->printed.summaries);
    buffer_free(&posting->job);
    free(posting);
}

static void answer_posting(Posting *posting, int status, const Buffer *replies)
{
    Buffer text = {0};
    buffer_printf(&text, "{\"receipts\":[%s],\"more\":%s,\"replies\":",
                  buffer_text(&posting->printed.summaries),
                  posting->printed.more ? "true" : "false");
    append_compact_json(&text, hex_to_json(replies->data, replies->length));
    buffer_append_text(&text, "}\n");
    text.failed |= posting->printed.summaries.failed;
    reply_content(posting->http, status, JSON_MEDIA_TYPE, &text);
    posting->http = NULL;
}

static void on_receipt(void *context, const char *summary)
{
    ReceiptPage *printed = &((Posting *)context)->printed;
    printed->more = printed->count == MAX_LISTED;
    if (!printed->more) {
        buffer_printf(&printed->summaries, "%s%s", printed->count++ > 0 ? "," : "", summary);
    }
}

static void on_ended(void *context, Ending ending, const PlatenError *error, const Buffer *replies)
{
    Posting *posting = context;
    if (posting->http != NULL) {
        if (ending == ENDING_CLOSED) {
            answer_posting(posting, HTTP_OK, replies);
        } else if (ending == ENDING_REFUSED) {
            reply_failure(posting->http, error);
        } else {
            reply_error(posting->http, HTTP_SERVUNAVAIL,
                        "the server stopped before the job printed");
        }
    }
    posting_free(posting);
}

static void on_timeout(evutil_socket_t unused, short what, void *posting)
{
    (void)unused;
    (void)what;
    answer_posting(posting, HTTP_ACCEPTED, &(Buffer){0});
}

static void decode_posting(void *context)
{
    Posting *posting = context;
    posting->is_decoded =
        decode_job(&posting->job, &posting->input, posting->api->profile, NULL, &posting->error);
}

static void submit_posting(void *context)
{
    Posting *posting = context;
    Spooler *spooler = posting->api->spooler;
    if (posting->is_decoded) {
        /* Only the caller can bring an offline printer back, so it must not be kept waiting. */
        const bool is_online = printer_status(spooler_printer(spooler)).online;
        timer_start(posting->timeout, is_online ? posting->wait_us : 0);
        const ClientHooks hooks = {.receipt = on_receipt,
                                   .ended = on_ended,
                                   .context = posting,
                                   .flushes = posting->flush};
        if (spooler_submit(spooler, &posting->job, "http", hooks)) {
            return;
        }
        error_out_of_memory(&posting->error);
    }
    reply_failure(posting->http, &posting->error);
    posting_free(posting);
}

static bool read_posting(Request *request, Posting *posting)
{
    Api *api = request->api;
    const bool done = read_job(request, &posting->job, &posting->input, &posting->error) &&
                      query_switch(&request->query, "flush", &posting->flush, &posting->error) &&
                      query_seconds(&request->query, "wait", &posting->wait_us, &posting->error);
    posting->bytes = posting->job.length;
    api->posted_count++;
    api->posted_bytes += posting->bytes;
    posting->timeout = evtimer_new(api->base, on_timeout, posting);
    return done && (posting->timeout != NULL || error_out_of_memory(&posting->error));
}

void api_print(Request *request)
{
    Api *api = request->api;
    if (api->shop->is_stopping) {
        reply_error(request->http, HTTP_SERVUNAVAIL, "the server is stopping");
        return;
    }
    if (api_is_swamped(api)) {
        reply_error(request->http, HTTP_SERVUNAVAIL,
                    "the jobs that wait are at the limit of %d, or of %zu MB; let them "
                    "print first",
                    MAX_POSTED_JOBS, api->shop->max_job_bytes >> 20);
        return;
    }
    Posting *posting = malloc(sizeof *posting);
    if (posting == NULL) {
        reply_out_of_memory(request->http);
        return;
    }
    *posting = (Posting){.task = {decode_posting, submit_posting, posting},
                         .api = api,
                         .http = request->http,
                         .wait_us = DEFAULT_WAIT_SECONDS * SECOND_US};
    if (read_posting(request, posting)) {
        worker_submit(api->renderer, &posting->task);
    } else {
        submit_posting(posting);
    }
}
