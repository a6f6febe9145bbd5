#include "endpoint/client.h"

#include <event2/buffer.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/buffer.h"
#include "endpoint/common/loop.h"
#include "endpoint/http/guard.h"
#include "endpoint/server.h"

#define SCHEME "http://"

enum {
    TIMEOUT_SECONDS = 60,
    MAX_REPLY_BYTES = 16 << 20,
};

typedef struct Call {
    struct event_base *base;
    int status; /* 0 if there was no reply. */
    json_t *reply;
} Call;

static void on_reply(struct evhttp_request *request, void *context)
{
    Call *call = context;
    if (request != NULL) {
        struct evbuffer *body = evhttp_request_get_input_buffer(request);
        call->status = evhttp_request_get_response_code(request);
        call->reply =
            json_loadb((const char *)evbuffer_pullup(body, -1), evbuffer_get_length(body), 0, NULL);
    }
    event_base_loopexit(call->base, NULL);
}

/* Gives the URL's host and port as they were written, for the caller to free. */
static char *find_server(const char *url, Address *address, PlatenError *error)
{
    const bool has_scheme = strncasecmp(url, SCHEME, strlen(SCHEME)) == 0;
    const char *start = has_scheme ? url + strlen(SCHEME) : url;
    const size_t length = strcspn(start, "/");
    if (start[length + strspn(start + length, "/")] != '\0') {
        error_format(error, PLATEN_ERROR_INVALID,
                     "\"%s\" is not a server's URL; write it like http://127.0.0.1:%d", url,
                     DEFAULT_HTTP_PORT);
        return NULL;
    }
    char *authority = strndup(start, length);
    if (authority == NULL) {
        error_out_of_memory(error);
    } else if (!address_parse(authority, DEFAULT_HTTP_PORT, address, error)) {
        free(authority);
        authority = NULL;
    }
    return authority;
}

static struct evhttp_request *make_request(const ApiClient *client, const char *authority,
                                           const json_t *body, Call *call)
{
    struct evhttp_request *request = evhttp_request_new(on_reply, call);
    if (request == NULL) {
        return NULL;
    }
    struct evkeyvalq *headers = evhttp_request_get_output_headers(request);
    char *text = body != NULL ? json_dumps(body, JSON_COMPACT) : NULL;
    Buffer value = {0};
    buffer_printf(&value, "%zu", text != NULL ? strlen(text) : 0);
    evhttp_add_header(headers, "Content-Length", buffer_text(&value));
    evhttp_add_header(headers, "Host", authority);
    if (client->token != NULL) {
        buffer_truncate(&value, 0);
        buffer_printf(&value, "Bearer %s", client->token);
        evhttp_add_header(headers, "Authorization", buffer_text(&value));
    }
    if (text != NULL) {
        evhttp_add_header(headers, "Content-Type", "application/json");
        evbuffer_add(evhttp_request_get_output_buffer(request), text, strlen(text));
    }
    buffer_free(&value);
    free(text);
    return request;
}

static void exchange(const Address *address, struct evhttp_request *request,
                     enum evhttp_cmd_type method, const char *path, const Call *call)
{
    char host[ADDRESS_TEXT_SIZE];
    address_format_host(address, host);
    struct evhttp_connection *connection =
        evhttp_connection_base_new(call->base, NULL, host, (ev_uint16_t)address_port(address));
    if (connection == NULL) {
        evhttp_request_free(request);
        return;
    }
    evhttp_connection_set_timeout(connection, TIMEOUT_SECONDS);
    evhttp_connection_set_max_body_size(connection, MAX_REPLY_BYTES);
    if (evhttp_make_request(connection, request, method, path) == 0) {
        event_base_dispatch(call->base);
    }
    evhttp_connection_free(connection);
}

static bool check_reply(const ApiClient *client, const Call *call, PlatenError *error)
{
    const char *message = json_string_value(json_object_get(call->reply, "error"));
    if (call->status == 0) {
        return error_set(
            error, PLATEN_ERROR_FILE,
            "no server answers at %s; start `platen serve`, or name another with --url",
            client->url);
    }
    if (message != NULL) {
        return error_set(error, PLATEN_ERROR_INVALID, "%s", message);
    }
    return (call->status / 100 == 2 && json_is_object(call->reply)) ||
           error_set(error, PLATEN_ERROR_INVALID,
                     "%s answered with status %d, and not as Platen does; check the URL",
                     client->url, call->status);
}

json_t *api_client_call(const ApiClient *client, enum evhttp_cmd_type method, const char *path,
                        const json_t *body, PlatenError *error)
{
    if (client->token != NULL && !guard_check_token(client->token, error)) {
        return NULL;
    }
    Address address;
    char *authority = find_server(client->url, &address, error);
    if (authority == NULL) {
        return NULL;
    }
    Call call = {.base = loop_new(error)};
    struct evhttp_request *request =
        call.base != NULL ? make_request(client, authority, body, &call) : NULL;
    if (request != NULL) {
        exchange(&address, request, method, path, &call);
    }
    if (!(request != NULL ? check_reply(client, &call, error) : error_out_of_memory(error))) {
        json_decref(call.reply);
        call.reply = NULL;
    }
    if (call.base != NULL) {
        event_base_free(call.base);
    }
    free(authority);
    return call.reply;
}
