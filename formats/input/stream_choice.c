/* Tells which of a capture's streams is the printer's, or lists them for the user to tell. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"
#include "formats/input/capture_file.h"
#include "formats/input/notation.h"
#include "formats/input/reading.h"
#include "formats/input/stream.h"

enum {
    MOST_LISTED = 8, /* As many as an error's message has room for. */
    BYTES_OF_TEXT = 32,
};

typedef enum StreamRank {
    RANK_TRAFFIC,
    RANK_POSSIBLE, /* It is taken if there is no better. */
    RANK_PRINTER,
} StreamRank;

typedef struct RankedStream {
    Stream stream;
    StreamRank rank;
    size_t bytes;
} RankedStream;

typedef struct RankedStreamList {
    RankedStream *entries;
    size_t count, capacity;
} RankedStreamList;

typedef struct StreamName {
    char text[64];
} StreamName;

static StreamName name_of(const Endpoint *end)
{
    const uint8_t *at = end->address;
    unsigned words[ADDRESS_BYTES / 2];
    for (size_t index = 0; index < ARRAY_LENGTH(words); index++) {
        words[index] = read_ordered(at + 2 * index, 2, true);
    }
    const char *radio = end->transport == TRANSPORT_ATT ? "ble" : "rfcomm";
    StreamName name;
    if (end->transport == TRANSPORT_IPV4) {
        snprintf(name.text, sizeof name.text, "%d.%d.%d.%d:%d", at[0], at[1], at[2], at[3],
                 end->port);
    } else if (end->transport == TRANSPORT_IPV6) {
        snprintf(name.text, sizeof name.text, "[%x:%x:%x:%x:%x:%x:%x:%x]:%d", words[0], words[1],
                 words[2], words[3], words[4], words[5], words[6], words[7], end->port);
    } else if (end->transport == TRANSPORT_USB) {
        snprintf(name.text, sizeof name.text, "usb:%u.%u.%d", words[0], words[1], end->port);
    } else if ((words[0] | words[1] | words[2]) == 0) {
        snprintf(name.text, sizeof name.text, "%s:%u/%d", radio, words[3], end->port);
    } else {
        snprintf(name.text, sizeof name.text, "%s:%02x:%02x:%02x:%02x:%02x:%02x/%d", radio, at[0],
                 at[1], at[2], at[3], at[4], at[5], end->port);
    }
    return name;
}

/* A headset's AT commands and their answers are text too. */
static bool starts_as_text(const Buffer *bytes)
{
    const TextSpan start = {buffer_text(bytes),
                            buffer_text(bytes) + min_size(bytes->length, BYTES_OF_TEXT)};
    for (const char *at = start.at; at < start.end; at++) {
        if ((uint8_t)*at < SP && !is_one_of(*at, "\t\n\r\f")) {
            return false;
        }
    }
    return bytes->length > 2 && !span_starts_with(start, "AT+") &&
           !span_starts_with(start, "\r\n+") && !span_starts_with(start, "\r\nOK");
}

static StreamRank rank_of(const Endpoint *receiver, const Buffer *bytes)
{
    const uint8_t first = (uint8_t)*buffer_text(bytes);
    if (receiver->transport <= TRANSPORT_IPV6) {
        /* On other ports, a job inside HTTP or LPD is not the whole stream. */
        const bool is_bare = (is_escape(first) || first == DLE) && command_score(bytes) > 1;
        return receiver->port == PRINTING_PORT ? RANK_PRINTER
                                               : (is_bare ? RANK_POSSIBLE : RANK_TRAFFIC);
    }
    if (strncmp(buffer_text(bytes), "USBC", 4) == 0) { /* A disk's commands. */
        return RANK_TRAFFIC;
    }
    if (command_score(bytes) > 0) {
        return RANK_PRINTER;
    }
    return starts_as_text(bytes) || is_escape(first) ? RANK_POSSIBLE : RANK_TRAFFIC;
}

static int by_rank(const void *left, const void *right)
{
    const RankedStream *one = left;
    const RankedStream *other = right;
    if (one->rank != other->rank) {
        return (int)other->rank - (int)one->rank;
    }
    return one->stream.first_packet < other->stream.first_packet ? -1 : 1;
}

