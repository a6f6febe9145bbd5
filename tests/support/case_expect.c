#include "tests/support/case_expect.h"

#include <string.h>

#include "base/array.h"
#include "formats/input/listing.h"

bool assemble_line(TextSpan listing, Buffer *bytes, Buffer *actual)
{
    PlatenError error = {0};
    if (listing_assemble(listing.at, span_length(listing), bytes, &error)) {
        return true;
    }
    TextSpan message = span_of(error.message);
    span_take(&message, "line 1, ");
    return tell(actual, "in the listing, %s", message.at);
}

bool dots_agree(const Bitmap *one, const Bitmap *other, Buffer *actual)
{
    if (one->height != other->height) {
        return tell(actual, "paper of %d rows against %d", one->height, other->height);
    }
    for (int y = 0; y < one->height; y++) {
        const bool differs = memcmp(bitmap_row(one, y), bitmap_row(other, y), one->row_bytes) != 0;
        for (int x = 0; differs && x < one->width; x++) {
            if (bitmap_dot(one, x, y) != bitmap_dot(other, x, y)) {
                return tell(actual, "the dots differ first at x=%d y=%d", x, y);
            }
        }
    }
    return true;
}

static bool compare_with_job(const Outcome *outcome, TextSpan listing, bool want_same,
                             Buffer *actual)
{
    Buffer job = {0};
    PlatenError error = {0};
    PlatenReceipt *other = NULL;
    if (assemble_line(listing, &job, actual)) {
        other = platen_render(outcome->profile, job.data, job.length, 0, &error);
        buffer_append_text(actual, error.message);
    }
    bool ok = other != NULL;
    if (ok) {
        const bool same = dots_agree(&outcome->receipt->dots, &other->dots, actual);
        buffer_append_text(actual, same ? "the same dots" : "");
        ok = same == want_same;
    }
    platen_receipt_free(other);
    buffer_free(&job);
    return ok;
}

static bool expect_same(const Outcome *outcome, TextSpan rest, Buffer *actual)
{
    return compare_with_job(outcome, rest, true, actual);
}

static bool expect_different(const Outcome *outcome, TextSpan rest, Buffer *actual)
{
    return compare_with_job(outcome, rest, false, actual);
}

/* Reads the leading x, y, width and height. The area must lie on the paper. */
static bool take_area(TextSpan *rest, const Bitmap *dots, Rect *area, Buffer *actual)
{
    static const char *const keys[] = {"x", "y", "width", "height"};
    int64_t values[] = {0, 0, -1, -1};
    Field field = {0};
    bool ok = true;
    for (TextSpan ahead = *rest; ok && field_take(&ahead, &field) && !span_is_empty(field.key);) {
        size_t index = 0;
        while (index < ARRAY_LENGTH(keys) && !span_equals(field.key, keys[index])) {
            index++;
        }
        ok = index < ARRAY_LENGTH(keys) &&
             span_to_number(span_of(buffer_text(&field.value)), 10, 7, &values[index]);
        *rest = ahead;
    }
    buffer_free(&field.value);
    *area = (Rect){(int)values[0], (int)values[1], (int)values[2], (int)values[3]};
    area->width = area->width < 0 ? dots->width - area->x : area->width;
    area->height = area->height < 0 ? dots->height - area->y : area->height;
    if (!ok) {
        return tell(actual, "an area has the numbers x, y, width and height");
    }
    return (!rect_is_empty(*area) && area->x + area->width <= dots->width &&
            area->y + area->height <= dots->height) ||
           tell(actual, "the area is not on the paper, which is %d x %d", dots->width,
                dots->height);
}

static bool take_only_area(TextSpan rest, const Bitmap *dots, Rect *area, Buffer *actual)
{
    if (!take_area(&rest, dots, area, actual)) {
        return false;
    }
    span_skip_comments(&rest);
    return span_is_empty(rest) || tell(actual, "'%s' is not key=value", span_excerpt(rest).text);
}

static bool expect_filled(const Bitmap *dots, TextSpan rest, bool black, Buffer *actual)
{
    Rect area;
    if (!take_only_area(rest, dots, &area, actual)) {
        return false;
    }
    for (int y = area.y; y < area.y + area.height; y++) {
        for (int x = area.x; x < area.x + area.width; x++) {
            if (bitmap_dot(dots, x, y) != black) {
                return tell(actual, "a %s dot at x=%d y=%d", black ? "white" : "black", x, y);
            }
        }
    }
    return true;
}

static bool expect_solid(const Outcome *outcome, TextSpan rest, Buffer *actual)
{
    return expect_filled(&outcome->receipt->dots, rest, true, actual);
}

