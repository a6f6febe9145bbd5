#include "app/server/http/epos.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "app/server/common/clock.h"
#include "app/server/common/log.h"
#include "app/server/common/parse.h"
#include "app/server/http/guard.h"
#include "app/server/http/service.h"
#include "base/array.h"
#include "base/markup.h"
#include "formats/epos/epos.h"

#define SERVICE_PATH "/cgi-bin/epos/service.cgi"
#define MAIN_DEVICE "local_printer"

enum {
    /* Up to here a document that is too large still gets its own code. */
    MAX_BODY_BYTES = 4 * EPOS_MAX_BYTES,
    MAX_KEPT_BYTES = 2 * EPOS_MAX_BYTES, /* Of its copies, one for each receipt. */
    USUAL_TIMEOUT_MS = 60000,
    LEAST_TIMEOUT_MS = 1000,
    MOST_TIMEOUT_MS = 300000,
    STATUS_SUCCESS = 2,
};

struct EposServer {
    Shop *shop;
    EposOptions options;
    HttpService service;
};

typedef struct EposJob {
    Task task;
    EposServer *server;
    struct evhttp_request *http;
    char source[SOURCE_SIZE];
    EposHeader query; /* The header wins over it. */
    Buffer xml;
    size_t kept_bytes;
    EposDocument document;
    bool is_translated;
    PlatenError error;
    Api *api; /* Once it is known. */
    uint64_t started_us;
    struct event *timeout;
    bool has_timed_out;
} EposJob;

/* Replies */

/* NULL while the printer is online. */
static const char *fault_code(const Api *api)
{
    static const char faults[][3][20] = {{"cover", "open", "EPTR_COVER_OPEN"},
                                         {"paper", "out", "EPTR_REC_EMPTY"},
                                         {"cutter", "jammed", "EPTR_CUTTER"},
                                         {"head", "hot", "EPTR_AUTOMATICAL"},
                                         {"paper", "low", "EPTR_REC_EMPTY"}};
    const Printer *printer = spooler_printer(api->spooler);
    if (printer_status(printer).online) {
        return NULL;
    }
    for (size_t index = 0; spooler_fault(api->spooler) == NULL && index < ARRAY_LENGTH(faults);
         index++) {
        if (strcmp(platen_printer_get(printer, faults[index][0]), faults[index][1]) == 0) {
            return faults[index][2];
        }
    }
    return "EPTR_UNRECOVERABLE";
}

static uint32_t status_word(const Api *api)
{
    const StatusBytes status = printer_status(spooler_printer(api->spooler));
    uint32_t word = 0;
    for (size_t index = 0; index < sizeof status.automatic; index++) {
        word |= (uint32_t)status.automatic[index] << 8 * index;
    }
    return word;
}

static void append_job_id(Buffer *text, const char *id)
{
    buffer_append_text(text, "<s:Header><parameter xmlns=\"" EPOS_NAMESPACE "\"><printjobid>");
    markup_append_text(text, id, strlen(id));
    buffer_append_text(text, "</printjobid></parameter></s:Header>");
}

/* Answers, and frees the job. `code` is "" for success. */
static void respond(EposJob *job, const char *code)
{
    const bool is_success = *code == '\0';
    const uint32_t status = job->api != NULL ? status_word(job->api) : 0;
    Buffer text = {0};
    buffer_append_text(&text, "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n"
                              "<s:Envelope xmlns:s=\"" SOAP_NAMESPACE "\">");
    if (*job->document.header.job_id != '\0') {
        append_job_id(&text, job->document.header.job_id);
    }
    buffer_printf(&text,
                  "<s:Body><response xmlns=\"" EPOS_NAMESPACE "\" success=\"%s\" code=\"%s\" "
                  "status=\"%" PRIu32 "\" battery=\"0\"/></s:Body></s:Envelope>\n",
                  is_success ? "true" : "false", code, status | (is_success ? STATUS_SUCCESS : 0));
    reply_content(job->http, HTTP_OK, "text/xml; charset=utf-8", &text);
    discard_event(job->timeout);
    buffer_free(&job->xml);
    buffer_free(&job->document.job);
    buffer_free(&job->document.notes);
    free(job);
}

static void refuse(EposJob *job, const char *code, const char *cause)
{
    log_line("refused a job from %s with %s: %s", job->source, code, cause);
    respond(job, code);
}

/* Printing */

static void on_hold(void *context, Deposit *deposit, uint64_t end_bytes)
{
    (void)end_bytes;
    EposJob *job = context;
    Attachment attachment = {0};
    if (job->kept_bytes + job->xml.length <= MAX_KEPT_BYTES) {
        job->kept_bytes += job->xml.length;
        attachment.kind = ATTACHED_XML;
        buffer_append(&attachment.content, job->xml.data, job->xml.length);
    }
    archive_release(deposit, attachment);
}

