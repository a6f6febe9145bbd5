/* What does not change while the server runs. */

#include <string.h>

#include "app/server/http/routes.h"
#include "base/json.h"

void api_get_health(Request *request)
{
    reply_json(request->http, HTTP_OK,
               json_pack("{ss ss}", "status", "ok", "version", platen_version()));
}

void api_get_openapi(Request *request)
{
    Buffer text = {0};
    embedded_file_append("openapi.json", &text);
    reply_content(request->http, HTTP_OK, JSON_MEDIA_TYPE, &text);
}

static json_t *describe_printer(const Api *api)
{
    const char *profile = api->profile->model.name;
    char host[ADDRESS_TEXT_SIZE];
    address_format_host(api->printer_address, host);
    return json_pack("{ss so ss si}", "name", api->name, "profile",
                     printable_to_json(profile, strlen(profile)), "host", host, "port",
                     address_port(api->printer_address));
}

void api_list_printers(Request *request)
{
    const Shop *shop = request->api->shop;
    json_t *printers = json_array();
    for (size_t index = 0; index < shop->printer_count; index++) {
        printers = with_entry(printers, describe_printer(shop->printers[index]));
    }
    reply_json(request->http, HTTP_OK, json_pack("{so}", "printers", printers));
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

void api_get_server(Request *request)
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