static bool expect_blank(const Outcome *outcome, TextSpan rest, Buffer *actual)
{
    return expect_filled(&outcome->receipt->dots, rest, false, actual);
}

static bool expect_inked(const Outcome *outcome, TextSpan rest, Buffer *actual)
{
    Rect area;
    return take_only_area(rest, &outcome->receipt->dots, &area, actual) &&
           (bitmap_has_ink(&outcome->receipt->dots, area) || tell(actual, "no ink there"));
}

static bool expect_dots(const Outcome *outcome, TextSpan rest, Buffer *actual)
{
    const Bitmap *dots = &outcome->receipt->dots;
    Rect area;
    if (!take_area(&rest, dots, &area, actual)) {
        return false;
    }
    Field row = {0};
    int y = area.y;
    bool ok = true;
    for (; field_take(&rest, &row); y++) {
        buffer_append_byte(actual, '"');
        for (int index = 0; index < (int)row.value.length; index++) {
            const int x = area.x + index;
            const int mark = x >= dots->width || y >= dots->height ? '?'
                             : bitmap_dot(dots, x, y)              ? '#'
                                                                   : '.';
            buffer_append_byte(actual, (uint8_t)mark);
            ok = ok && mark == row.value.data[index];
        }
        buffer_append_text(actual, "\" ");
    }
    buffer_free(&row.value);
    return ok && (y > area.y || tell(actual, "no rows are given"));
}

static bool expect_transcript(const Outcome *outcome, TextSpan rest, Buffer *actual)
{
    Buffer wanted = {0};
    Field line = {0};
    while (field_take(&rest, &line)) {
        buffer_printf(&wanted, "%s\n", buffer_text(&line.value));
    }
    char *text = platen_receipt_text(outcome->receipt, NULL);
    const bool ok = text != NULL && strcmp(text, buffer_text(&wanted)) == 0;
    for (TextSpan lines = span_of(text != NULL ? text : ""); !span_is_empty(lines);) {
        const TextSpan shown = span_take_line(&lines);
        buffer_printf(actual, "\"%.*s\" ", (int)span_length(shown), shown.at);
    }
    platen_text_free(text);
    buffer_free(&line.value);
    buffer_free(&wanted);
    return ok;
}

static bool expect_limit(const Outcome *outcome, TextSpan rest, Buffer *actual)
{
    const char *message = outcome->refusal.message;
    Field words = {0};
    bool ok = outcome->refusal.status == PLATEN_ERROR_LIMIT && strstr(message, "limit") != NULL;
    while (ok && field_take(&rest, &words)) {
        ok = strstr(message, buffer_text(&words.value)) != NULL;
    }
    buffer_free(&words.value);
    return ok || tell(actual, "%s", outcome->refusal.status == PLATEN_OK ? "no refusal" : message);
}

static bool expect_records(const Outcome *outcome, TextSpan word, TextSpan rest, Buffer *actual)
{
    int64_t wanted = 0;
    const bool is_counted = span_equals(word, "no") || span_to_number(word, 10, 9, &wanted);
    if (is_counted) {
        span_skip_blanks(&rest);
        word = span_take_word(&rest, "#");
        word.end -= !span_is_empty(word) && word.end[-1] == 's';
    }
    PlatenError error = {0};
    if (!records_check_pattern(word, rest, &error)) {
        return tell(actual, "%s", error.message);
    }
    Buffer seen = {0};
    const size_t matches = records_count(&outcome->records, word, rest, &seen);
    buffer_printf(actual, "%zu such, among:%s", matches,
                  seen.length > 0 ? buffer_text(&seen) : " none");
    buffer_free(&seen);
    return is_counted ? matches == (size_t)wanted : matches > 0;
}

bool outcome_meets(const Outcome *outcome, TextSpan expectation, Buffer *actual)
{
    static const struct {
        const char *name;
        bool (*judge)(const Outcome *outcome, TextSpan rest, Buffer *actual);
    } judges[] = {
        {"solid", expect_solid}, {"blank", expect_blank},           {"inked", expect_inked},
        {"dots", expect_dots},   {"transcript", expect_transcript}, {"limit", expect_limit},
        {"same", expect_same},   {"different", expect_different},
    };
    const TextSpan word = span_take_word(&expectation, "#");
    span_skip_blanks(&expectation);
    for (size_t index = 0; index < ARRAY_LENGTH(judges); index++) {
        if (span_equals(word, judges[index].name)) {
            return judges[index].judge(outcome, expectation, actual);
        }
    }
    return expect_records(outcome, word, expectation, actual);
}