static bool find_candidates(const Streams *streams, RankedStreamList *list)
{
    Buffer bytes = {0};
    for (size_t first = 0; first < streams->count && !bytes.failed;) {
        const Stream stream = streams_at(streams, first);
        first = stream.end;
        buffer_truncate(&bytes, 0);
        if (streams_join(streams, &stream, &bytes, NULL) && bytes.length == 0) {
            continue;
        }
        RankedStream *entries =
            array_grow(list->entries, &list->capacity, list->count + 1, sizeof *entries);
        bytes.failed |= entries == NULL;
        if (entries != NULL) {
            list->entries = entries;
            entries[list->count++] =
                (RankedStream){stream, rank_of(&stream.receiver, &bytes), bytes.length};
        }
    }
    if (list->count > 0) {
        qsort(list->entries, list->count, sizeof *list->entries, by_rank);
    }
    const bool ok = !bytes.failed;
    buffer_free(&bytes);
    return ok;
}

static void append_list(const RankedStreamList *list, Buffer *text)
{
    for (size_t index = 0; index < min_size(list->count, MOST_LISTED); index++) {
        const RankedStream *entry = &list->entries[index];
        buffer_printf(text, "%s%zu is %s (%zu bytes%s)", index > 0 ? ", " : "", index + 1,
                      name_of(&entry->stream.receiver).text, entry->bytes,
                      entry->rank == RANK_TRAFFIC ? ", other traffic" : "");
    }
    if (list->count > MOST_LISTED) {
        buffer_printf(text, ", and %zu more", list->count - MOST_LISTED);
    }
}

static const RankedStream *find_wanted(const RankedStreamList *list, const char *wanted)
{
    int64_t number = 0;
    if (span_to_number(span_of(wanted), 10, 9, &number)) {
        return number >= 1 && (size_t)number <= list->count ? &list->entries[number - 1] : NULL;
    }
    for (size_t index = 0; index < list->count; index++) {
        if (span_equals_any_case(span_of(wanted),
                                 name_of(&list->entries[index].stream.receiver).text)) {
            return &list->entries[index];
        }
    }
    return NULL;
}

static const RankedStream *choose(const RankedStreamList *list, const char *wanted,
                                  PlatenError *error)
{
    if (list->count == 0) {
        error_format(error, PLATEN_ERROR_INVALID,
                     "the capture holds no data sent to TCP port %d or any other, to a USB device "
                     "or over Bluetooth; start it before the job is printed",
                     PRINTING_PORT);
        return NULL;
    }
    const RankedStream *best = list->entries;
    const bool is_alone = list->count == 1 || best[1].rank < best->rank;
    const RankedStream *chosen = wanted != NULL                          ? find_wanted(list, wanted)
                                 : is_alone && best->rank > RANK_TRAFFIC ? best
                                                                         : NULL;
    if (chosen == NULL) {
        Buffer names = {0};
        append_list(list, &names);
        error_format(error, names.failed ? PLATEN_ERROR_MEMORY : PLATEN_ERROR_INVALID,
                     "%s: %s; choose one by number or name with the stream option",
                     wanted != NULL              ? "the capture has no such stream"
                     : best->rank > RANK_TRAFFIC ? "the capture has streams to several printers"
                                                 : "no stream of the capture looks like a job",
                     buffer_text(&names));
        buffer_free(&names);
    }
    return chosen;
}

bool streams_choose(Streams *streams, StreamChoice *choice, Buffer *job, PlatenError *error)
{
    static const char descriptions[][24] = {[TRANSPORT_IPV4] = "a packet capture",
                                            [TRANSPORT_IPV6] = "a packet capture",
                                            [TRANSPORT_USB] = "a USB capture",
                                            [TRANSPORT_RFCOMM] = "a Bluetooth log",
                                            [TRANSPORT_ATT] = "a Bluetooth LE log"};
    RankedStreamList list = {0};
    streams_sort(streams);
    bool ok = (!streams->payloads.failed && find_candidates(streams, &list)) ||
              error_out_of_memory(error);
    const RankedStream *chosen = ok ? choose(&list, choice->wanted, error) : NULL;
    ok = chosen != NULL && streams_join(streams, &chosen->stream, job, error) &&
         buffer_ok(job, error);
    if (ok) {
        choice->description = descriptions[chosen->stream.receiver.transport];
    }
    if (ok && list.count > 1 && choice->wanted == NULL && choice->others != NULL) {
        append_list(&list, choice->others);
        ok = buffer_ok(choice->others, error);
    }
    free(list.entries);
    return ok;
}
