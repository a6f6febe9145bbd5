#ifndef PLATEN_APP_SERVER_SPOOLER_PORT_H
#define PLATEN_APP_SERVER_SPOOLER_PORT_H

#include <event2/event.h>

#include "base/buffer.h"

/* The two directions of one connection, with a baud rate and flow control. It never blocks. */

typedef enum PortKind {
    PORT_SOCKET,
    PORT_SERIAL,          /* Sends XOFF and XON if the client has switched them on. */
    PORT_SERIAL_XON_XOFF, /* Always sends them. */
    PORT_NONE,            /* No descriptor: it has ended, and replies stay in the outbox. */
} PortKind;

typedef struct Port {
    PortKind kind;
    int descriptor; /* Lent; -1 once there is none. */
    int baud;       /* 0 is as fast as possible. */
    /* Called when there is something to read, and when the outbox has emptied. */
    void (*wake)(void *context);
    void *context;
    struct event *readable, *writable, *rested;
    Buffer outbox;
    uint64_t heard_us; /* When the last byte came, or will have come at this baud rate. */
    uint64_t read_bytes;
    bool has_ended;
    bool was_reset;
    bool is_paused;
    bool is_resting; /* For the sake of the baud rate. */
    bool sent_xoff;
    bool is_deaf; /* Replies are dropped. */
} Port;

/* Set the fields up to `context` first. Detach the port also after a failure. */
bool port_open(Port *port, struct event_base *base);
/* Ends the connection, frees what it holds, and stops using its descriptor. May be called again. */
void port_detach(Port *port);

/* Appends up to `room` bytes that have arrived, and returns how many. */
size_t port_read(Port *port, Buffer *inbox, size_t room);
/* Whether port_read would find bytes, or their end. */
bool port_has_news(const Port *port);
/* For a server that stops: whether the other end is free to send, and has not for a moment. */
bool port_is_silent(const Port *port, uint64_t now_us);
/* Stops or resumes listening, so that the client feels a full buffer. */
void port_pause(Port *port, bool paused);
/* Sends a reply in one piece. False the first time that one is dropped because the other end has
 * left too many unread. If memory runs out, the outbox has failed. */
bool port_send(Port *port, const uint8_t *bytes, size_t length);
/* Sends no more. A socket also ends after what has arrived, as its client may wait for a reply. */
void port_give_up(Port *port);

#endif
