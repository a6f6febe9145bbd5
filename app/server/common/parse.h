#ifndef PLATEN_APP_SERVER_COMMON_PARSE_H
#define PLATEN_APP_SERVER_COMMON_PARSE_H

#include <stdbool.h>
#include <stdint.h>

enum {
    MAX_SECONDS = 86400
};

/* Reads digits, or such as "500.0", as languages write a number that they have computed. */
bool parse_whole_number(const char *text, uint64_t *number);

/* Reads a time such as "2" or "0.5", of up to a day. */
bool parse_seconds(const char *text, uint64_t *duration_us);

#endif
