#ifndef PLATEN_APP_SERVER_COMMON_CLOCK_H
#define PLATEN_APP_SERVER_COMMON_CLOCK_H

#include <event2/event.h>
#include <stdint.h>

#define MILLISECOND_US UINT64_C(1000)
#define SECOND_US UINT64_C(1000000)

/* Never steps back. */
uint64_t clock_now_us(void);
/* Since 1970. */
int64_t clock_date_ms(void);

/* Starts a timer, or moves it if it is running. With no delay it fires once the sockets have been
 * looked at. */
void timer_start(struct event *timer, uint64_t delay_us);
/* As event_free, but accepts NULL. */
void discard_event(struct event *event);

static inline uint64_t earlier_time(uint64_t a_us, uint64_t b_us)
{
    return a_us < b_us ? a_us : b_us;
}

#endif
