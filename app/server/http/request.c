#include "app/server/http/request.h"

#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <stdlib.h>
#include <string.h>

#include "base/json.h"

bool api_is_swamped(const Api *api)
{
    return api->posted_count >= MAX_POSTED_JOBS || api->posted_bytes >= api->shop->max_job_bytes;
}

Api *shop_find_printer(const Shop *shop, const char *name, size_t length)
{
    for (size_t index = 0; index < shop->printer_count; index++) {
        Api *api = shop->printers[index];
        if (strlen(api->name) == length && memcmp(api->name, name, length) == 0) {
            return api;
        }
    }
    return NULL;
}

void request_take_body(Request *request, Buffer *body)
{
    struct evbuffer *input = evhttp_request_get_input_buffer(request->http);
    const size_t length = evbuffer_get_length(input);
    uint8_t *room = buffer_extend(body, length);
    if (room != NULL) {
        evbuffer_remove(input, room, length);
    }
}

static void free_sent(const void *bytes, size_t length, void *block)
{
    (void)bytes;
    (void)length;
    free(block);
}

static bool attach_body(struct evhttp_request *http, Buffer *content)
{
    if (content->length == 0 || evhttp_request_get_command(http) == EVHTTP_REQ_HEAD) {
        return true;
    }
    if (evbuffer_add_reference(evhttp_request_get_output_buffer(http), content->data,
                               content->length, free_sent, content->data) != 0) {
        return false;
    }
    *content = (Buffer){0};
    return true;
}

/* While it writes, libevent would go on reading, and take the client's silence or half-close for a
 * reason to drop the rest. It starts again by itself for the next request. */
static void send_reply(struct evhttp_request *http, int status, const char *media_type)
{
    struct evhttp_connection *connection = evhttp_request_get_connection(http);
    evhttp_add_header(evhttp_request_get_output_headers(http), "Content-Type", media_type);
    evhttp_send_reply(http, status, NULL, NULL);
    if (connection != NULL) {
        bufferevent_disable(evhttp_connection_get_bufferevent(connection), EV_READ);
    }
}

void reply_out_of_memory(struct evhttp_request *http)
{
    if (evhttp_request_get_command(http) != EVHTTP_REQ_HEAD) {
        evbuffer_add_printf(evhttp_request_get_output_buffer(http),
                            "{\"error\":\"out of memory\"}\n");
    }
    send_reply(http, HTTP_INTERNAL, JSON_MEDIA_TYPE);
}

void reply_content(struct evhttp_request *http, int status, const char *media_type, Buffer *content)
{
    if (content->failed || !attach_body(http, content)) {
        reply_out_of_memory(http);
    } else {
        send_reply(http, status, media_type);
    }
    buffer_free(content);
}

void reply_json(struct evhttp_request *http, int status, json_t *value)
{
    Buffer text = {0};
    append_compact_json(&text, value);
    buffer_append_byte(&text, '\n');
    reply_content(http, status, JSON_MEDIA_TYPE, &text);
}

void reply_error(struct evhttp_request *http, int status, const char *format, ...)
{
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    json_t *words = message.failed ? NULL : printable_to_json(message.data, message.length);
    reply_json(http, status, json_pack("{so}", "error", words));
    buffer_free(&message);
}

void reply_failure(struct evhttp_request *http, const PlatenError *error)
{
    int status = HTTP_INTERNAL;
    if (error->status == PLATEN_ERROR_INVALID) {
        status = HTTP_BADREQUEST;
    } else if (error->status == PLATEN_ERROR_LIMIT) {
        status = HTTP_ENTITYTOOLARGE;
    }
    reply_error(http, status, "%s", error->message);
}
