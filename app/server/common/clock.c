#include "app/server/common/clock.h"

#include <time.h>

uint64_t clock_now_us(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * SECOND_US + (uint64_t)now.tv_nsec / 1000;
}

int64_t clock_date_ms(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

void timer_start(struct event *timer, uint64_t delay_us)
{
    const struct timeval delay = {.tv_sec = (time_t)(delay_us / SECOND_US),
                                  .tv_usec = (int)(delay_us % SECOND_US)};
    event_add(timer, &delay);
}

void discard_event(struct event *event)
{
    if (event != NULL) {
        event_free(event);
    }
}
