#ifndef PLATEN_APP_SERVER_HTTP_BODY_H
#define PLATEN_APP_SERVER_HTTP_BODY_H

/* The bodies that the API takes. None of this needs a socket. */

#include <stddef.h>
#include <stdint.h>

#include "platen.h"

enum {
    MAX_PART_CHANGES = 16,
    MAX_ROLL_MM = 1000000,
    CARD_TRACKS = 3,
    TRACK_SIZE = 256,
};

/* Its words are those of the mechanism's own table, so they last for ever. */
typedef struct PartChange {
    const char *part;
    const char *state;
} PartChange;

typedef struct PrinterChanges {
    PartChange parts[MAX_PART_CHANGES];
    size_t part_count;
    bool loads_roll;
    int roll_mm;
} PrinterChanges;

typedef struct Card {
    char tracks[CARD_TRACKS][TRACK_SIZE];
} Card;

/* Reads such as {"paper": "out", "roll_mm": 500}. */
bool body_parse_changes(const uint8_t *bytes, size_t length, PrinterChanges *changes,
                        PlatenError *error);
/* Reads such as {"track2": "4111111111111111=2512"}. */
bool body_parse_card(const uint8_t *bytes, size_t length, Card *card, PlatenError *error);
/* If the type, which may be NULL, is that of a form, as `curl -F` sends it, replaces the body with
 * the form's one part. */
bool body_unwrap_upload(PlatenBuffer *body, const char *content_type, PlatenError *error);

#endif
