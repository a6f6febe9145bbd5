#include "app/server/http/query.h"

#include <event2/http.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "app/server/common/clock.h"
#include "base/array.h"

#define MAX_NUMBER UINT64_C(999999999999999)

bool query_number(const struct evkeyvalq *query, const char *name, uint64_t least, uint64_t most,
                  uint64_t *number, PlatenError *error)
{
    const char *text = evhttp_find_header(query, name);
    return text == NULL ||
           (parse_whole_number(text, number) && *number >= least && *number <= most) ||
           error_set(error, PLATEN_ERROR_INVALID,
                     "%s must be a whole number from %" PRIu64 " to %" PRIu64 ", not \"%.40s\"",
                     name, least, most, text);
}

bool query_seconds(const struct evkeyvalq *query, const char *name, uint64_t *duration_us,
                   PlatenError *error)
{
    const char *text = evhttp_find_header(query, name);
    return text == NULL || parse_seconds(text, duration_us) ||
           error_set(error, PLATEN_ERROR_INVALID,
                     "%s must be seconds from 0 to %d, such as 2 or 0.5, not \"%.40s\"", name,
                     MAX_SECONDS, text);
}

bool query_choice(const struct evkeyvalq *query, const char *name, const char *no, const char *yes,
                  bool *chosen, PlatenError *error)
{
    const char *text = evhttp_find_header(query, name);
    if (text == NULL) {
        return true;
    }
    *chosen = strcasecmp(text, yes) == 0;
    return *chosen || strcasecmp(text, no) == 0 ||
           error_set(error, PLATEN_ERROR_INVALID, "%s must be %s or %s, not \"%.40s\"", name, no,
                     yes, text);
}

bool query_switch(const struct evkeyvalq *query, const char *name, bool *is_on, PlatenError *error)
{
    static const char words[][2][6] = {{"0", "1"}, {"no", "yes"}, {"off", "on"}};
    for (size_t index = 0; index < ARRAY_LENGTH(words); index++) {
        if (query_choice(query, name, words[index][0], words[index][1], is_on, NULL)) {
            return true;
        }
    }
    return query_choice(query, name, "false", "true", is_on, error);
}

bool query_listing(const struct evkeyvalq *query, Listing *listing, PlatenError *error)
{
    *listing = (Listing){.search = evhttp_find_header(query, "q")};
    uint64_t limit = MAX_LISTED;
    const bool done =
        query_number(query, "after", 0, MAX_NUMBER, &listing->after, error) &&
        query_number(query, "before", 1, MAX_NUMBER, &listing->before, error) &&
        query_number(query, "limit", 1, MAX_LISTED, &limit, error) &&
        query_choice(query, "order", "oldest", "newest", &listing->newest_first, error);
    listing->limit = (size_t)limit;
    return done;
}

static const PlatenFormat *find_format(const char *name, PlatenError *error)
{
    const PlatenFormat *format = platen_format_find(name);
    if (format == NULL) {
        Buffer names = {0};
        for (size_t index = 0; platen_format(index) != NULL; index++) {
            buffer_printf(&names, "%s%s", index > 0 ? ", " : "", platen_format(index)->name);
        }
        error_format(error, PLATEN_ERROR_INVALID, "there is no format \"%.40s\"; use one of %s",
                     name, buffer_text(&names));
        buffer_free(&names);
    }
    return format;
}

/* The parameter that this format has no use for, or NULL. */
static const char *find_misfit(const PlatenFormat *format, const PlatenOutput *options)
{
    if (options->sheet > 0 && (format->is_text || strcmp(format->name, "bin") == 0)) {
        return "sheet";
    }
    if (options->style != PLATEN_STYLE_DOTS && !format->has_styles) {
        return "style";
    }
    return options->scale > 1 && !format->has_scale ? "scale" : NULL;
}

const PlatenFormat *query_output(const struct evkeyvalq *query, const char *format_name,
                                 PlatenOutput *options, PlatenError *error)
{
    const PlatenFormat *format = find_format(format_name, error);
    uint64_t sheet = 0;
    uint64_t scale = 0;
    bool as_paper = false;
    if (format == NULL || !query_number(query, "sheet", 1, INT32_MAX, &sheet, error) ||
        !query_number(query, "scale", 1, PLATEN_MAX_SCALE, &scale, error) ||
        !query_choice(query, "style", "dots", "paper", &as_paper, error)) {
        return NULL;
    }
    *options = (PlatenOutput){.sheet = (size_t)sheet,
                              .style = as_paper ? PLATEN_STYLE_PAPER : PLATEN_STYLE_DOTS,
                              .scale = (int)scale};
    const char *misfit = find_misfit(format, options);
    if (misfit != NULL) {
        error_format(error, PLATEN_ERROR_INVALID, "%s has no %s; leave it out, or ask for png",
                     format->name, misfit);
        return NULL;
    }
    return format;
}
