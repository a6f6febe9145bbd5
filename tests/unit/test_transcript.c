#include <string.h>

#include "base/array.h"
#include "formats/output/transcript.h"
#include "tests/support/support.h"

/* Text on a line, from `start` dots, `dots` wide. */
#define TEXT(number, start, dots, words)                                                           \
    {                                                                                              \
        .type = PLATEN_ITEM_TEXT, .line = (number), .indent = (start), .width = (dots),            \
        .height = 24, .data = (words), .data_length = sizeof(words) - 1                            \
    }
#define IMAGE(number, top, rows)                                                                   \
    {                                                                                              \
        .type = PLATEN_ITEM_IMAGE, .line = (number), .y = (top), .width = 100, .height = (rows),   \
        .data = "column"                                                                           \
    }

typedef struct TranscriptCase {
    const char *title;
    PlatenItem items[5];
    const char *expected;
    PlatenEvent events[3];
    size_t event_count;
} TranscriptCase;

static const TranscriptCase cases[] = {
    {"a gap is one space for 12 dots",
     {TEXT(0, 24, 36, "Tea"), TEXT(0, 120, 12, "2")},
     "  Tea     2\n"},
    {"adjacent runs join", {TEXT(0, 0, 48, "To"), TEXT(0, 48, 27, "tal")}, "Total\n"},
    {"one space after wide text stays one",
     {TEXT(0, 0, 72, "Big"), TEXT(0, 72, 24, " a")},
     "Big a\n"},
    {"padding and rules after wide text keep their columns",
     {TEXT(0, 0, 48, "AB"), TEXT(0, 48, 36, "  1"), TEXT(1, 0, 72, "CDE"), TEXT(1, 72, 12, "│")},
     "AB    1\nCDE   │\n"},
    {"items are read by place", {TEXT(0, 60, 12, "b"), TEXT(0, 0, 12, "a")}, "a    b\n"},
    {"columns hold after wide and narrow text",
     {TEXT(0, 0, 72, "SUM"), TEXT(0, 120, 12, "1"), TEXT(1, 0, 72, "font Bee"),
      TEXT(1, 120, 12, "2")},
     "SUM       1\nfont Bee  2\n"},
    {"a Chinese character is two columns",
     {TEXT(0, 0, 48, "合計"), TEXT(0, 72, 12, "1")},
     "合計  1\n"},
    {"narrow text that has run past its column keeps words apart",
     {TEXT(0, 0, 72, "font Bee"), TEXT(0, 75, 9, "x")},
     "font Bee x\n"},
    {"overprinted text follows", {TEXT(0, 0, 48, "9.99"), TEXT(0, 0, 48, "----")}, "9.99 ----\n"},
    {"text over spaces takes its column",
     {TEXT(0, 0, 120, "ab        "), TEXT(0, 48, 12, "c")},
     "ab  c\n"},
    {"a double strike is read once", {TEXT(0, 0, 24, "ab"), TEXT(0, 1, 24, "ab")}, "ab\n"},
    {"a repeated letter is not a double strike",
     {TEXT(0, 0, 12, "a"), TEXT(0, 12, 12, "a")},
     "aa\n"},
    {"skipped lines are empty, and spaces do not trail",
     {TEXT(1, 0, 36, "a  "), TEXT(3, 24, 12, " "), TEXT(4, 0, 12, "b")},
     "\na\n\n\nb\n"},
    {"bands fold, also with stripes",
     {IMAGE(0, 0, 24), IMAGE(1, 30, 24), IMAGE(2, 60, 24), TEXT(3, 0, 12, "a")},
     "[image 100x84]\na\n"},
    {"whole pictures do not fold",
     {IMAGE(0, 0, 25), IMAGE(1, 25, 25)},
     "[image 100x25]\n[image 100x25]\n"},
    {"a symbol's bytes cannot break the line",
     {{.type = PLATEN_ITEM_SYMBOL, .symbology = "QR", .data = "a\n\0\xff", .data_length = 4}},
     "[symbol QR a\\x0a\\x00\\xff]\n"},
    {"events come before their line",
     {TEXT(0, 0, 12, "a"), TEXT(2, 0, 12, "b")},
     "a\n\n[cut]\n[drawer pin 2, 50 ms on, 100 ms off]\nb\n[beep x3]\n",
     {{.type = PLATEN_EVENT_CUT, .line = 2},
      {.type = PLATEN_EVENT_PULSE, .line = 2, .pin = 2, .on_ms = 50, .off_ms = 100},
      {.type = PLATEN_EVENT_BEEP, .line = 3, .count = 3}},
     3},
    {"nothing printed is no text", {{0}}, ""},
};

static PlatenReceipt receipt_of(TranscriptCase *example)
{
    PlatenReceipt receipt = {.sheet_count = 1,
                             .items = {example->items},
                             .events = example->events,
                             .event_count = example->event_count};
    while (example->items[receipt.items.count].data != NULL) {
        receipt.items.count++;
    }
    return receipt;
}

START_TEST(items_become_lines)
{
    TranscriptCase example = cases[_i];
    const PlatenReceipt receipt = receipt_of(&example);
    char *text = platen_receipt_text(&receipt, NULL);
    ck_assert_msg(strcmp(text, example.expected) == 0, "%s:\n%s", example.title, text);
    platen_text_free(text);
}
END_TEST

static bool check_spans(void *context, const TranscriptLine *line, PlatenError *error)
{
    (void)error;
    for (size_t index = 0; index < line->span_count; index++) {
        const PlatenItem *item = line->spans[index].item;
        if (item->type == PLATEN_ITEM_TEXT) {
            ck_assert_uint_le(line->spans[index].start, line->length);
            ck_assert(strncmp(line->text + line->spans[index].start, item->data,
                              strcspn(item->data, " ")) == 0);
        }
    }
    *(size_t *)context += line->span_count;
    return true;
}

START_TEST(each_item_has_one_span_that_points_at_its_text)
{
    TranscriptCase example = cases[_i];
    const PlatenReceipt receipt = receipt_of(&example);
    size_t count = 0;
    ck_assert(transcript_walk(&receipt, &(PlatenOutput){0}, check_spans, &count, NULL));
    ck_assert_uint_eq(count, receipt.items.count);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, items_become_lines, 0, ARRAY_LENGTH(cases));
    tcase_add_loop_test(tests, each_item_has_one_span_that_points_at_its_text, 0,
                        ARRAY_LENGTH(cases));
}
