#include "app/server/common/worker.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "app/server/common/clock.h"
#include "base/error.h"
#include "base/os/process.h"
#include "base/os/socket.h"

typedef STAILQ_HEAD(TaskQueue, Task) TaskQueue;

struct Worker {
    pthread_t thread;
    bool started;
    int wake_pipe[2]; /* Wakes the loop. */
    struct event *woken;
    pthread_mutex_t lock; /* Guards what follows. */
    pthread_cond_t changed;
    TaskQueue waiting;
    TaskQueue worked;
    bool stopping;
};

static Task *take_first(TaskQueue *queue)
{
    Task *task = STAILQ_FIRST(queue);
    if (task != NULL) {
        STAILQ_REMOVE_HEAD(queue, link);
    }
    return task;
}

static Task *await_task(Worker *worker)
{
    pthread_mutex_lock(&worker->lock);
    while (STAILQ_EMPTY(&worker->waiting) && !worker->stopping) {
        pthread_cond_wait(&worker->changed, &worker->lock);
    }
    Task *task = take_first(&worker->waiting);
    pthread_mutex_unlock(&worker->lock);
    return task;
}

static void *work_tasks(void *context)
{
    Worker *worker = context;
    for (Task *task; (task = await_task(worker)) != NULL;) {
        task->work(task->context);
        pthread_mutex_lock(&worker->lock);
        STAILQ_INSERT_TAIL(&worker->worked, task, link);
        pthread_mutex_unlock(&worker->lock);
        /* This fails only if the pipe is full, and then the loop wakes anyway. */
        (void)socket_write(worker->wake_pipe[1], "", 1);
    }
    return NULL;
}

static void finish_tasks(Worker *worker)
{
    for (;;) {
        pthread_mutex_lock(&worker->lock);
        Task *task = take_first(&worker->worked);
        pthread_mutex_unlock(&worker->lock);
        if (task == NULL) {
            return;
        }
        task->finish(task->context);
    }
}

static void on_wake(evutil_socket_t descriptor, short what, void *worker)
{
    (void)what;
    char signals[256];
    (void)socket_read(descriptor, signals, sizeof signals);
    finish_tasks(worker);
}

static bool open_wake_pipe(Worker *worker, struct event_base *base)
{
    if (!socket_pair(worker->wake_pipe)) {
        return false;
    }
    worker->woken = event_new(base, worker->wake_pipe[0], EV_READ | EV_PERSIST, on_wake, worker);
    return worker->woken != NULL && event_add(worker->woken, NULL) == 0;
}

/* Signals are the loop's business. */
static bool start_thread(Worker *worker)
{
    errno = thread_start_undisturbed(&worker->thread, work_tasks, worker);
    worker->started = errno == 0;
    return worker->started;
}

Worker *worker_new(struct event_base *base, PlatenError *error)
{
    Worker *worker = malloc(sizeof *worker);
    if (worker == NULL) {
        error_out_of_memory(error);
        return NULL;
    }
    *worker = (Worker){.wake_pipe = {-1, -1},
                       .lock = PTHREAD_MUTEX_INITIALIZER,
                       .changed = PTHREAD_COND_INITIALIZER};
    STAILQ_INIT(&worker->waiting);
    STAILQ_INIT(&worker->worked);
    if (!open_wake_pipe(worker, base) || !start_thread(worker)) {
        error_format(error, PLATEN_ERROR_FILE, "cannot start a thread: %s", strerror(errno));
        worker_free(worker);
        return NULL;
    }
    return worker;
}

void worker_submit(Worker *worker, Task *task)
{
    pthread_mutex_lock(&worker->lock);
    STAILQ_INSERT_TAIL(&worker->waiting, task, link);
    pthread_mutex_unlock(&worker->lock);
    pthread_cond_signal(&worker->changed);
}

void worker_free(Worker *worker)
{
    if (worker == NULL) {
        return;
    }
    pthread_mutex_lock(&worker->lock);
    worker->stopping = true;
    pthread_mutex_unlock(&worker->lock);
    pthread_cond_signal(&worker->changed);
    if (worker->started) {
        pthread_join(worker->thread, NULL);
    }
    do { /* Finishing a task may submit another. */
        work_tasks(worker);
        finish_tasks(worker);
    } while (!STAILQ_EMPTY(&worker->waiting));
    discard_event(worker->woken);
    if (worker->wake_pipe[0] >= 0) {
        socket_close(worker->wake_pipe[0]);
        socket_close(worker->wake_pipe[1]);
    }
    pthread_cond_destroy(&worker->changed);
    pthread_mutex_destroy(&worker->lock);
    free(worker);
}
