#include "base/os/parallel.h"

#include <stdbool.h>
#include <stdlib.h>

#include "base/numbers.h"

enum {
    MAX_THREADS = 256,
    /* zint takes about 200 kB, which is more than some C libraries give a thread. */
    STACK_BYTES = 2 << 20,
};

typedef struct Pool {
    ParallelTask *work;
    ParallelTask *finish;
    void *context;
    size_t count;
    pthread_mutex_t lock; /* Guards what follows. */
    size_t next_to_start;
    size_t next_to_finish;
    bool *done;
} Pool;

int thread_start(pthread_t *thread, void *(*run)(void *), void *argument)
{
    pthread_attr_t attributes;
    int failure = pthread_attr_init(&attributes);
    if (failure != 0) {
        return failure;
    }
    failure = pthread_attr_setstacksize(&attributes, STACK_BYTES);
    if (failure == 0) {
        failure = pthread_create(thread, &attributes, run, argument);
    }
    pthread_attr_destroy(&attributes);
    return failure;
}

static void *run_tasks(void *argument)
{
    Pool *pool = argument;
    pthread_mutex_lock(&pool->lock);
    while (pool->next_to_start < pool->count) {
        const size_t index = pool->next_to_start++;
        pthread_mutex_unlock(&pool->lock);
        pool->work(pool->context, index);
        pthread_mutex_lock(&pool->lock);
        pool->done[index] = true;
        while (pool->finish != NULL && pool->next_to_finish < pool->count &&
               pool->done[pool->next_to_finish]) {
            pool->finish(pool->context, pool->next_to_finish++);
        }
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

static void run_pool(Pool *pool, size_t threads)
{
    pthread_t others[MAX_THREADS];
    size_t started = 0;
    while (started + 1 < threads && thread_start(&others[started], run_tasks, pool) == 0) {
        started++;
    }
    run_tasks(pool);
    while (started > 0) {
        pthread_join(others[--started], NULL);
    }
}

void parallel_for(size_t count, size_t threads, ParallelTask *work, ParallelTask *finish,
                  void *context)
{
    threads = min_size(min_size(threads, count), MAX_THREADS);
    Pool pool = {.work = work, .finish = finish, .context = context, .count = count};
    pool.done = threads > 1 ? calloc(count, sizeof *pool.done) : NULL;
    if (pool.done != NULL && pthread_mutex_init(&pool.lock, NULL) == 0) {
        run_pool(&pool, threads);
        pthread_mutex_destroy(&pool.lock);
    } else {
        for (size_t index = 0; index < count; index++) {
            work(context, index);
            if (finish != NULL) {
                finish(context, index);
            }
        }
    }
    free(pool.done);
}
