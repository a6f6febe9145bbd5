#ifndef PLATEN_APP_SERVER_HTTP_QUERY_H
#define PLATEN_APP_SERVER_HTTP_QUERY_H

/* The parameters of a URL. None of this needs a socket. A value is left alone if its parameter
 * is not there. */

#include <event2/keyvalq_struct.h>

#include "app/server/common/parse.h"
#include "app/server/store/store.h"

enum {
    MAX_LISTED = 1000
};

bool query_number(const struct evkeyvalq *query, const char *name, uint64_t least, uint64_t most,
                  uint64_t *number, PlatenError *error);
bool query_seconds(const struct evkeyvalq *query, const char *name, uint64_t *duration_us,
                   PlatenError *error);
/* For a parameter with two values: whether it is `yes`. */
bool query_choice(const struct evkeyvalq *query, const char *name, const char *no, const char *yes,
                  bool *chosen, PlatenError *error);
/* Takes true and false as any language spells them. */
bool query_switch(const struct evkeyvalq *query, const char *name, bool *is_on, PlatenError *error);
/* after, before, limit, order and q. The search text is lent from the query. */
bool query_listing(const struct evkeyvalq *query, Listing *listing, PlatenError *error);
/* Finds the format, and reads sheet, style and scale for it. */
const PlatenFormat *query_output(const struct evkeyvalq *query, const char *format_name,
                                 PlatenOutput *options, PlatenError *error);

#endif
