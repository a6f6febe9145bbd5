#include "endpoint/http/query.h"

#include <event2/http.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "endpoint/common/clock.h"

#define DIGITS "0123456789"
#define MAX_NUMBER UINT64_C(999999999999999)

enum {
    MAX_DIGITS = 15,
    MAX_SECONDS = 86400,
};

bool parse_whole_number(const char *text, uint64_t *number)
{
    const size_t digits = strspn(text, DIGITS);
    if (digits == 0 || digits > MAX_DIGITS || text[digits] != '\0') {
        return false;
    }
    *number = strtoull(text, NULL, 10);
    return true;
}

bool parse_seconds(const char *text, uint64_t *duration_us)
{
    const char *point = text + strspn(text, DIGITS);
    const char *fraction = point + (*point == '.');
    const uint64_t seconds = point > text ? strtoull(text, NULL, 10) : 0;
    if (fraction[strspn(fraction, DIGITS)] != '\0' || strpbrk(text, DIGITS) == NULL ||
        seconds > MAX_SECONDS) {
        return false;
    }
    *duration_us = seconds * SECOND_US;
    for (uint64_t unit_us = SECOND_US / 10; *fraction != '\0'; unit_us /= 10) {
        *duration_us += (uint64_t)(*fraction++ - '0') * unit_us;
    }
    return true;
}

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
    *chosen = strcmp(text, yes) == 0;
    return *chosen || strcmp(text, no) == 0 ||
           error_set(error, PLATEN_ERROR_INVALID, "%s must be %s or %s, not \"%.40s\"", name, no,
                     yes, text);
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

static const OutputFormat *find_format(const char *name, PlatenError *error)
{
    const OutputFormat *format = output_format_find(name);
    if (format == NULL) {
        Buffer names = {0};
        for (size_t index = 0; output_format_at(index) != NULL; index++) {
            buffer_printf(&names, "%s%s", index > 0 ? ", " : "", output_format_at(index)->name);
        }
        error_format(error, PLATEN_ERROR_INVALID, "there is no format \"%.40s\"; use one of %s",
                     name, buffer_text(&names));
        buffer_free(&names);
    }
    return format;
}

/* The parameter that this format has no use for, or NULL. */
static const char *find_misfit(const OutputFormat *format, const OutputOptions *options)
{
    if (options->sheet > 0 && (format->is_text || strcmp(format->name, "bin") == 0)) {
        return "sheet";
    }
    if (options->style != STYLE_DOTS && !format->has_styles) {
        return "style";
    }
    return options->scale > 1 && !format->has_scale ? "scale" : NULL;
}

const OutputFormat *query_output(const struct evkeyvalq *query, const char *format_name,
                                 OutputOptions *options, PlatenError *error)
{
    const OutputFormat *format = find_format(format_name, error);
    uint64_t sheet = 0;
    uint64_t scale = 0;
    bool as_paper = false;
    if (format == NULL || !query_number(query, "sheet", 1, INT32_MAX, &sheet, error) ||
        !query_number(query, "scale", 1, OUTPUT_MAX_SCALE, &scale, error) ||
        !query_choice(query, "style", "dots", "paper", &as_paper, error)) {
        return NULL;
    }
    *options = (OutputOptions){
        .sheet = (size_t)sheet, .style = as_paper ? STYLE_PAPER : STYLE_DOTS, .scale = (int)scale};
    const char *misfit = find_misfit(format, options);
    if (misfit != NULL) {
        error_format(error, PLATEN_ERROR_INVALID, "%s has no %s; leave it out, or ask for png",
                     format->name, misfit);
        return NULL;
    }
    return format;
}
