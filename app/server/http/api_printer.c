#include <string.h>

#include "app/server/http/body.h"
#include "app/server/http/events.h"
#include "app/server/http/routes.h"
#include "base/json.h"

static json_t *optional_string(const char *text)
{
    return text != NULL ? printable_to_json(text, strlen(text)) : json_null();
}

static json_t *describe_rest(const Api *api, const Printer *printer)
{
    const StatusBytes status = printer_status(printer);
    const int roll_left_mm = printer_roll_left_mm(printer);
    /* clang-format off */
    return json_pack("{sb so sI so s{so so} so si si sb}",
        "online", status.online,
        "fault", optional_string(spooler_fault(api->spooler)),
        "waiting_bytes", (json_int_t)spooler_waiting_bytes(api->spooler),
        "roll_left_mm", roll_left_mm >= 0 ? json_integer(roll_left_mm) : json_null(),
        "status",
            "realtime", hex_to_json(status.realtime, sizeof status.realtime),
            "automatic", hex_to_json(status.automatic, sizeof status.automatic),
        "profile", optional_string(api->profile->model.name),
        "width", api->profile->paper.width,
        "dpi", api->profile->paper.dpi,
        "card_reader", api->profile->card_reader.present);
    /* clang-format on */
}

json_t *printer_state_json(const Api *api)
{
    const Printer *printer = spooler_printer(api->spooler);
    json_t *state = json_object();
    const char *part = NULL;
    for (size_t index = 0; (part = platen_printer_part(index)) != NULL; index++) {
        state = with_member(state, part, json_string(platen_printer_get(printer, part)));
    }
    json_t *rest = describe_rest(api, printer);
    if (json_object_update(state, rest) != 0) {
        json_decref(state);
        state = NULL;
    }
    json_decref(rest);
    return state;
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
