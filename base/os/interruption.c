#include "base/os/interruption.h"

#include <signal.h>
#include <stdatomic.h>

/* Signals belong to the process, so these cannot be anybody's fields. */
static atomic_int holds;
static atomic_int waiting_signal;

static void end_by(int signal_number)
{
    (void)signal(signal_number, SIG_DFL);
    (void)raise(signal_number);
}

void interrupt_tidily(int signal_number)
{
    if (atomic_exchange(&waiting_signal, signal_number) != 0 || holds == 0) {
        end_by(signal_number);
    }
}

bool is_interrupted(void)
{
    return waiting_signal != 0;
}

void interruption_hold(void)
{
    holds++;
}

void interruption_release(void)
{
    if (--holds == 0 && is_interrupted()) {
        end_by(waiting_signal);
    }
}
