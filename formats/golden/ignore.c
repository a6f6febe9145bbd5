#include "formats/golden/ignore.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"
#include "base/utf8.h"

enum {
    MATCH_LIMIT = 1000000,
    HEAP_LIMIT_KB = 16384,
    WORKSPACE_INTS = 16384,
    MAX_DEPTH = 32,
    MAX_AREA_DOTS = 99999999,
};

struct IgnoreRule {
    IgnoreRule *next;
    PlatenIgnoreTarget target;
    Rect area;
    pcre2_code *code;
    bool backtracks; /* Else the longest match wins, as in POSIX. */
};

struct PlatenIgnore {
    IgnoreRule *rules; /* Its own, and then... */
    const IgnoreRule *inherited;
};

/* Where POSIX and PCRE2 read the same spelling differently, POSIX wins. */

#define WORD "\\p{Alphabetic}\\p{Nd}_"
#define SPACE "\\t-\\r \\x{1680}\\x{2000}-\\x{2006}\\x{2008}-\\x{200a}\\x{205f}\\x{3000}"
#define WORD_START "(?<![" WORD "])(?=[" WORD "])"
#define WORD_END "(?<=[" WORD "])(?![" WORD "])"

typedef struct Respelling {
    const char *posix, *outside_brackets, *inside_brackets;
} Respelling;

static const Respelling respellings[] = {
    {"\\d", "[0-9]", "0-9"},
    {"\\D", "[^0-9]"},
    {"\\s", "[" SPACE "]", SPACE},
    {"\\S", "[^" SPACE "]"},
    {"\\w", "[" WORD "]", WORD},
    {"\\W", "[^" WORD "]"},
    {"\\b", "(?:" WORD_START "|" WORD_END ")"},
    {"\\B", "(?!" WORD_START "|" WORD_END ")"},
    {"\\<", WORD_START},
    {"\\>", WORD_END},
    {"\\`", "\\A"},
    {"\\'", "\\z"},
    {"{,", "{0,"},
    {"[:digit:]", NULL, "0-9"},
    {"[:xdigit:]", NULL, "0-9A-Fa-f"},
    {"[:space:]", NULL, SPACE},
    {"[:blank:]", NULL, SPACE},
    {"[:alnum:]", NULL, "\\p{Alphabetic}\\p{Nd}"},
    {"[:alpha:]", NULL,
     "\\p{Alphabetic}\\x{660}-\\x{669}\\x{6f0}-\\x{6f9}\\x{e50}-\\x{e59}\\x{ff10}-\\x{ff19}"},
    {"[:upper:]", NULL, "\\p{Uppercase}"},
    {"[:lower:]", NULL, "\\p{Lowercase}"},
    {"[:punct:]", NULL,
     "\\p{P}\\p{S}\\p{No}\\p{Cf}\\x{a0}\\x{300}-\\x{344}\\x{e47}-\\x{e4c}\\x{e4e}"},
    {"[:graph:]", NULL, "[:graph:]\\x{a0}"},
};

/* Appends the next character, escape or class, and returns what follows it. */
static const char *respell_next(const char *at, bool in_brackets, Buffer *out)
{
    for (size_t index = 0; index < ARRAY_LENGTH(respellings); index++) {
        const Respelling *row = &respellings[index];
        const char *spelling = in_brackets ? row->inside_brackets : row->outside_brackets;
        if (spelling != NULL && strncmp(at, row->posix, strlen(row->posix)) == 0) {
            /* With (?i), which PCRE2 does not apply to properties, each case is both. */
            const bool is_case =
                strstr(spelling, "case}") != NULL && strncmp(buffer_text(out), "(?i)", 4) == 0;
            buffer_append_text(out, is_case ? "\\p{Alphabetic}" : spelling);
            return at + strlen(row->posix);
        }
    }
    const bool is_named = in_brackets && at[0] == '[' && strnlen(at, 5) == 5;
    if (is_named && strchr(".=", at[1]) != NULL && at[3] == at[1] && at[4] == ']') {
        buffer_printf(out, "\\x{%x}", (uint8_t)at[2]);
        return at + 5;
    }
    const char *class_end = is_named && at[1] == ':' ? strstr(at, ":]") : NULL;
    const size_t length = class_end != NULL ? (size_t)(class_end + 2 - at)
                          : at[0] == '\\' && at[1] != '\0'
                              ? 2
                              : max_size(1, utf8_sequence_length((uint8_t)*at));
    buffer_append_text(out, in_brackets && strchr(":.=", *at) != NULL ? "\\" : "");
    buffer_append(out, at, length);
    return at + length;
}

