#include "app/server/http/service.h"

#include "app/server/http/request.h"

enum {
    LAST_REPLY_SECONDS = 2
};

bool service_open(HttpService *service, struct event_base *base, Address *address,
                  const ServiceSetup *setup, PlatenError *error)
{
    *service = (HttpService){base, evhttp_new(base)};
    if (service->evhttp == NULL) {
        return error_out_of_memory(error);
    }
    /* Every method, known or not, gets as far as a 405. But after CONNECT, libevent gives a reply
     * no length, and ignores "Connection: close". */
    evhttp_set_allowed_methods(service->evhttp, UINT16_MAX & ~EVHTTP_REQ_CONNECT);
    evhttp_set_gencb(service->evhttp, setup->handle, setup->context);
    struct evconnlistener *listener =
        address_listen(base, address, &(ListenSetup){setup->option}, error);
    if (listener == NULL) {
        return false;
    }
    if (evhttp_bind_listener(service->evhttp, listener) == NULL) {
        evconnlistener_free(listener);
        return error_out_of_memory(error);
    }
    service->connections = connections_new(service->evhttp, listener, &setup->rules);
    if (service->connections == NULL) {
        return error_out_of_memory(error);
    }
    return true;
}

void service_note_request(const HttpService *service, struct evhttp_request *request)
{
    struct evkeyvalq *headers = evhttp_request_get_output_headers(request);
    connections_note_request(service->connections, request);
    evhttp_add_header(headers, "Cache-Control", "no-store");
    evhttp_add_header(headers, "X-Content-Type-Options", "nosniff");
}

static void refuse_while_stopping(struct evhttp_request *http, void *context)
{
    (void)context;
    reply_error(http, HTTP_SERVUNAVAIL, "the server is stopping");
}

/* libevent writes 16 kB to a connection in each turn of the loop. No new request must be taken. */
static void send_last_replies(const HttpService *service)
{
    struct event_base *base = service->base;
    evhttp_set_gencb(service->evhttp, refuse_while_stopping, NULL);
    event_base_loopexit(base, &(struct timeval){.tv_sec = LAST_REPLY_SECONDS});
    int outcome = event_base_loop(base, EVLOOP_ONCE | EVLOOP_NONBLOCK);
    while (outcome == 0 && !event_base_got_exit(base) &&
           connections_are_owed(service->connections)) {
        outcome = event_base_loop(base, EVLOOP_ONCE);
    }
}

void service_close(HttpService *service)
{
    if (service->connections != NULL) {
        send_last_replies(service);
    }
    if (service->evhttp != NULL) {
        evhttp_free(service->evhttp);
    }
    connections_free(service->connections);
}
