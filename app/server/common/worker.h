#ifndef PLATEN_APP_SERVER_COMMON_WORKER_H
#define PLATEN_APP_SERVER_COMMON_WORKER_H

#include <event2/event.h>
#include <sys/queue.h>

#include "platen.h"

/* A thread for what would stall the loop: encoding, and the disk. */
typedef struct Worker Worker;

/* The caller owns a task, and leaves its data alone from worker_submit until `finish`. */
typedef struct Task {
    void (*work)(void *context);   /* On the worker's thread, in the order submitted. */
    void (*finish)(void *context); /* Afterwards, on the loop's. */
    void *context;
    STAILQ_ENTRY(Task) link;
} Task;

Worker *worker_new(struct event_base *base, PlatenError *error);
void worker_submit(Worker *worker, Task *task);
/* Works and finishes every task that is left. Accepts NULL. */
void worker_free(Worker *worker);

#endif