static const char *respell_brackets(const char *at, Buffer *out)
{
    size_t opening = at[1] == '^' ? 2 : 1;
    opening += at[opening] == ']';
    buffer_append(out, at, opening);
    for (at += opening; *at != '\0' && *at != ']';) {
        at = respell_next(at, true, out);
    }
    buffer_append(out, at, *at == ']');
    return at + (*at == ']');
}

/* In POSIX a{2}+ repeats the repeat. */
static void enclose(Buffer *out, size_t start)
{
    const size_t length = out->length - start;
    if (buffer_extend(out, 3) != NULL) {
        memmove(out->data + start + 3, out->data + start, length);
        memcpy(out->data + start, "(?:", 3);
        buffer_append_byte(out, ')');
    }
}

/* Returns whether a repeat is lazy or possessive, which means nothing without backtracking. */
static bool respell(const char *at, Buffer *out)
{
    size_t groups[MAX_DEPTH + 1] = {0};
    size_t depth = 0;
    size_t atom = 0;
    bool in_bound = false;
    bool backtracks = false;
    while (*at != '\0') {
        const char first = *at;
        if (first == ')' && depth > 0) {
            atom = groups[min_size(--depth, MAX_DEPTH)];
        } else if (first == '(') {
            groups[min_size(depth++, MAX_DEPTH)] = out->length;
        } else if (strchr("*+?{", first) == NULL && !in_bound) {
            atom = out->length;
            buffer_append_text(out, first == ')' ? "\\" : "");
        }
        at = first == '[' ? respell_brackets(at, out) : respell_next(at, false, out);
        if (in_bound && first == '}' && *at != '\0' && strchr("*+{", *at) != NULL) {
            enclose(out, atom);
        } else {
            backtracks |=
                strchr("*+?}", first) != NULL && (*at == '?' || (*at == '+' && first != '}'));
        }
        in_bound = first == '{' || (in_bound && (is_ascii_digit((uint8_t)first) || first == ','));
    }
    return backtracks;
}

static bool fail(int code, const char *cure, PlatenError *error)
{
    if (code == PCRE2_ERROR_NOMEMORY || code == PCRE2_ERROR_HEAP_FAILED) {
        return error_out_of_memory(error);
    }
    PCRE2_UCHAR reason[128] = "";
    pcre2_get_error_message(code, reason, sizeof reason);
    return error_set(error, code < 0 ? PLATEN_ERROR_LIMIT : PLATEN_ERROR_INVALID, "%s; %s",
                     (const char *)reason, cure);
}

static bool compile(IgnoreRule *rule, const char *pattern, PlatenError *error)
{
    if (!utf8_is_valid((const uint8_t *)pattern, strlen(pattern))) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "it is not UTF-8; type or save it in that encoding");
    }
    if (*pattern == '\0' || strcmp(pattern, "(?i)") == 0) {
        return error_set(error, PLATEN_ERROR_INVALID, "it is empty; write . to match anything");
    }
    Buffer text = {0};
    rule->backtracks = respell(pattern, &text);
    int code = PCRE2_ERROR_NOMEMORY;
    PCRE2_SIZE offset = 0;
    if (!text.failed) {
        rule->code =
            pcre2_compile(text.data, text.length,
                          PCRE2_UTF | PCRE2_UCP | PCRE2_NO_AUTO_POSSESS | PCRE2_NEVER_BACKSLASH_C,
                          &code, &offset, NULL);
    }
    buffer_free(&text);
    return rule->code != NULL ||
           fail(code, "to match one of .[(){}*+?|^$\\ itself, put a backslash before it", error);
}

static bool parse_area(const char *text, Rect *area, PlatenError *error)
{
    int *const fields[] = {&area->x, &area->y, &area->width, &area->height};
    bool is_valid = true;
    for (size_t index = 0; is_valid && index < ARRAY_LENGTH(fields); index++) {
        char *end = NULL;
        const long number = strtol(text, &end, 10);
        const char *next = end + strspn(end, " \t");
        is_valid = end != text && *next == (index + 1 < ARRAY_LENGTH(fields) ? ',' : '\0') &&
                   number >= -MAX_AREA_DOTS && number <= MAX_AREA_DOTS;
        *fields[index] = is_valid ? (int)number : 0;
        text = next + 1;
    }
    if (!is_valid) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "write X,Y,W,H: four whole numbers of dots, such as 100,20,200,30");
    }
    return (area->x >= 0 && !rect_is_empty(*area)) ||
           error_set(error, PLATEN_ERROR_INVALID,
                     "in X,Y,W,H only Y may be negative, and W and H are at least 1");
}

PlatenIgnore *platen_ignore_new(const PlatenIgnore *inherited, PlatenError *error)
{
    PlatenIgnore *ignore = calloc(1, sizeof *ignore);
    if (ignore == NULL) {
        error_out_of_memory(error);
    } else if (inherited != NULL) {
        *ignore = (PlatenIgnore){inherited->rules, inherited->rules};
    }
    return ignore;
}

