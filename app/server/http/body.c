#include "app/server/http/body.h"

#include <jansson.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/array.h"
#include "base/json.h"
#include "emulator/printer.h"

enum {
    MAX_JSON_BYTES = 16384,
    DELIMITER_SIZE = 80, /* A boundary has up to 70 characters. */
};

typedef bool MemberReader(void *result, const char *key, const json_t *value, PlatenError *error);

static json_t *parse_object(const uint8_t *bytes, size_t length, const char *example,
                            PlatenError *error)
{
    if (length > MAX_JSON_BYTES) {
        error_format(error, PLATEN_ERROR_LIMIT,
                     "the body is past the fixed limit of %d bytes for JSON; send one like %s",
                     MAX_JSON_BYTES, example);
        return NULL;
    }
    json_t *object = NULL;
    json_error_t problem;
    if (!read_json(bytes, length, &object, &problem, error)) {
        return NULL;
    }
    if (object == NULL) {
        error_format(error, PLATEN_ERROR_INVALID, "line %d of the body: %s; send JSON like %s",
                     problem.line, problem.text, example);
    } else if (!json_is_object(object)) {
        error_format(error, PLATEN_ERROR_INVALID, "the body is a list; send an object like %s",
                     example);
        json_decref(object);
        object = NULL;
    }
    return object;
}

/* Releases the object, which may be NULL. */
static bool read_members(json_t *object, MemberReader *read, void *result, PlatenError *error)
{
    bool done = object != NULL;
    for (void *member = json_object_iter(object); done && member != NULL;
         member = json_object_iter_next(object, member)) {
        done = read(result, json_object_iter_key(member), json_object_iter_value(member), error);
    }
    json_decref(object);
    return done;
}

static bool read_state(PrinterChanges *changes, const MechanismPart *part, const char *wanted,
                       PlatenError *error)
{
    Buffer states = {0};
    for (size_t index = 0; index < ARRAY_LENGTH(part->states) && part->states[index] != NULL;
         index++) {
        if (wanted != NULL && strcmp(wanted, part->states[index]) == 0 &&
            changes->part_count < MAX_PART_CHANGES) {
            changes->parts[changes->part_count++] = (PartChange){part->name, part->states[index]};
            buffer_free(&states);
            return true;
        }
        buffer_printf(&states, "%s\"%s\"", index > 0 ? ", " : "", part->states[index]);
    }
    error_format(error, PLATEN_ERROR_INVALID, "%s must be one of %s", part->name,
                 buffer_text(&states));
    buffer_free(&states);
    return false;
}

static bool read_roll(PrinterChanges *changes, const json_t *value, PlatenError *error)
{
    const double length_mm = json_number_value(value);
    if (!json_is_number(value) || length_mm < 0 || length_mm > MAX_ROLL_MM ||
        length_mm > (int)length_mm) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "roll_mm must be a whole number from 1 to %d, or 0 for an endless roll",
                         MAX_ROLL_MM);
    }
    changes->loads_roll = true;
    changes->roll_mm = (int)length_mm;
    return true;
}

static bool read_change(void *changes, const char *key, const json_t *value, PlatenError *error)
{
    if (strcmp(key, "roll_mm") == 0) {
        return read_roll(changes, value, error);
    }
    Buffer names = {0};
    const MechanismPart *part = NULL;
    for (size_t index = 0; (part = mechanism_part_at(index)) != NULL; index++) {
        if (strcmp(key, part->name) == 0) {
            buffer_free(&names);
            return read_state(changes, part, json_string_value(value), error);
        }
        buffer_printf(&names, "%s, ", part->name);
    }
    error_format(error, PLATEN_ERROR_INVALID, "\"%.40s\" cannot be set; use %sor roll_mm", key,
                 buffer_text(&names));
    buffer_free(&names);
    return false;
}

bool body_parse_changes(const uint8_t *bytes, size_t length, PrinterChanges *changes,
                        PlatenError *error)
{
    *changes = (PrinterChanges){0};
    return read_members(parse_object(bytes, length, "{\"paper\": \"out\"}", error), read_change,
                        changes, error);
}

static bool read_track(void *result, const char *key, const json_t *value, PlatenError *error)
{
    const char *const names[CARD_TRACKS] = {"track1", "track2", "track3"};
    Card *card = result;
    for (size_t track = 0; track < CARD_TRACKS; track++) {
        if (strcmp(key, names[track]) != 0) {
            continue;
        }
        if (!json_is_string(value) || json_string_length(value) >= TRACK_SIZE) {
            return error_set(error, PLATEN_ERROR_INVALID,
                             "%s must be a string that fits on a card's track", key);
        }
        snprintf(card->tracks[track], TRACK_SIZE, "%s", json_string_value(value));
        return true;
    }
    return error_set(error, PLATEN_ERROR_INVALID,
                     "a card has no \"%.40s\"; use track1, track2 or track3", key);
}

bool body_parse_card(const uint8_t *bytes, size_t length, Card *card, PlatenError *error)
{
    *card = (Card){0};
    return read_members(parse_object(bytes, length, "{\"track2\": \"1234=5678\"}", error),
                        read_track, card, error);
}

/* The body's length if it is not there. */
static size_t find_text(const Buffer *body, size_t at, const char *text)
{
    const size_t length = strlen(text);
    while (at + length <= body->length &&
           (body->data[at] != (uint8_t)*text || memcmp(body->data + at, text, length) != 0)) {
        at++;
    }
    return at + length <= body->length ? at : body->length;
}

/* The line that follows each part, with the line end before it. Empty if the type names none. */
static void find_delimiter(const char *type, char delimiter[DELIMITER_SIZE])
{
    *delimiter = '\0';
    for (; (type = strchr(type, ';')) != NULL; type++) {
        const char *at = type + 1 + strspn(type + 1, " \t");
        if (strncasecmp(at, "boundary=", strlen("boundary=")) == 0) {
            at += strlen("boundary=");
            const bool is_quoted = *at == '"';
            snprintf(delimiter, DELIMITER_SIZE, "\r\n--%.*s",
                     (int)strcspn(at + is_quoted, is_quoted ? "\"" : "; "), at + is_quoted);
        }
    }
}

bool body_unwrap_upload(Buffer *body, const char *content_type, PlatenError *error)
{
    if (content_type == NULL ||
        strncasecmp(content_type, "multipart/", strlen("multipart/")) != 0) {
        return true;
    }
    char delimiter[DELIMITER_SIZE];
    find_delimiter(content_type, delimiter);
    const size_t first = *delimiter != '\0' ? find_text(body, 0, delimiter + 2) : body->length;
    const size_t start = find_text(body, first, "\r\n\r\n") + 4;
    const size_t end = start <= body->length ? find_text(body, start, delimiter) : body->length;
    if (end == body->length) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "the form is damaged or empty; send the job itself as the body");
    }
    if (strncmp(buffer_text(body) + end + strlen(delimiter), "--", 2) != 0) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "the form has several parts; send the job alone, and options in the URL");
    }
    buffer_truncate(body, end);
    buffer_drop_front(body, start);
    return true;
}