static void on_ended(void *context, Ending ending, const PlatenError *error, const Buffer *replies)
{
    (void)replies;
    EposJob *job = context;
    job->api->posted_count--;
    job->api->posted_bytes -= job->xml.length;
    const char *fault = fault_code(job->api);
    if (ending == ENDING_CLOSED) {
        respond(job, "");
    } else if (job->has_timed_out) {
        respond(job, "EX_TIMEOUT");
    } else if (ending == ENDING_REFUSED && error->status != PLATEN_ERROR_INVALID) {
        respond(job, "PrintSystemError");
    } else {
        respond(job, fault != NULL ? fault : "EX_BADPORT");
    }
}

static void on_timeout(evutil_socket_t unused, short what, void *context)
{
    (void)unused;
    (void)what;
    EposJob *job = context;
    job->has_timed_out = true;
    spooler_withdraw(job->api->spooler, job, "its timeout has passed");
}

static const char *choose(const char *in_header, const char *in_query)
{
    return *in_header != '\0' ? in_header : in_query;
}

static uint64_t timeout_us(const EposJob *job)
{
    uint64_t wanted_ms = USUAL_TIMEOUT_MS;
    (void)parse_whole_number(choose(job->document.header.timeout, job->query.timeout), &wanted_ms);
    return earlier_time(wanted_ms > LEAST_TIMEOUT_MS ? wanted_ms : LEAST_TIMEOUT_MS,
                        MOST_TIMEOUT_MS) *
           MILLISECOND_US;
}

static void log_notes(const EposJob *job)
{
    for (const char *line = buffer_text(&job->document.notes); *line != '\0';) {
        const size_t length = strcspn(line, "\n");
        log_line("job from %s: %.*s", job->source, (int)length, line);
        line += length + (line[length] == '\n');
    }
}

static void submit(EposJob *job)
{
    Api *api = job->api;
    if (!job->server->options.quiet) {
        log_notes(job);
    }
    job->timeout = evtimer_new(api->base, on_timeout, job);
    if (job->timeout != NULL) {
        const uint64_t deadline_us = job->started_us + timeout_us(job);
        timer_start(job->timeout, deadline_us - earlier_time(deadline_us, clock_now_us()));
        api->posted_count++;
        api->posted_bytes += job->xml.length;
        const ClientHooks hooks = {
            .ended = on_ended, .hold = on_hold, .context = job, .never_waits = true};
        if (spooler_submit(api->spooler, &job->document.job, job->source, hooks)) {
            return;
        }
        api->posted_count--;
        api->posted_bytes -= job->xml.length;
    }
    refuse(job, "PrintSystemError", "out of memory");
}

/* Safe on any thread: names and profiles never change. */
static Api *find_device(const EposJob *job, const EposHeader *header)
{
    const Shop *shop = job->server->shop;
    const char *name = choose(header->device, job->query.device);
    return *name == '\0' || strcmp(name, MAIN_DEVICE) == 0
               ? shop->printers[0]
               : shop_find_printer(shop, name, strlen(name));
}

static const Api *find_device_or_main(const EposJob *job, const EposHeader *header)
{
    const Api *api = find_device(job, header);
    return api != NULL ? api : job->server->shop->printers[0];
}

static const PlatenProfile *choose_profile(const void *job, const EposHeader *header)
{
    return find_device_or_main(job, header)->profile;
}

static void translate(void *context)
{
    EposJob *job = context;
    job->is_translated =
        buffer_ok(&job->xml, &job->error) && epos_translate(&job->xml, &job->document, &job->error);
}

static void finish_translating(void *context)
{
    EposJob *job = context;
    if (job->server->shop->is_stopping) {
        refuse(job, "EX_BADPORT", "the server is stopping");
        return;
    }
    if (!job->is_translated) {
        refuse(job,
               job->error.status == PLATEN_ERROR_INVALID ? "SchemaError"
               : job->error.status == PLATEN_ERROR_LIMIT ? "RequestEntityTooLarge"
                                                         : "PrintSystemError",
               job->error.message);
        return;
    }
    job->api = find_device(job, &job->document.header);
    if (job->api == NULL) {
        error_format(&job->error, PLATEN_ERROR_INVALID,
                     "there is no devid \"%s\"; use " MAIN_DEVICE ", or the name of a --printer",
                     choose(job->document.header.device, job->query.device));
        refuse(job, "DeviceNotFound", job->error.message);
        return;
    }
    const char *fault = fault_code(job->api);
    if (job->document.job.length == 0) {
        respond(job, fault != NULL ? fault : "");
    } else if (fault != NULL) {
        refuse(job, fault, "the printer is offline");
    } else if (api_is_swamped(job->api)) {
        refuse(job, "EX_SPOOLER", "too many jobs wait for the printer");
    } else {
        submit(job);
    }
}

