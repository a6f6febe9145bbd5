#include "app/server/http/http.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/server/http/events.h"
#include "app/server/http/guard.h"
#include "app/server/http/polls.h"
#include "app/server/http/routes.h"
#include "app/server/http/service.h"
#include "base/array.h"
#include "base/numbers.h"

#define COOKIE_FORMAT TOKEN_COOKIE "=%s; Path=/; HttpOnly; SameSite=Strict"
#define API_PATH "/api/v1"
#define PRINTERS_PATH API_PATH "/printers/"

struct HttpServer {
    Shop *shop;
    ConnectionRules rules;
    HttpService service;
};

static const char *method_name(struct evhttp_request *http)
{
    const struct {
        enum evhttp_cmd_type type;
        const char *name;
    } methods[] = {{EVHTTP_REQ_GET, "GET"},       {EVHTTP_REQ_HEAD, "GET"},
                   {EVHTTP_REQ_POST, "POST"},     {EVHTTP_REQ_PUT, "PUT"},
                   {EVHTTP_REQ_DELETE, "DELETE"}, {EVHTTP_REQ_PATCH, "PATCH"}};
    for (size_t index = 0; index < ARRAY_LENGTH(methods); index++) {
        if (methods[index].type == evhttp_request_get_command(http)) {
            return methods[index].name;
        }
    }
    return "";
}

static void add_header(const Request *request, const char *name, const char *value)
{
    evhttp_add_header(evhttp_request_get_output_headers(request->http), name, value);
}

/* Appends the methods of other routes with this path to `allowed`. */
static const Route *find_route(Request *request, const char *path, Buffer *allowed)
{
    const Route *route = NULL;
    for (size_t index = 0; (route = route_at(index)) != NULL; index++) {
        if (route_matches(route, path, request->captures)) {
            if (strcmp(route->method, method_name(request->http)) == 0) {
                break;
            }
            buffer_printf(allowed, "%s%s", allowed->length > 0 ? ", " : "", route->method);
        }
    }
    return route;
}

static void give_cookie(const Request *request, const char *token)
{
    char cookie[sizeof COOKIE_FORMAT + MAX_TOKEN_LENGTH];
    snprintf(cookie, sizeof cookie, COOKIE_FORMAT, token);
    add_header(request, "Set-Cookie", cookie);
}

/* Answers a request that may not go on. */
static bool admit(const Request *request, Verdict verdict, const Route *route)
{
    const Refusal *refusal = guard_refusal(verdict);
    /* Behind a proxy that changes Host, the page must load to be able to say so. */
    const bool is_page_file = route != NULL && route->handle == page_get_file;
    if (refusal == NULL || (verdict == VERDICT_FOREIGN_ORIGIN && is_page_file) ||
        (verdict == VERDICT_NO_TOKEN && route != NULL && route->needs_no_token)) {
        return true;
    }
    if (verdict == VERDICT_NO_TOKEN) {
        add_header(request, "WWW-Authenticate", "Bearer");
    }
    reply_error(request->http, refusal->status, "%s", refusal->message);
    return false;
}

static Verdict judge(const HttpServer *server, const Request *request)
{
    const Verdict verdict = guard_judge_request(evhttp_request_get_input_headers(request->http),
                                                &request->query, server->rules.token);
    if (verdict == VERDICT_ALLOWED_BY_QUERY) {
        give_cookie(request, server->rules.token);
    } else if (verdict != VERDICT_ALLOWED) {
        add_header(request, "Connection", "close"); /* Or its next body would be read unchecked. */
    }
    return verdict;
}

static void dispatch(Request *request, Verdict verdict, const char *path)
{
    Buffer allowed = {0};
    const Route *route = find_route(request, path, &allowed);
    if (admit(request, verdict, route)) {
        if (route != NULL) {
            route->handle(request);
        } else if (allowed.failed) {
            reply_out_of_memory(request->http);
        } else if (allowed.length > 0) {
            add_header(request, "Allow", buffer_text(&allowed));
            reply_error(request->http, HTTP_BADMETHOD, "this path takes only %s",
                        buffer_text(&allowed));
        } else {
            reply_error(request->http, HTTP_NOTFOUND,
                        "there is no such path; /api/v1/openapi.json lists them");
        }
    }
    buffer_free(&allowed);
}

