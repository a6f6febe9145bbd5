#ifndef PLATEN_ENDPOINT_LINE_H
#define PLATEN_ENDPOINT_LINE_H

#include <event2/event.h>

#include "base/buffer.h"

/* The two directions of one connection, with a baud rate and flow control. It never blocks. */

typedef enum LineKind {
    LINE_SOCKET,
    LINE_SERIAL,          /* Sends XOFF and XON if the client has switched them on. */
    LINE_SERIAL_XON_XOFF, /* Always sends them. */
    LINE_NONE,            /* No descriptor: it has ended, and replies stay in the outbox. */
} LineKind;

typedef struct Line {
    LineKind kind;
    int descriptor; /* Lent; -1 once there is none. */
    int baud;       /* 0 is as fast as possible. */
    /* Called when there is something to read, and when the outbox has emptied. */
    void (*wake)(void *context);
    void *context;
    struct event *readable, *writable, *rested;
    Buffer outbox;
    uint64_t heard_us; /* When the last byte came, or will have come at this baud rate. */
    bool has_ended;
    bool is_paused;
    bool is_resting; /* For the sake of the baud rate. */
    bool sent_xoff;
    bool is_deaf; /* Replies are dropped. */
} Line;

/* Set the fields up to `context` first. Detach the line also after a failure. */
bool line_open(Line *line, struct event_base *base);
/* Ends the line, frees what it holds, and stops using its descriptor. May be called again. */
void line_detach(Line *line);

/* Appends up to `room` bytes that have arrived, and returns how many. */
size_t line_read(Line *line, Buffer *inbox, size_t room);
/* Whether line_read would find bytes, or their end. */
bool line_has_news(const Line *line);
/* Stops or resumes listening, so that the sender feels a full buffer. */
void line_pause(Line *line, bool paused);
/* Sends a reply in one piece. False the first time that one is dropped because the other end has
 * left too many unread. If memory runs out, the outbox has failed. */
bool line_send(Line *line, const uint8_t *bytes, size_t length);
/* Sends no more. A socket also ends after what has arrived, as its client may wait for a reply. */
void line_give_up(Line *line);

#endif