static void read_query(EposJob *job, const char *text)
{
    struct evkeyvalq query;
    (void)evhttp_parse_query_str(text != NULL ? text : "", &query);
    const char *device = evhttp_find_header(&query, "devid");
    const char *timeout = evhttp_find_header(&query, "timeout");
    snprintf(job->query.device, sizeof job->query.device, "%s", device != NULL ? device : "");
    snprintf(job->query.timeout, sizeof job->query.timeout, "%s", timeout != NULL ? timeout : "");
    evhttp_clear_headers(&query);
}

static void take_job(EposServer *server, struct evhttp_request *http, const char *query)
{
    EposJob *job = malloc(sizeof *job);
    if (job == NULL) {
        reply_out_of_memory(http);
        return;
    }
    *job = (EposJob){.task = {translate, finish_translating, job},
                     .server = server,
                     .http = http,
                     .document = {choose_profile, job, .needs_envelope = true},
                     .started_us = clock_now_us()};
    char *host = NULL;
    ev_uint16_t port = 0;
    evhttp_connection_get_peer(evhttp_request_get_connection(http), &host, &port);
    snprintf(job->source, sizeof job->source,
             strchr(host, ':') != NULL ? "epos [%s]:%d" : "epos %s:%d", host, port);
    read_query(job, query);
    request_take_body(&(Request){.http = http}, &job->xml);
    if (server->shop->is_stopping) {
        finish_translating(job);
    } else {
        worker_submit(find_device_or_main(job, &job->query)->renderer, &job->task);
    }
}

/* Requests */

static bool is_listed(const char *origins, const char *origin)
{
    while (*origins != '\0') {
        const size_t length = strcspn(origins, ",");
        if (length == strlen(origin) && strncasecmp(origins, origin, length) == 0) {
            return true;
        }
        origins += length + (origins[length] == ',');
    }
    return false;
}

/* A page needs no leave to post plain text, so a refusal must come before the job prints. */
static bool admit_origin(const EposServer *server, struct evhttp_request *http)
{
    struct evkeyvalq *headers = evhttp_request_get_output_headers(http);
    const char *origins = server->options.origins;
    const char *origin = evhttp_find_header(evhttp_request_get_input_headers(http), "Origin");
    if (origins == NULL || origin == NULL || is_listed(origins, origin)) {
        evhttp_add_header(headers, "Access-Control-Allow-Origin",
                          origins != NULL && origin != NULL ? origin : "*");
        evhttp_add_header(headers, "Vary", "Origin");
        return true;
    }
    log_line("refused a page of %.200s, which --epos-origin does not list", origin);
    reply_error(http, HTTP_FOREIGN, "pages of this origin may not print here");
    return false;
}

static void allow_preflight(struct evhttp_request *http)
{
    struct evkeyvalq *headers = evhttp_request_get_output_headers(http);
    evhttp_add_header(headers, "Access-Control-Allow-Methods", "POST, OPTIONS");
    evhttp_add_header(headers, "Access-Control-Allow-Headers",
                      "Content-Type, If-Modified-Since, SOAPAction, *");
    evhttp_add_header(headers, "Access-Control-Allow-Private-Network", "true");
    evhttp_add_header(headers, "Access-Control-Max-Age", "600");
    reply_content(http, HTTP_OK, "text/plain", &(Buffer){0});
}

static void on_request(struct evhttp_request *http, void *context)
{
    EposServer *server = context;
    const struct evhttp_uri *uri = evhttp_request_get_evhttp_uri(http);
    const char *path = uri != NULL ? evhttp_uri_get_path(uri) : NULL;
    const enum evhttp_cmd_type method = evhttp_request_get_command(http);
    service_note_request(&server->service, http);
    if (!admit_origin(server, http)) {
        return;
    }
    if (method == EVHTTP_REQ_OPTIONS) {
        allow_preflight(http);
    } else if (path == NULL || strcmp(path, SERVICE_PATH) != 0) {
        reply_error(http, HTTP_NOTFOUND, "this port takes only ePOS-Print XML, at " SERVICE_PATH);
    } else if (method != EVHTTP_REQ_POST) {
        evhttp_add_header(evhttp_request_get_output_headers(http), "Allow", "POST, OPTIONS");
        reply_error(http, HTTP_BADMETHOD, "this path takes only POST");
    } else {
        take_job(server, http, evhttp_uri_get_query(uri));
    }
}

EposServer *epos_server_open(Shop *shop, Address *address, const EposOptions *options,
                             PlatenError *error)
{
    EposServer *server = malloc(sizeof *server);
    if (server == NULL) {
        error_out_of_memory(error);
        return NULL;
    }
    *server = (EposServer){.shop = shop, .options = *options};
    const ServiceSetup setup = {"--epos",
                                {.max_connections = options->max_connections,
                                 .max_body_bytes = MAX_BODY_BYTES,
                                 .is_unguarded = true},
                                on_request,
                                server};
    if (!service_open(&server->service, shop->base, address, &setup, error)) {
        epos_server_close(server);
        return NULL;
    }
    return server;
}

void epos_server_close(EposServer *server)
{
    if (server != NULL) {
        service_close(&server->service);
        free(server);
    }
}
