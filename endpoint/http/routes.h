#ifndef PLATEN_ENDPOINT_HTTP_ROUTES_H
#define PLATEN_ENDPOINT_HTTP_ROUTES_H

#include "endpoint/http/request.h"

/* A new route is a row in routes.c, a handler, and, under /api/, an entry in openapi.json. */
typedef struct Route {
    const char *method; /* A GET route also serves HEAD. */
    const char *path;   /* Each {name} stands for a word without a slash or a dot. */
    void (*handle)(Request *request);
    bool needs_no_token;
} Route;

/* NULL past the last. */
const Route *route_at(size_t index);
bool route_matches(const Route *route, const char *path, char captures[MAX_CAPTURES][CAPTURE_SIZE]);

/* api_receipts.c */
void api_get_receipt(Request *request);
void api_clear_receipts(Request *request);

/* api_printer.c */
void api_get_printer(Request *request);
void api_change_printer(Request *request);
void api_press_feed(Request *request);
void api_swipe_card(Request *request);

/* api_jobs.c */
void api_print(Request *request);
void api_render(Request *request);
void api_inspect(Request *request);
void api_make_listing(Request *request);

/* page.c */
void page_get_index(Request *request);
void page_get_file(Request *request);
void page_get_server(Request *request);

/* polls.c */
void api_list_receipts(Request *request);

/* events.c */
void api_stream_events(Request *request);

#endif
