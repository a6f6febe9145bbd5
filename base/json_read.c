#include "base/json_read.h"

#include <errno.h>

#include "base/headroom.h"
#include "base/saved_text.h"

enum {
    BYTES_BETWEEN_CHECKS = 4096, /* They make far less than the spare headroom. */
    ROOM_PER_BYTE = 8,           /* For the longest string, list or table so far to double. */
};

typedef struct Feeder {
    Buffer text;
    size_t position;
} Feeder;

/* Short of memory, jansson drops a byte of a string or blames the syntax. Only errno tells, and
 * only until the next number, so it gets one byte at a time. */
static size_t feed(void *room, size_t size, void *context)
{
    (void)size;
    Feeder *feeder = context;
    feeder->text.failed |= errno == ENOMEM || (feeder->position % BYTES_BETWEEN_CHECKS == 0 &&
                                               !has_headroom(ROOM_PER_BYTE * feeder->position));
    if (feeder->text.failed || feeder->position == feeder->text.length) {
        return 0;
    }
    *(uint8_t *)room = feeder->text.data[feeder->position++];
    return 1;
}

bool json_read(const uint8_t *bytes, size_t length, json_t **value, json_error_t *problem,
               PlatenError *error)
{
    Feeder feeder = {0};
    saved_text_decode(bytes, length, &feeder.text);
    errno = 0;
    *value = json_load_callback(feed, &feeder, JSON_REJECT_DUPLICATES, problem);
    const bool had_memory = !feeder.text.failed && errno != ENOMEM;
    buffer_free(&feeder.text);
    if (!had_memory) {
        json_decref(*value);
        *value = NULL;
    }
    return had_memory || error_out_of_memory(error);
}
