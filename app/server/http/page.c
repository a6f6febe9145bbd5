/* The web page. Its files hold nothing private and need no token, so that it can ask for one. */

#include <stdio.h>
#include <string.h>

#include "app/server/http/routes.h"
#include "base/array.h"

/* With Trusted Types required and no policy allowed, no script can turn a string into markup. */
#define PAGE_POLICY                                                                                \
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "                    \
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "            \
    "require-trusted-types-for 'script'; trusted-types 'none'"

static const char *find_media_type(const char *extension)
{
    static const char types[][2][32] = {
        {"html", "text/html; charset=utf-8"},
        {"css", "text/css; charset=utf-8"},
        {"js", "text/javascript; charset=utf-8"},
        {"svg", "image/svg+xml"},
    };
    for (size_t index = 0; index < ARRAY_LENGTH(types); index++) {
        if (strcmp(extension, types[index][0]) == 0) {
            return types[index][1];
        }
    }
    return NULL;
}

static void send_file(Request *request, const char *stem, const char *extension)
{
    char name[2 * CAPTURE_SIZE];
    snprintf(name, sizeof name, "%s.%s", stem, extension);
    const char *media_type = find_media_type(extension);
    Buffer content = {0};
    if (media_type == NULL || !embedded_file_append(name, &content)) {
        reply_error(request->http, HTTP_NOTFOUND, "the page has no file \"%s\"", name);
        return;
    }
    struct evkeyvalq *headers = evhttp_request_get_output_headers(request->http);
    evhttp_add_header(headers, "Content-Security-Policy", PAGE_POLICY);
    evhttp_add_header(headers, "Referrer-Policy", "same-origin");
    reply_content(request->http, HTTP_OK, media_type, &content);
}

void page_get_index(Request *request)
{
    send_file(request, "index", "html");
}

void page_get_file(Request *request)
{
    send_file(request, request->captures[0], request->captures[1]);
}
