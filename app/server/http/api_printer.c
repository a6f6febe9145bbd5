#include <string.h>

#include "app/server/http/body.h"
#include "app/server/http/events.h"
#include "app/server/http/routes.h"
#include "base/json.h"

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

void api_get_printer(Request *request)
{
    reply_json(request->http, HTTP_OK, printer_state_json(request->api));
}

static bool apply_changes(Printer *printer, const PrinterChanges *changes, PlatenError *error)
{
    if (changes->loads_roll) {
        printer_set_roll(printer, changes->roll_mm);
    }
    for (size_t index = 0; index < changes->part_count; index++) {
        const PartChange *change = &changes->parts[index];
        if (!printer_set_part(printer, change->part, change->state, error)) {
            return false;
        }
    }
    return true;
}

static bool change_printer(const Api *api, const PrinterChanges *changes, PlatenError *error)
{
    const bool done = apply_changes(spooler_touch(api->spooler), changes, error);
    spooler_resume(api->spooler);
    events_send_state(api); /* Not every model's status bytes show every part. */
    return done;
}

static void reply_with_state(Request *request, bool done, const PlatenError *error)
{
    if (done) {
        api_get_printer(request);
    } else {
        reply_failure(request->http, error);
    }
}

void api_change_printer(Request *request)
{
    Buffer body = {0};
    request_take_body(request, &body);
    PlatenError error;
    PrinterChanges changes;
    const bool done = buffer_ok(&body, &error) &&
                      body_parse_changes(body.data, body.length, &changes, &error) &&
                      change_printer(request->api, &changes, &error);
    buffer_free(&body);
    reply_with_state(request, done, &error);
}

void api_press_feed(Request *request)
{
    const PrinterChanges press = {.parts = {{"button", "pressed"}}, .part_count = 1};
    const PrinterChanges release = {.parts = {{"button", "released"}}, .part_count = 1};
    PlatenError error;
    const bool done = change_printer(request->api, &press, &error) &&
                      change_printer(request->api, &release, &error);
    reply_with_state(request, done, &error);
}

void api_swipe_card(Request *request)
{
    Buffer body = {0};
    request_take_body(request, &body);
    PlatenError error;
    Card card;
    const bool is_valid =
        buffer_ok(&body, &error) && body_parse_card(body.data, body.length, &card, &error);
    buffer_free(&body);
    const char *const tracks[CARD_TRACKS] = {card.tracks[0], card.tracks[1], card.tracks[2]};
    const bool done = is_valid && spooler_swipe_card(request->api->spooler, tracks, &error);
    reply_with_state(request, done, &error);
}
