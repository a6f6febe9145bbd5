#include "golden/ignore.h"

#include <errno.h>
#include <locale.h>
#include <regex.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/utf8.h"
#include "golden/pattern.h"

struct IgnoreRule {
    IgnoreRule *next;
    IgnoreTarget target;
    regex_t expression;
    /* With this, "." is a character whatever the user's locale. A system that lacks it has 0 here,
     * which uselocale takes as "no change", and matches bytes. */
    locale_t utf8;
};

static void free_locale(locale_t locale)
{
    if (locale != (locale_t)0) {
        freelocale(locale);
    }
}

static bool compile(IgnoreRule *rule, const PosixPattern *pattern, PlatenError *error)
{
    rule->utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    if (rule->utf8 == (locale_t)0 && errno == ENOMEM) {
        return error_out_of_memory(error);
    }
    const locale_t usual = uselocale(rule->utf8);
    const int failure = regcomp(&rule->expression, buffer_text(&pattern->text),
                                REG_EXTENDED | (pattern->any_case ? REG_ICASE : 0));
    uselocale(usual);
    if (failure == 0) {
        return true;
    }
    char reason[128];
    regerror(failure, &rule->expression, reason, sizeof reason);
    free_locale(rule->utf8);
    if (failure == REG_ESPACE) {
        return error_out_of_memory(error);
    }
    return error_set(error, PLATEN_ERROR_INVALID,
                     "%s; to match one of .[(){}*+?|^$\\ itself, put a backslash before it",
                     reason);
}

bool ignore_add(IgnoreRule **rules, IgnoreTarget target, const char *pattern, PlatenError *error)
{
    IgnoreRule *rule = malloc(sizeof *rule);
    if (rule == NULL) {
        return error_out_of_memory(error);
    }
    *rule = (IgnoreRule){.next = *rules, .target = target};
    PosixPattern posix = {0};
    const bool done = pattern_to_posix(pattern, &posix, error) && compile(rule, &posix, error);
    buffer_free(&posix.text);
    if (!done) {
        error_prefix(error, "bad regular expression '%.200s': ", pattern);
        free(rule);
        return false;
    }
    *rules = rule;
    return true;
}

void ignore_free(IgnoreRule *rules, const IgnoreRule *tail)
{
    while (rules != tail) {
        IgnoreRule *next = rules->next;
        regfree(&rules->expression);
        free_locale(rules->utf8);
        free(rules);
        rules = next;
    }
}

/* Finds the first match from `match->rm_so` in a text that ends at `match->rm_eo`. */
static bool find(const IgnoreRule *rule, const char *text, regmatch_t *match)
{
    const regoff_t from = match->rm_so;
    const int flags = from > 0 ? REG_NOTBOL : 0;
    const locale_t usual = uselocale(rule->utf8);
#ifdef REG_STARTEND
    /* This lets \b see the character before. */
    const bool found = regexec(&rule->expression, text, 1, match, flags | REG_STARTEND) == 0;
#else
    const bool found = regexec(&rule->expression, text + from, 1, match, flags) == 0;
    match->rm_so += from;
    match->rm_eo += from;
#endif
    uselocale(usual);
    return found;
}

static void mark_matches(const IgnoreRule *rule, const char *text, bool *marks)
{
    const regoff_t end = (regoff_t)strlen(text);
    regmatch_t match = {.rm_so = 0, .rm_eo = end};
    while (match.rm_so < end && find(rule, text, &match)) {
        for (regoff_t at = match.rm_so; at < match.rm_eo; at++) {
            marks[at] = true;
        }
        if (match.rm_so == match.rm_eo) {
            match.rm_eo += (regoff_t)max_size(utf8_sequence_length((uint8_t)text[match.rm_eo]), 1);
        }
        match = (regmatch_t){.rm_so = match.rm_eo, .rm_eo = end};
    }
}

/* glibc's regexec calls a lack of memory "no match", so these two look at errno. */

bool ignore_mark_text(const IgnoreRule *rules, const char *text, bool *marks)
{
    errno = 0;
    for (const IgnoreRule *rule = rules; rule != NULL; rule = rule->next) {
        if (rule->target == IGNORE_TEXT) {
            mark_matches(rule, text, marks);
        }
    }
    return errno != ENOMEM;
}

bool ignore_mark_code(const IgnoreRule *rules, const char *data, bool *mark)
{
    errno = 0;
    for (const IgnoreRule *rule = rules; rule != NULL; rule = rule->next) {
        regmatch_t match = {.rm_so = 0, .rm_eo = (regoff_t)strlen(data)};
        *mark = *mark || (rule->target == IGNORE_CODE && find(rule, data, &match));
    }
    return errno != ENOMEM;
}
