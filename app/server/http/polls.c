#include "app/server/http/polls.h"

#include <stdlib.h>
#include <string.h>

#include "app/server/common/clock.h"
#include "app/server/http/query.h"
#include "app/server/http/routes.h"
#include "base/numbers.h"

enum {
    MAX_PARKED = 1024
};

typedef struct Poll {
    Task task;
    Api *api;
    struct evhttp_request *http;
    char *search;
    Listing listing;
    uint64_t deadline_us;
    struct event *timer;
    bool done;
    ReceiptPage page;
    PlatenError error;
    TAILQ_ENTRY(Poll) link;
} Poll;

struct Polls {
    TAILQ_HEAD(, Poll) parked;
    size_t parked_count, max_parked;
};

static void poll_free(Poll *poll)
{
    discard_event(poll->timer);
    buffer_free(&poll->page.summaries);
    free(poll->search);
    free(poll);
}

static void answer(Poll *poll)
{
    if (poll->done) {
        Buffer text = {0};
        buffer_printf(&text, "{\"receipts\":[%s],\"more\":%s}\n",
                      buffer_text(&poll->page.summaries), poll->page.more ? "true" : "false");
        reply_content(poll->http, HTTP_OK, JSON_MEDIA_TYPE, &text);
    } else {
        reply_failure(poll->http, &poll->error);
    }
    poll_free(poll);
}

static Poll *unpark(Polls *polls, Poll *poll)
{
    TAILQ_REMOVE(&polls->parked, poll, link);
    polls->parked_count--;
    event_del(poll->timer);
    return poll;
}

static void park(Polls *polls, Poll *poll, uint64_t wait_us)
{
    if (polls->parked_count == polls->max_parked) { /* The oldest has most likely gone away. */
        answer(unpark(polls, TAILQ_FIRST(&polls->parked)));
    }
    TAILQ_INSERT_TAIL(&polls->parked, poll, link);
    polls->parked_count++;
    timer_start(poll->timer, wait_us);
}

static void on_timeout(evutil_socket_t unused, short what, void *context)
{
    (void)unused;
    (void)what;
    Poll *poll = context;
    answer(unpark(poll->api->shop->polls, poll));
}

static void look(void *context)
{
    Poll *poll = context;
    poll->done = store_list(poll->api->store, &poll->listing, &poll->page, &poll->error);
}

static void finish_look(void *context)
{
    Poll *poll = context;
    const uint64_t now_us = clock_now_us();
    if (!poll->done || poll->page.count > 0 || now_us >= poll->deadline_us) {
        answer(poll);
        return;
    }
    if (poll->listing.after < poll->page.last_seen) {
        poll->listing.after = poll->page.last_seen; /* A search need not read these again. */
    }
    if (poll->api->newest > poll->listing.after) {
        worker_submit(poll->api->reader, &poll->task);
    } else {
        park(poll->api->shop->polls, poll, poll->deadline_us - now_us);
    }
}

static bool read_poll(const Request *request, Poll *poll)
{
    uint64_t wait_us = 0;
    if (!query_listing(&request->query, &poll->listing, &poll->error) ||
        !query_seconds(&request->query, "wait", &wait_us, &poll->error)) {
        return false;
    }
    poll->deadline_us = clock_now_us() + wait_us;
    poll->timer = evtimer_new(request->api->base, on_timeout, poll);
    if (poll->listing.search != NULL) {
        poll->listing.search = poll->search = strdup(poll->listing.search);
        if (poll->search == NULL) {
            return error_out_of_memory(&poll->error);
        }
    }
    return poll->timer != NULL || error_out_of_memory(&poll->error);
}

void api_list_receipts(Request *request)
{
    Poll *poll = malloc(sizeof *poll);
    if (poll == NULL) {
        reply_out_of_memory(request->http);
        return;
    }
    *poll = (Poll){.task = {look, finish_look, poll}, .api = request->api, .http = request->http};
    if (read_poll(request, poll)) {
        worker_submit(request->api->reader, &poll->task);
    } else {
        answer(poll);
    }
}

void polls_note_receipt(Api *api, ReceiptId id)
{
    Polls *polls = api->shop->polls;
    api->newest = id;
    for (Poll *next = TAILQ_FIRST(&polls->parked); next != NULL;) {
        Poll *poll = next;
        next = TAILQ_NEXT(poll, link);
        if (poll->api == api && id > poll->listing.after) {
            worker_submit(poll->api->reader, &unpark(polls, poll)->task);
        }
    }
}

Polls *polls_new(size_t max_connections)
{
    Polls *polls = calloc(1, sizeof *polls);
    if (polls != NULL) {
        TAILQ_INIT(&polls->parked);
        /* libevent does not see a client leave while its request waits, so these must not be able
         * to take every connection. */
        polls->max_parked = min_size(MAX_PARKED, max_connections * 3 / 4);
    }
    return polls;
}

void polls_free(Polls *polls)
{
    for (Poll *next = polls != NULL ? TAILQ_FIRST(&polls->parked) : NULL; next != NULL;) {
        Poll *poll = next;
        next = TAILQ_NEXT(poll, link);
        answer(poll);
    }
    free(polls);
}
