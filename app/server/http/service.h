#ifndef PLATEN_APP_SERVER_HTTP_SERVICE_H
#define PLATEN_APP_SERVER_HTTP_SERVICE_H

#include "app/server/common/address.h"
#include "app/server/http/connections.h"

/* One port that speaks HTTP: that of the API, or that of ePOS. `{0}` may be closed. */
typedef struct HttpService {
    struct event_base *base;
    struct evhttp *evhttp;
    Connections *connections;
} HttpService;

typedef struct ServiceSetup {
    const char *option; /* An error names it as the way to choose another address. */
    ConnectionRules rules;
    void (*handle)(struct evhttp_request *request, void *context);
    void *context;
} ServiceSetup;

/* Fills in the address's port if that was 0. Close it also after a failure. */
bool service_open(HttpService *service, struct event_base *base, Address *address,
                  const ServiceSetup *setup, PlatenError *error);
/* Call it first for each request. It adds the headers that every reply has. */
void service_note_request(const HttpService *service, struct evhttp_request *request);
/* Turns the loop until the last replies are sent. */
void service_close(HttpService *service);

#endif
