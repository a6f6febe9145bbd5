#include "app/server/http/routes.h"

#include <string.h>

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
    int failures = 0;
    const MechanismPart *part = NULL;
    for (size_t index = 0; (part = mechanism_part_at(index)) != NULL; index++) {
        failures += json_object_set_new(state, part->name,
                                        optional_string(platen_printer_get(printer, part->name)));
    }
    json_t *rest = describe_rest(api, printer);
    failures += json_object_update(state, rest);
    json_decref(rest);
    if (failures != 0) {
        json_decref(state);
        return NULL;
    }
    return state;
}
