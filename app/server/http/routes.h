#ifndef PLATEN_APP_SERVER_HTTP_ROUTES_H
#define PLATEN_APP_SERVER_HTTP_ROUTES_H

#include "app/server/http/request.h"
#include "base/buffer.h"
#include "base/embedded.h"
#include "platen.h"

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

/* api_server.c */
void api_get_health(Request *request);
void api_get_openapi(Request *request);
void api_get_server(Request *request);
void api_list_printers(Request *request);

/* api_printer.c */
void api_get_printer(Request *request);
void api_change_printer(Request *request);
void api_press_feed(Request *request);
void api_swipe_card(Request *request);
/* The printer as the API shows it. NULL when memory runs out. */
json_t *printer_state_json(const Api *api);

/* api_jobs.c */
void api_print(Request *request);
void api_render(Request *request);
void api_inspect(Request *request);
void api_make_listing(Request *request);

/* page.c */
void page_get_index(Request *request);
void page_get_file(Request *request);

/* polls.c */
void api_list_receipts(Request *request);

/* events.c */
void api_stream_events(Request *request);

/* The files that meson.build lists as `served_files`. */
EmbeddedFile served_file_at(size_t index);
/* Takes a name without its folder. False if there is no such file. */
bool embedded_file_append(const char *name, Buffer *content);

#endif