bool platen_ignore_add(PlatenIgnore *ignore, PlatenIgnoreTarget target, const char *pattern,
                       PlatenError *error)
{
    IgnoreRule *rule = malloc(sizeof *rule);
    if (rule == NULL) {
        return error_out_of_memory(error);
    }
    *rule = (IgnoreRule){.next = ignore->rules, .target = target};
    const bool is_area = target == PLATEN_IGNORE_AREA;
    if (is_area ? !parse_area(pattern, &rule->area, error) : !compile(rule, pattern, error)) {
        error_prefix(error, "bad %s '%.200s': ", is_area ? "area" : "regular expression", pattern);
        free(rule);
        return false;
    }
    ignore->rules = rule;
    return true;
}

void platen_ignore_free(PlatenIgnore *ignore)
{
    while (ignore != NULL && ignore->rules != ignore->inherited) {
        IgnoreRule *rule = ignore->rules;
        ignore->rules = rule->next;
        pcre2_code_free(rule->code);
        free(rule);
    }
    free(ignore);
}

/* Negative for no match or a failure. */
static int find(const IgnoreRule *rule, const char *text, size_t from, pcre2_match_data *match,
                pcre2_match_context *limits)
{
    int workspace[WORKSPACE_INTS];
    const PCRE2_SPTR subject = (PCRE2_SPTR)text;
    const int found = rule->backtracks
                          ? PCRE2_ERROR_DFA_UITEM
                          : pcre2_dfa_match(rule->code, subject, PCRE2_ZERO_TERMINATED, from, 0,
                                            match, limits, workspace, WORKSPACE_INTS);
    /* Such as a back reference. */
    return found == PCRE2_ERROR_DFA_UITEM || found == PCRE2_ERROR_DFA_UCOND
               ? pcre2_match(rule->code, subject, PCRE2_ZERO_TERMINATED, from, 0, match, limits)
               : found;
}

static bool mark_matches(const IgnoreRule *rule, const char *text, bool *marks, PlatenError *error)
{
    pcre2_match_data *match = pcre2_match_data_create(1, NULL);
    pcre2_match_context *limits = pcre2_match_context_create(NULL);
    int found = PCRE2_ERROR_NOMEMORY;
    if (match != NULL && limits != NULL) {
        pcre2_set_match_limit(limits, MATCH_LIMIT);
        pcre2_set_heap_limit(limits, HEAP_LIMIT_KB);
        found = find(rule, text, 0, match, limits);
    }
    if (found >= 0 && rule->target == PLATEN_IGNORE_CODE) {
        *marks = true;
    }
    for (size_t from = 0; found >= 0 && rule->target == PLATEN_IGNORE_TEXT;) {
        const PCRE2_SIZE *ends = pcre2_get_ovector_pointer(match);
        for (size_t at = ends[0]; at < ends[1]; at++) {
            marks[at] = true;
        }
        from =
            max_size(from, ends[1]) +
            (ends[1] > max_size(from, ends[0]) ? 0 : utf8_sequence_length((uint8_t)text[ends[1]]));
        found = from < strlen(text) ? find(rule, text, from, match, limits) : PCRE2_ERROR_NOMATCH;
    }
    pcre2_match_data_free(match);
    pcre2_match_context_free(limits);
    return found >= PCRE2_ERROR_NOMATCH ||
           fail(found, "an ignore rule is past a limit of PCRE2, so make it simpler", error);
}

static bool mark(const PlatenIgnore *ignore, PlatenIgnoreTarget target, const char *text,
                 bool *marks, PlatenError *error)
{
    const IgnoreRule *rule = ignore != NULL ? ignore->rules : NULL;
    while (rule != NULL && (rule->target != target || mark_matches(rule, text, marks, error))) {
        rule = rule->next;
    }
    return rule == NULL;
}

bool ignore_mark_text(const PlatenIgnore *ignore, const char *text, bool *marks, PlatenError *error)
{
    return mark(ignore, PLATEN_IGNORE_TEXT, text, marks, error);
}

bool ignore_mark_code(const PlatenIgnore *ignore, const char *data, bool *is_marked,
                      PlatenError *error)
{
    return mark(ignore, PLATEN_IGNORE_CODE, data, is_marked, error);
}

bool ignore_next_area(const PlatenIgnore *ignore, const IgnoreRule **rule, Rect *area)
{
    *rule = *rule != NULL ? (*rule)->next : ignore != NULL ? ignore->rules : NULL;
    while (*rule != NULL && (*rule)->target != PLATEN_IGNORE_AREA) {
        *rule = (*rule)->next;
    }
    *area = *rule != NULL ? (*rule)->area : (Rect){0};
    return *rule != NULL;
}
