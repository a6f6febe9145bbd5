#include "app/server/http/routes.h"

#include <stdio.h>
#include <string.h>

#include "base/array.h"

static const Route routes[] = {
    {"GET", "/", page_get_index, .needs_no_token = true},
    {"GET", "/web/{name}.{extension}", page_get_file, .needs_no_token = true},
    {"GET", "/healthz", api_get_health, .needs_no_token = true},
    {"GET", "/api/v1/openapi.json", api_get_openapi},
    {"GET", "/api/v1/server", api_get_server},
    {"GET", "/api/v1/printers", api_list_printers},
    {"GET", "/api/v1/receipts", api_list_receipts},
    {"DELETE", "/api/v1/receipts", api_clear_receipts},
    {"GET", "/api/v1/receipts/{id}", api_get_receipt},
    {"GET", "/api/v1/receipts/{id}.{format}", api_get_receipt},
    {"GET", "/api/v1/printer", api_get_printer},
    {"PATCH", "/api/v1/printer", api_change_printer},
    {"POST", "/api/v1/printer/feed", api_press_feed},
    {"POST", "/api/v1/printer/card", api_swipe_card},
    {"POST", "/api/v1/print", api_print},
    {"POST", "/api/v1/render", api_render},
    {"POST", "/api/v1/inspect", api_inspect},
    {"POST", "/api/v1/listing", api_make_listing},
    {"GET", "/api/v1/events", api_stream_events},
};

const Route *route_at(size_t index)
{
    return index < ARRAY_LENGTH(routes) ? &routes[index] : NULL;
}

bool route_matches(const Route *route, const char *path, char captures[MAX_CAPTURES][CAPTURE_SIZE])
{
    memset(captures, 0, sizeof(char[MAX_CAPTURES][CAPTURE_SIZE]));
    size_t count = 0;
    for (const char *pattern = route->path; *pattern != '\0'; pattern++) {
        if (*pattern != '{') {
            if (*pattern != *path++) {
                return false;
            }
            continue;
        }
        const size_t length = strcspn(path, "/.");
        if (length == 0 || length >= CAPTURE_SIZE || count == MAX_CAPTURES) {
            return false;
        }
        snprintf(captures[count++], CAPTURE_SIZE, "%.*s", (int)length, path);
        path += length;
        pattern += strcspn(pattern, "}");
    }
    return *path == '\0';
}
