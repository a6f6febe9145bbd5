#include <string.h>

#include "app/cli/check/outcome.h"
#include "base/os/file.h"
#include "base/utf8.h"

/* The text is printable UTF-8, of which XML also forbids U+FFFE and U+FFFF. */
static void append_escaped(Buffer *xml, const char *text, size_t length)
{
    for (size_t at = 0; at < length; at++) {
        if (strchr("&<>\"", text[at]) != NULL) {
            buffer_printf(xml, "&#%d;", text[at]);
        } else if (strncmp(text + at, "\xEF\xBF\xBE", 3) == 0 ||
                   strncmp(text + at, "\xEF\xBF\xBF", 3) == 0) {
            utf8_append(xml, REPLACEMENT_CHARACTER);
            at += 2;
        } else {
            buffer_append_byte(xml, (uint8_t)text[at]);
        }
    }
}

static void append_name(Buffer *xml, const char *path)
{
    Buffer printable = {0};
    utf8_append_printable(&printable, path, strlen(path));
    append_escaped(xml, buffer_text(&printable), printable.length);
    xml->failed = xml->failed || printable.failed;
    buffer_free(&printable);
}

/* The first line, or a "-" line with the "+" that answers it. */
static size_t gist_length(const char *words)
{
    const size_t first = strcspn(words, "\n");
    const bool is_pair = words[0] == '-' && strncmp(words + first, "\n+", 2) == 0;
    return is_pair ? first + 1 + strcspn(words + first + 1, "\n") : first;
}

void junit_append_case(Buffer *cases, const GoldenCase *test, const CaseOutcome *outcome)
{
    static const char elements[VERDICT_COUNT][8] = {
        [VERDICT_FAILED] = "failure", [VERDICT_ORPHAN] = "skipped", [VERDICT_TROUBLE] = "error"};
    const char *element = elements[outcome->verdict];
    buffer_append_text(cases, "    <testcase classname=\"platen\" name=\"");
    append_name(cases, outcome_name(test));
    buffer_append_text(cases, "\" file=\"");
    append_name(cases, outcome_name(test));
    if (*element == '\0') {
        buffer_append_text(cases, "\"/>\n");
        return;
    }
    const char *words = buffer_text(&outcome->words);
    buffer_printf(cases, "\">\n      <%s message=\"", element);
    append_escaped(cases, words, gist_length(words));
    buffer_append_text(cases, "\">");
    append_escaped(cases, words, outcome->words.length);
    buffer_printf(cases, "</%s>\n    </testcase>\n", element);
}

bool junit_write(const char *path, const Buffer *cases, const size_t counts[VERDICT_COUNT],
                 PlatenError *error)
{
    size_t total = 0;
    for (size_t verdict = 0; verdict < VERDICT_COUNT; verdict++) {
        total += counts[verdict];
    }
    Buffer xml = {0};
    buffer_printf(&xml,
                  "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite "
                  "name=\"platen check\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" "
                  "skipped=\"%zu\">\n",
                  total, counts[VERDICT_FAILED], counts[VERDICT_TROUBLE], counts[VERDICT_ORPHAN]);
    buffer_append(&xml, cases->data, cases->length);
    buffer_append_text(&xml, "  </testsuite>\n</testsuites>\n");
    const bool done = buffer_ok(cases, error) && buffer_ok(&xml, error) &&
                      folder_make_for(path, error) &&
                      file_write(path, xml.data, xml.length, SURVIVES_KILL, error);
    buffer_free(&xml);
    return done;
}
