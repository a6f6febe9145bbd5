/* The web page. Its files hold nothing private and need no token, so that it can ask for one. */

#include <stdio.h>
#include <string.h>

#include "app/server/http/routes.h"
#include "base/array.h"
#include "base/json.h"
#include "platen.h"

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

static json_t *describe_profile(const char *name)
{
    PlatenProfile *profile = platen_profile_load(name, NULL);
    if (profile == NULL) {
        return NULL;
    }
    json_t *description = json_pack("{ss ss si si}", "name", name, "title", profile->model.title,
                                    "width", profile->paper.width, "dpi", profile->paper.dpi);
    platen_profile_free(profile);
    return description;
}

static json_t *list_profiles(void)
{
    json_t *profiles = json_array();
    for (size_t index = 0; platen_profile_builtin(index) != NULL; index++) {
        profiles = with_entry(profiles, describe_profile(platen_profile_builtin(index)));
    }
    return profiles;
}

static json_t *list_inputs(void)
{
    json_t *names = json_array();
    for (size_t index = 0; platen_input_form(index) != NULL; index++) {
        names = with_entry(names, json_string(platen_input_form_name(platen_input_form(index))));
    }
    return names;
}

static json_t *list_formats(void)
{
    json_t *names = json_array();
    for (size_t index = 0; platen_format(index) != NULL; index++) {
        names = with_entry(names, json_string(platen_format(index)->name));
    }
    return names;
}

/* `address` may be NULL. */
static json_t *describe_address(const Address *address)
{
    if (address == NULL) {
        return json_null();
    }
    char text[ADDRESS_TEXT_SIZE];
    address_format(address, text);
    return json_string(text);
}

void page_get_server(Request *request)
{
    const Api *api = request->api;
    const char *serial = api->serial_path;
    char host[ADDRESS_TEXT_SIZE];
    address_format_host(api->printer_address, host);
    /* clang-format off */
    reply_json(request->http, HTTP_OK, json_pack("{ss ss si so so so sb so so so}",
        "version", platen_version(),
        "host", host,
        "port", address_port(api->printer_address),
        "serial", serial != NULL ? printable_to_json(serial, strlen(serial)) : json_null(),
        "epos", describe_address(api->shop->epos_address),
        "forward", describe_address(api == api->shop->printers[0] ? api->shop->real_address : NULL),
        "needs_token", api->shop->token != NULL,
        "profiles", list_profiles(),
        "inputs", list_inputs(),
        "formats", list_formats()));
    /* clang-format on */
}
