#include "app/server/client.h"

#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "app/server/common/loop.h"
#include "app/server/http/guard.h"
#include "app/server/server.h"
#include "base/json.h"

#define SCHEME "http://"

enum {
    TIMEOUT_SECONDS = 60,
    MAX_REPLY_BYTES = 16 << 20,
};

typedef struct Call {
    struct event_base *base;
    int status; /* 0 if there was no reply. */
    Buffer reply;
} Call;

static void on_reply(struct evhttp_request *request, void *context)
{
    Call *call = context;
    if (request != NULL) {
        struct evbuffer *body = evhttp_request_get_input_buffer(request);
        call->status = evhttp_request_get_response_code(request);
        buffer_append(&call->reply, evbuffer_pullup(body, -1), evbuffer_get_length(body));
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

static void add_header(struct evhttp_request *request, const char *name, const char *value)
{
    evhttp_add_header(evhttp_request_get_output_headers(request), name, value);
}

static struct evhttp_request *make_request(const ApiClient *client, const char *authority,
                                           const json_t *body, Call *call)
{
    Buffer text = {0};
    if (body != NULL) {
        append_json_as(&text, body, JSON_COMPACT);
    }
    struct evhttp_request *request = text.failed ? NULL : evhttp_request_new(on_reply, call);
    if (request != NULL) {
        char value[sizeof "Bearer " + MAX_TOKEN_LENGTH];
        snprintf(value, sizeof value, "%zu", text.length);
        add_header(request, "Content-Length", value);
        add_header(request, "Host", authority);
        if (client->token != NULL) {
            snprintf(value, sizeof value, "Bearer %s", client->token);
            add_header(request, "Authorization", value);
        }
        if (body != NULL) {
            add_header(request, "Content-Type", "application/json");
            evbuffer_add(evhttp_request_get_output_buffer(request), text.data, text.length);
        }
    }
    buffer_free(&text);
    return request;
}

static void exchange(const Address *address, struct evhttp_request *request,
                     enum evhttp_cmd_type method, const char *path, Call *call)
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
    evhttp_connection_set_max_headers_size(connection, MAX_REPLY_BYTES);
    evhttp_connection_set_max_body_size(connection, MAX_REPLY_BYTES);
    if (evhttp_make_request(connection, request, method, path) == 0) {
        event_base_dispatch(call->base);
    }
    /* libevent looks even a number up, which takes memory of the C library's. */
    struct bufferevent *line = evhttp_connection_get_bufferevent(connection);
    call->reply.failed |= bufferevent_socket_get_dns_error(line) == EVUTIL_EAI_MEMORY;
    evhttp_connection_free(connection);
}

static bool require_reply(const ApiClient *client, int status, const json_t *reply,
                          PlatenError *error)
{
    const char *message = json_string_value(json_object_get(reply, "error"));
    if (status == 0) {
        return error_set(
            error, PLATEN_ERROR_FILE,
            "no server answers at %s; start `platen serve`, or name another with --url",
            client->url);
    }
    if (message != NULL) {
        return error_set(error, PLATEN_ERROR_INVALID, "%s", message);
    }
    return (status / 100 == 2 && json_is_object(reply)) ||
           error_set(error, PLATEN_ERROR_INVALID,
                     "%s answered with status %d, and not as Platen does; check the URL",
                     client->url, status);
}

static json_t *read_reply(const ApiClient *client, const Call *call, PlatenError *error)
{
    json_t *reply = NULL;
    if (buffer_ok(&call->reply, error) &&
        read_json(call->reply.data, call->reply.length, &reply, NULL, error) &&
        require_reply(client, call->status, reply, error)) {
        return reply;
    }
    json_decref(reply);
    return NULL;
}

static void append_path(Buffer *whole, const ApiClient *client, const char *path)
{
    buffer_append_text(whole, "/api/v1");
    if (client->printer != NULL) {
        char *name = evhttp_uriencode(client->printer, -1, false);
        buffer_printf(whole, "/printers/%s", name != NULL ? name : "");
        free(name);
    }
    buffer_append_text(whole, path);
}

json_t *api_client_call(const ApiClient *client, enum evhttp_cmd_type method, const char *path,
                        const json_t *body, PlatenError *error)
{
    if (client->token != NULL && !guard_require_token(client->token, error)) {
        return NULL;
    }
    Address address;
    char *authority = find_server(client->url, &address, error);
    Call call = {.base = authority != NULL ? loop_new(error) : NULL};
    json_t *reply = NULL;
    if (call.base != NULL) {
        Buffer whole = {0};
        append_path(&whole, client, path);
        struct evhttp_request *request =
            whole.failed ? NULL : make_request(client, authority, body, &call);
        if (request != NULL) {
            exchange(&address, request, method, buffer_text(&whole), &call);
        }
        buffer_free(&whole);
        call.reply.failed |= request == NULL;
        reply = read_reply(client, &call, error);
        event_base_free(call.base);
    }
    buffer_free(&call.reply);
    free(authority);
    return reply;
}
