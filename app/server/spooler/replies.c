#include "app/server/spooler/replies.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/json.h"

enum {
    FORMAT_VERSION = 1,
    MAX_PAIRS = 1024,
    AUTOMATIC_LENGTH = 4,
    XON = 0x11,
    XOFF = 0x13,
};

/* The protocol tells them apart by their first byte. */
static ReplyKind kind_of(uint8_t first)
{
    if (first == XON || first == XOFF) {
        return REPLY_KIND_FLOW;
    }
    switch (first & 0x93) {
    case 0x12:
        return REPLY_KIND_REALTIME;
    case 0x10:
        return REPLY_KIND_AUTOMATIC;
    case 0x11:
    case 0x13:
        return REPLY_KIND_BLOCK;
    default:
        return REPLY_KIND_BYTE;
    }
}

/* Returns whether the reply is whole with this byte. */
static bool add_byte(OneReply *reply, uint8_t byte)
{
    reply->bytes[reply->length++] = byte;
    const ReplyKind kind = kind_of(reply->bytes[0]);
    if (kind == REPLY_KIND_BLOCK) {
        return byte == 0 || reply->length == MAX_REPLY_LENGTH;
    }
    return kind != REPLY_KIND_AUTOMATIC || reply->length == AUTOMATIC_LENGTH;
}

static bool is_same(const OneReply *first, const OneReply *second)
{
    return first->length == second->length &&
           memcmp(first->bytes, second->bytes, first->length) == 0;
}

/* A printer tells of its own paper and buffer unasked, which no profile could foresee. */
static bool is_news(const ReplyPair *pair)
{
    return pair->expected.length == 0 &&
           (pair->kind == REPLY_KIND_AUTOMATIC || pair->kind == REPLY_KIND_FLOW);
}

static bool differs(const ReplyPair *pair)
{
    return !is_news(pair) && !is_same(&pair->expected, &pair->actual);
}

static void remove_pair(ReplyLog *log, ReplyPair *pair)
{
    log->count--;
    memmove(pair, pair + 1, (size_t)(log->pairs + log->count - pair) * sizeof *pair);
}

/* NULL if there is no room. */
static ReplyPair *add_pair(ReplyLog *log, ReplyKind kind)
{
    ReplyPair *pairs = log->count < MAX_PAIRS
                           ? array_grow(log->pairs, &log->capacity, log->count + 1, sizeof *pairs)
                           : NULL;
    if (pairs == NULL) {
        log->left_out++;
        return NULL;
    }
    log->pairs = pairs;
    pairs[log->count] = (ReplyPair){.kind = kind, .count = 1};
    return &pairs[log->count++];
}

/* A till may poll for hours between two receipts, so equal pairs become one. */
static void complete(ReplyLog *log, ReplyPair *pair)
{
    if (differs(pair)) {
        log->differs(log->context, pair);
    }
    for (ReplyPair *other = log->pairs; other < pair; other++) {
        if (other->receipt == pair->receipt && is_same(&other->expected, &pair->expected) &&
            is_same(&other->actual, &pair->actual) &&
            strcmp(other->question, pair->question) == 0) {
            other->count++;
            remove_pair(log, pair);
            return;
        }
    }
}

static void expect_one(ReplyLog *log, const char *question, const OneReply *reply)
{
    const ReplyKind kind = kind_of(reply->bytes[0]);
    /* The copy's drawer and paper are not the real ones, so their changes are no prediction. */
    if (kind == REPLY_KIND_AUTOMATIC && strncmp(question, "GS a ", strlen("GS a ")) != 0) {
        return;
    }
    ReplyPair *pair = NULL;
    /* What came before the last receipt's end was sent cannot answer a later question. */
    for (size_t index = 0; pair == NULL && index < log->count; index++) {
        ReplyPair *early = &log->pairs[index];
        if (early->kind == kind && early->expected.length == 0 &&
            early->sent_bytes > log->taken_bytes) {
            pair = early;
        }
    }
    pair = pair != NULL ? pair : add_pair(log, kind);
    if (pair != NULL) {
        snprintf(pair->question, sizeof pair->question, "%s", question);
        pair->expected = *reply;
        pair->receipt = log->receipt;
        if (pair->actual.length > 0) {
            complete(log, pair);
        }
    }
}