static void refuse_unknown_printer(const Request *request, const char *name, size_t length)
{
    const Shop *shop = request->api->shop;
    Buffer names = {0};
    for (size_t index = 0; index < shop->printer_count; index++) {
        buffer_printf(&names, "%s%s", index > 0 ? ", " : "", shop->printers[index]->name);
    }
    reply_error(request->http, HTTP_NOTFOUND, "there is no printer \"%.*s\"; this server has %s",
                (int)min_size(length, CAPTURE_SIZE), name, buffer_text(&names));
    buffer_free(&names);
}

/* Each route also stands under a printer's name. */
static void dispatch_by_name(Request *request, Verdict verdict, const char *name)
{
    const size_t length = strcspn(name, "/");
    Api *api = shop_find_printer(request->api->shop, name, length);
    if (api == NULL) {
        if (admit(request, verdict, NULL)) {
            refuse_unknown_printer(request, name, length);
        }
        return;
    }
    const char *rest = name + length;
    char path[4 * CAPTURE_SIZE]; /* One that is cut short is too long for any route. */
    snprintf(path, sizeof path, "%s%s", strcmp(rest, "/healthz") == 0 ? "" : API_PATH, rest);
    request->api = api;
    dispatch(request, verdict, path);
}

static void on_request(struct evhttp_request *http, void *context)
{
    const HttpServer *server = context;
    const struct evhttp_uri *uri = evhttp_request_get_evhttp_uri(http);
    const char *path = uri != NULL ? evhttp_uri_get_path(uri) : NULL;
    const char *query = uri != NULL ? evhttp_uri_get_query(uri) : NULL;
    Request request = {.api = server->shop->printers[0], .http = http};
    service_note_request(&server->service, http);
    add_header(&request, "Cross-Origin-Resource-Policy", "same-origin");
    const bool is_valid = evhttp_parse_query_str(query != NULL ? query : "", &request.query) == 0;
    const Verdict verdict = judge(server, &request);
    if (is_valid && path != NULL && strncmp(path, PRINTERS_PATH, strlen(PRINTERS_PATH)) == 0) {
        dispatch_by_name(&request, verdict, path + strlen(PRINTERS_PATH));
    } else if (is_valid) {
        dispatch(&request, verdict, path != NULL ? path : "");
    } else {
        reply_error(http, HTTP_BADREQUEST, "the query is not of the form name=value&name=value");
    }
    evhttp_clear_headers(&request.query);
}

static void on_receipt(void *api, ReceiptId id, const char *summary)
{
    events_send_receipt(api, id, summary);
    polls_note_receipt(api, id);
}

static void on_state(void *api)
{
    events_send_state(api);
}

static void on_event(void *api, const PlatenEvent *event)
{
    events_send_effect(api, event);
}

static bool start(HttpServer *server, Address *address, PlatenError *error)
{
    Shop *shop = server->shop;
    shop->events = events_new(shop);
    shop->polls = polls_new(server->rules.max_connections);
    if (shop->events == NULL || shop->polls == NULL) {
        return error_out_of_memory(error);
    }
    const ServiceSetup setup = {"--http", server->rules, on_request, server};
    if (!service_open(&server->service, shop->base, address, &setup, error)) {
        return false;
    }
    for (size_t index = 0; index < shop->printer_count; index++) {
        Api *api = shop->printers[index];
        spooler_observe(api->spooler, (SpoolerObserver){on_receipt, on_state, on_event, api});
    }
    return true;
}

HttpServer *http_open(Shop *shop, Address *address, size_t max_connections, PlatenError *error)
{
    HttpServer *server = malloc(sizeof *server);
    if (server == NULL) {
        error_out_of_memory(error);
        return NULL;
    }
    *server =
        (HttpServer){.shop = shop, .rules = {shop->token, max_connections, shop->max_job_bytes}};
    if (!start(server, address, error)) {
        http_close(server);
        return NULL;
    }
    return server;
}

void http_close(HttpServer *server)
{
    if (server == NULL) {
        return;
    }
    polls_free(server->shop->polls);
    events_free(server->shop->events);
    service_close(&server->service);
    free(server);
}
