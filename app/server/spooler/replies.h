#ifndef PLATEN_APP_SERVER_SPOOLER_REPLIES_H
#define PLATEN_APP_SERVER_SPOOLER_REPLIES_H

/* Pairs what a real printer answers on one connection with what the profile would have. Either may
 * come first, and real-time replies overtake the others, so each kind is paired in its own order.
 * None of this needs a socket. */

#include "app/server/store/store.h"

enum {
    MAX_REPLY_LENGTH = 96, /* A longer one counts as several. */
    QUESTION_SIZE = 48,
};

typedef enum ReplyKind {
    REPLY_KIND_REALTIME,
    REPLY_KIND_AUTOMATIC,
    REPLY_KIND_BLOCK,
    REPLY_KIND_FLOW, /* XON and XOFF. */
    REPLY_KIND_BYTE,
} ReplyKind;

typedef struct OneReply {
    uint8_t bytes[MAX_REPLY_LENGTH];
    size_t length; /* 0 if there is none. */
} OneReply;

typedef struct ReplyPair {
    char question[QUESTION_SIZE];
    ReplyKind kind;
    OneReply expected, actual;
    uint64_t receipt;    /* Counts those of the connection. With `expected` only. */
    uint64_t sent_bytes; /* So much of the job was on its way when `actual` came. */
    size_t count;
} ReplyPair;

/* Set the first two fields, and leave the rest 0. */
typedef struct ReplyLog {
    void (*differs)(void *context, const ReplyPair *pair);
    void *context;
    ReplyPair *pairs;
    size_t count, capacity;
    size_t left_out;
    OneReply arriving;
    uint64_t sent_bytes; /* The caller counts. */
    uint64_t receipt;    /* To which questions now belong. The caller counts. */
    uint64_t taken_bytes;
} ReplyLog;

void replies_expect(ReplyLog *log, const char *question, const uint8_t *bytes, size_t length);
void replies_hear(ReplyLog *log, const uint8_t *bytes, size_t length);
/* Whether a question of this receipt, or an earlier one, still waits for the real printer. */
bool replies_are_due(const ReplyLog *log, uint64_t receipt);
/* Takes out what belongs to a receipt that ends after `end_bytes` of the connection, and gives it
 * as an attachment. */
Attachment replies_take(ReplyLog *log, uint64_t receipt, uint64_t end_bytes);
void replies_free(ReplyLog *log);

#endif
