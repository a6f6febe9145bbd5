#ifndef PLATEN_APP_SERVER_HTTP_REQUEST_H
#define PLATEN_APP_SERVER_HTTP_REQUEST_H

/* What the handler of a route works with. */

#include <event2/http.h>
#include <event2/keyvalq_struct.h>
#include <jansson.h>

#include "app/server/common/address.h"
#include "app/server/common/worker.h"
#include "app/server/spooler/spooler.h"
#include "app/server/store/store.h"

#define JSON_MEDIA_TYPE "application/json"

enum {
    HTTP_ACCEPTED = 202
};

enum {
    MAX_POSTED_JOBS = 1000,
    MAX_CAPTURES = 2,
    CAPTURE_SIZE = 64,
};

typedef struct Events Events;
typedef struct Polls Polls;
typedef struct Api Api;

/* What the server lends to the API, and all its printers share. */
typedef struct Shop {
    struct event_base *base;
    Api *printers[MAX_PRINTERS]; /* The main one first. */
    size_t printer_count;
    const char *token; /* May be NULL. */
    size_t max_job_bytes;
    const Address *epos_address; /* May be NULL. */
    const Address *real_address; /* Of the printer behind the main one. May be NULL. */
    Events *events;
    Polls *polls;
    bool is_stopping;
    size_t stopped_count; /* Of printers. */
} Shop;

/* One printer, as the API reaches it. */
struct Api {
    Shop *shop;
    struct event_base *base;
    const char *name;
    const PlatenProfile *profile;
    const Address *printer_address;
    const char *serial_path; /* NULL without a serial port. */
    Spooler *spooler;
    Store *store;
    Worker *writer;   /* For changes to the store. */
    Worker *reader;   /* For lists. */
    Worker *renderer; /* For all that may take long. */
    ReceiptId newest;
    size_t posted_count, posted_bytes; /* Of jobs that wait for the printer. */
};

/* Whether so many posted jobs wait that no more are taken. */
bool api_is_swamped(const Api *api);
/* NULL if there is none of this name. */
Api *shop_find_printer(const Shop *shop, const char *name, size_t length);

/* Lasts until the handler returns. `http` lasts until it is answered, which may be later. */
typedef struct Request {
    Api *api;
    struct evhttp_request *http;
    struct evkeyvalq query;
    char captures[MAX_CAPTURES][CAPTURE_SIZE]; /* What stood for each {name} of the route. */
} Request;

/* Appends the body. */
void request_take_body(Request *request, Buffer *body);

/* Sends the content, and leaves the buffer empty. */
void reply_content(struct evhttp_request *http, int status, const char *media_type,
                   Buffer *content);
/* Releases the value. */
void reply_json(struct evhttp_request *http, int status, json_t *value);
/* Sends {"error": MESSAGE}. */
PRINTF_LIKE(3, 4)
void reply_error(struct evhttp_request *http, int status, const char *format, ...);
void reply_out_of_memory(struct evhttp_request *http);
/* Sends the error's message, with the status that suits the error. */
void reply_failure(struct evhttp_request *http, const PlatenError *error);

#endif
