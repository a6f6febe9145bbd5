/* What the API reads of a request: the input as each kind of body, then its lines as the path, the
 * query, Host, Origin, Authorization and Cookie. No socket is opened, and no name is looked up. */

#include <string.h>

#include "app/server/http/body.h"
#include "app/server/http/guard.h"
#include "app/server/http/query.h"
#include "app/server/http/routes.h"
#include "base/array.h"
#include "tests/fuzz/fuzz.h"

static void read_changes(const uint8_t *bytes, size_t length)
{
    PrinterChanges changes;
    PlatenError error = {0};
    if (!body_parse_changes(bytes, length, &changes, &error)) {
        require_explained(&error);
        return;
    }
    Printer *printer = platen_printer_new(quick_profile(0), NULL);
    for (size_t index = 0; index < changes.part_count; index++) {
        const PartChange *change = &changes.parts[index];
        REQUIRE(platen_printer_set(printer, change->part, change->state, NULL));
    }
    if (changes.loads_roll) {
        printer_set_roll(printer, changes.roll_mm);
    }
    platen_printer_free(printer);
}

static void read_card(const uint8_t *bytes, size_t length)
{
    Card card;
    PlatenError error = {0};
    if (!body_parse_card(bytes, length, &card, &error)) {
        require_explained(&error);
        return;
    }
    for (size_t track = 0; track < CARD_TRACKS; track++) {
        REQUIRE(memchr(card.tracks[track], '\0', TRACK_SIZE) != NULL);
    }
}

static void read_target(const char *path, const char *query_text)
{
    struct evkeyvalq query;
    if (evhttp_parse_query_str(query_text, &query) != 0) {
        return;
    }
    char captures[MAX_CAPTURES][CAPTURE_SIZE];
    PlatenOutput options = {0};
    PlatenError error = {0};
    for (size_t index = 0; route_at(index) != NULL; index++) {
        if (route_matches(route_at(index), path, captures) &&
            query_output(&query, captures[1], &options, &error) == NULL) {
            require_explained(&error);
        }
    }
    REQUIRE(error.status != PLATEN_OK || options.scale <= PLATEN_MAX_SCALE);
    Listing listing = {0};
    uint64_t wait_us = 0;
    if (!query_listing(&query, &listing, &error) ||
        !query_seconds(&query, "wait", &wait_us, &error)) {
        require_explained(&error);
    } else {
        REQUIRE(listing.limit <= MAX_LISTED);
    }
    evhttp_clear_headers(&query);
}

static void read_head(char *text)
{
    const char *lines[6];
    for (size_t index = 0; index < ARRAY_LENGTH(lines); index++) {
        lines[index] = text;
        text += strcspn(text, "\n");
        if (*text != '\0') {
            *text++ = '\0';
        }
    }
    read_target(lines[0], lines[1]);
    const Credentials credentials = {lines[2], *lines[3] != '\0' ? lines[3] : NULL, lines[4],
                                     lines[5]};
    (void)guard_judge(&credentials, NULL);
    REQUIRE(guard_judge(&credentials, "secret") != VERDICT_ALLOWED ||
            strstr(lines[4], "secret") != NULL || strstr(lines[5], "secret") != NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    read_changes(bytes, length);
    read_card(bytes, length);
    Buffer head = {0};
    buffer_append(&head, bytes, length);
    buffer_append_byte(&head, '\0');
    read_head((char *)head.data);
    buffer_free(&head);
    return 0;
}