void replies_expect(ReplyLog *log, const char *question, const uint8_t *bytes, size_t length)
{
    OneReply reply = {0};
    for (size_t at = 0; at < length; at++) {
        if (add_byte(&reply, bytes[at]) || at + 1 == length) {
            expect_one(log, question, &reply);
            reply.length = 0;
        }
    }
}

static void hear_one(ReplyLog *log)
{
    const ReplyKind kind = kind_of(log->arriving.bytes[0]);
    ReplyPair *pair = NULL;
    for (size_t index = 0; pair == NULL && index < log->count; index++) {
        if (log->pairs[index].kind == kind && log->pairs[index].actual.length == 0) {
            pair = &log->pairs[index];
        }
    }
    pair = pair != NULL ? pair : add_pair(log, kind);
    if (pair != NULL) {
        pair->actual = log->arriving;
        pair->sent_bytes = log->sent_bytes;
        if (pair->expected.length > 0) {
            complete(log, pair);
        }
    }
    log->arriving.length = 0;
}

void replies_hear(ReplyLog *log, const uint8_t *bytes, size_t length)
{
    for (size_t at = 0; at < length; at++) {
        if (add_byte(&log->arriving, bytes[at])) {
            hear_one(log);
        }
    }
}

bool replies_are_due(const ReplyLog *log, uint64_t receipt)
{
    for (size_t index = 0; index < log->count; index++) {
        if (log->pairs[index].actual.length == 0 && log->pairs[index].receipt <= receipt) {
            return true;
        }
    }
    return false;
}

static json_t *describe_reply(const OneReply *reply)
{
    return reply->length > 0 ? hex_to_json(reply->bytes, reply->length) : json_null();
}

static json_t *describe_pair(const ReplyPair *pair)
{
    return json_pack("{ss? so so sI sb}", "question",
                     *pair->question != '\0' ? pair->question : NULL, "printer",
                     describe_reply(&pair->actual), "profile", describe_reply(&pair->expected),
                     "count", (json_int_t)pair->count, "differs", differs(pair));
}

Attachment replies_take(ReplyLog *log, uint64_t receipt, uint64_t end_bytes)
{
    if (log->arriving.length > 0 && (replies_are_due(log, receipt) || end_bytes == UINT64_MAX)) {
        hear_one(log); /* The rest of it has not come. */
    }
    Attachment attachment = {.kind = ATTACHED_REPLIES};
    json_t *list = json_array();
    size_t kept = 0;
    for (size_t index = 0; index < log->count; index++) {
        const ReplyPair *pair = &log->pairs[index];
        const bool was_asked = pair->expected.length > 0;
        if (was_asked ? pair->receipt > receipt : pair->sent_bytes > end_bytes) {
            log->pairs[kept++] = *pair;
            continue;
        }
        if (differs(pair) && (!was_asked || pair->actual.length == 0)) {
            log->differs(log->context, pair);
        }
        attachment.differences += differs(pair);
        list = with_entry(list, describe_pair(pair));
    }
    const bool is_empty = kept == log->count && log->left_out == 0;
    append_json(&attachment.content, json_pack("{si so sI}", "version", FORMAT_VERSION, "replies",
                                               list, "left_out", (json_int_t)log->left_out));
    buffer_append_byte(&attachment.content, '\n');
    log->count = kept;
    log->left_out = 0;
    log->taken_bytes = end_bytes;
    if (is_empty) {
        buffer_free(&attachment.content);
        attachment.kind = ATTACHED_NOTHING;
    }
    return attachment;
}

void replies_free(ReplyLog *log)
{
    free(log->pairs);
}
