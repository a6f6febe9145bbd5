#ifndef PLATEN_APP_SERVER_SPOOLER_OPTIONS_H
#define PLATEN_APP_SERVER_SPOOLER_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    MAX_PRINTERS = 32,
    PRINTER_NAME_SIZE = 32,
};

typedef struct SpoolerOptions {
    uint64_t idle_us; /* A pause of this length ends a receipt. */
    uint64_t turn_us; /* How long a trickle without a cut may keep others waiting. */
    size_t buffer_bytes;
    size_t max_job_bytes; /* Of one receipt. */
    int baud;
    bool isolate;
    bool carry_over;
    bool quiet;
} SpoolerOptions;

#endif
