/* The roll, the clock and the tear-off: what a server does to a printer, and a case cannot. */
#include <string.h>

#include "emulator/paper/receipt.h"
#include "emulator/printer.h"
#include "tests/support/support.h"

#define BYTES(text) (const uint8_t *)(text), sizeof(text) - 1

typedef struct Bench {
    PlatenProfile *profile;
    Printer *printer;
} Bench;

/* On the A10plus and the LK-P30 a line is a sixth of an inch. */
static Bench bench_start(const char *model)
{
    Bench bench = {.profile = platen_profile_load(model, NULL)};
    bench.printer = platen_printer_new(bench.profile, NULL);
    ck_assert_ptr_nonnull(bench.printer);
    return bench;
}

static void bench_free(Bench *bench)
{
    platen_printer_free(bench->printer);
    platen_profile_free(bench->profile);
}

static void feed(const Bench *bench, const uint8_t *bytes, size_t length)
{
    ck_assert(platen_printer_feed(bench->printer, bytes, length, NULL));
}

static void set(const Bench *bench, const char *part, const char *state)
{
    ck_assert(platen_printer_set(bench->printer, part, state, NULL));
}

static void pass_time(const Bench *bench, uint32_t milliseconds)
{
    ck_assert(platen_printer_wait(bench->printer, milliseconds, NULL));
}

static void expect_replies(const Bench *bench, const uint8_t *bytes, size_t length)
{
    uint8_t replies[256];
    ck_assert_uint_eq(platen_printer_read(bench->printer, replies, sizeof replies), length);
    ck_assert_mem_eq(replies, bytes, length);
}

/* Each item as "text@y ". */
static void expect_torn_off(const Bench *bench, Tear tear, int height, const char *items)
{
    PlatenReceipt *receipt = printer_tear_off(bench->printer, tear, NULL);
    Buffer found = {0};
    ck_assert_ptr_nonnull(receipt);
    for (size_t index = 0; index < receipt->items.count; index++) {
        const PlatenItem *item = &receipt->items.entries[index];
        buffer_printf(&found, "%s@%d ", item->data, item->y);
        ck_assert(bitmap_has_ink(&receipt->dots, item_rect(item)));
    }
    ck_assert_str_eq(buffer_text(&found), items);
    ck_assert_int_eq(receipt->dots.height, height);
    buffer_free(&found);
    platen_receipt_free(receipt);
}

START_TEST(the_roll_runs_low_then_out_and_the_job_goes_on_with_the_next)
{
    Bench bench = bench_start("a10plus");
    ck_assert_int_eq(printer_roll_left_mm(bench.printer), -1);
    printer_set_roll(bench.printer, 254); /* 60 lines. */
    feed(&bench, BYTES("\035a\010\033d\065"));
    expect_replies(&bench, BYTES("\x14\x00\x00\x0f"));
    feed(&bench, BYTES("\n"));
    expect_replies(&bench, BYTES("\x14\x00\x03\x0f"));
    ck_assert_int_eq(printer_roll_left_mm(bench.printer), 25);

    feed(&bench, BYTES("\033d\005a\nb\n"));
    expect_replies(&bench, BYTES("\x1c\x00\x0f\x0f"));
    ck_assert_int_eq(printer_roll_left_mm(bench.printer), 0);
    ck_assert_uint_eq(printer_backlog(bench.printer), 2);
    ck_assert_int_eq(printer_run(bench.printer, SIZE_MAX), RUN_OFFLINE);

    set(&bench, "paper", "ok");
    expect_replies(&bench, BYTES("\x14\x00\x00\x0f"));
    ck_assert_int_eq(printer_roll_left_mm(bench.printer), 250);
    expect_torn_off(&bench, TEAR_AT_HEAD, 85 + 61 * 30, "a@1855 b@1885 ");
    bench_free(&bench);
}
END_TEST

START_TEST(the_roll_can_run_out_between_two_lines_of_one_run_of_text)
{
    Bench bench = bench_start("lk-p30");
    printer_set_roll(bench.printer, 4); /* Less than a line. */
    feed(&bench, BYTES("\035W\014\000abc\n"));
    expect_torn_off(&bench, TEAR_AT_HEAD, 30, "a@0 ");
    printer_set_roll(bench.printer, 0);
    ck_assert_int_eq(printer_run(bench.printer, SIZE_MAX), RUN_DRAINED);
    expect_torn_off(&bench, TEAR_AT_HEAD, 60, "b@0 c@30 ");
    bench_free(&bench);
}
END_TEST

START_TEST(at_a_set_speed_replies_wait_for_the_paper_unless_they_are_real_time)
{
    Bench bench = bench_start("a10plus");
    printer_set_speed(bench.printer, 127);
    feed(&bench, BYTES("\033d\036\035r\001\020\004\001")); /* Five inches: a second. */
    expect_replies(&bench, BYTES("\x16"));
    ck_assert_int_eq(printer_run(bench.printer, SIZE_MAX), RUN_BUSY);
    ck_assert_uint_eq(printer_next_deadline(bench.printer), 1000000);
    pass_time(&bench, 999);
    expect_replies(&bench, BYTES(""));
    pass_time(&bench, 1);
    expect_replies(&bench, BYTES("\x00"));
    ck_assert_uint_eq(printer_next_deadline(bench.printer), NO_DEADLINE);
    bench_free(&bench);
}
END_TEST

START_TEST(new_paper_is_waited_for_as_long_as_the_job_asked)
{
    Bench bench = bench_start("default");
    printer_set_speed(bench.printer, 100);
    feed(&bench, BYTES("\035z0\001\002")); /* Three half seconds. */
    set(&bench, "paper", "out");
    feed(&bench, BYTES("\035r\001"));
    set(&bench, "paper", "ok");
    pass_time(&bench, 1499);
    expect_replies(&bench, BYTES(""));
    pass_time(&bench, 1);
    expect_replies(&bench, BYTES("\x00"));
    bench_free(&bench);
}
END_TEST

START_TEST(a_macro_waits_before_each_run)
{
    Bench bench = bench_start("default");
    printer_set_speed(bench.printer, 100);
    feed(&bench, BYTES("\035:\035r\001\035:\035^\002\003\000"));
    expect_replies(&bench, BYTES("\x00"));
    for (int run = 0; run < 2; run++) {
        pass_time(&bench, 299);
        expect_replies(&bench, BYTES(""));
        pass_time(&bench, 1);
        expect_replies(&bench, BYTES("\x00"));
    }
    bench_free(&bench);
}
END_TEST

START_TEST(the_button_runs_a_waiting_macro_even_when_disabled_and_feeds_nothing)
{
    Bench bench = bench_start("default");
    printer_set_speed(bench.printer, 100);
    feed(&bench, BYTES("\033c5\001\035:\035r\001\035:\035^\001\000\001a\n"));
    pass_time(&bench, 5000);
    expect_replies(&bench, BYTES("\x00"));
    set(&bench, "button", "pressed");
    set(&bench, "button", "released");
    expect_replies(&bench, BYTES("\x00"));
    expect_torn_off(&bench, TEAR_AT_HEAD, 30, "a@0 ");
    bench_free(&bench);
}
END_TEST

static void count_event(void *context, const PlatenEvent *event)
{
    *(int *)context += event->type == PLATEN_EVENT_PULSE;
}

START_TEST(at_a_set_speed_any_pulse_keeps_a_real_time_one_off_its_pin)
{
    Bench bench = bench_start("pos-58");
    int pulses = 0;
    printer_observe_events(bench.printer, count_event, &pulses);
    printer_set_speed(bench.printer, 100);
    feed(&bench, BYTES("\033p\000\062\062\020\024\001\000\001"));
    ck_assert_int_eq(pulses, 1);
    pass_time(&bench, 200);
    feed(&bench, BYTES("\020\024\001\000\001"));
    ck_assert_int_eq(pulses, 2);
    bench_free(&bench);
}
END_TEST

START_TEST(only_a_cover_opened_while_printing_is_an_error_on_the_lk_p30)
{
    Bench bench = bench_start("lk-p30");
    printer_set_speed(bench.printer, 100);
    feed(&bench, BYTES("\n"));
    set(&bench, "cover", "open");
    ck_assert_mem_eq(printer_status(bench.printer).realtime, "\x1a\x56\x52\x12", 4);
    set(&bench, "cover", "closed");
    pass_time(&bench, 100);
    set(&bench, "cover", "open");
    ck_assert_mem_eq(printer_status(bench.printer).realtime, "\x1a\x16\x12\x12", 4);
    bench_free(&bench);
}
END_TEST

START_TEST(what_lies_between_blade_and_head_starts_the_next_receipt)
{
    Bench bench = bench_start("a10plus"); /* Its blade is 85 dots past the head. */
    printer_enqueue(bench.printer, BYTES("a\033d\004b\n\035V\000c\n"));
    ck_assert_int_eq(printer_run(bench.printer, SIZE_MAX), RUN_CUT);
    expect_torn_off(&bench, TEAR_AT_LAST_CUT, 150, "a@85 ");
    ck_assert_int_eq(printer_run(bench.printer, SIZE_MAX), RUN_DRAINED);
    expect_torn_off(&bench, TEAR_AT_HEAD, 115, "b@55 c@85 ");
    bench_free(&bench);
}
END_TEST

START_TEST(a_halt_is_an_unrecoverable_error_that_loses_nothing)
{
    Bench bench = bench_start("default");
    printer_set_halted(bench.printer, true);
    feed(&bench, BYTES("a\n\020\005\001\020\004\002\020\004\003"));
    expect_replies(&bench, BYTES("\x52\x32"));
    ck_assert_mem_eq(printer_status(bench.printer).automatic, "\x1c\x20\x00\x0f", 4);
    printer_set_halted(bench.printer, false);
    ck_assert_int_eq(printer_run(bench.printer, SIZE_MAX), RUN_DRAINED);
    expect_torn_off(&bench, TEAR_AT_HEAD, 30, "a@0 ");
    bench_free(&bench);
}
END_TEST

START_TEST(a_small_budget_yields_and_a_stalled_raster_prints_its_whole_rows)
{
    Bench bench = bench_start("default");
    printer_enqueue(bench.printer, BYTES("a\n\035v0\000\002\000\011\000\377\377\377\377\377"));
    ck_assert_int_eq(printer_run(bench.printer, 0), RUN_YIELDED);
    ck_assert_int_eq(printer_run(bench.printer, SIZE_MAX), RUN_DRAINED);
    printer_print_unfinished(bench.printer);
    expect_torn_off(&bench, TEAR_AT_HEAD, 32, "a@0 raster@30 ");
    bench_free(&bench);
}
END_TEST

static void expect_refused_card(const Bench *bench, const char *second_track, const char *words)
{
    PlatenError error = {0};
    ck_assert(
        !printer_swipe_card(bench->printer, (const char *[]){NULL, second_track, NULL}, &error));
    ck_assert_msg(strstr(error.message, words) != NULL, "%s", error.message);
}

START_TEST(a_card_gives_the_tracks_that_were_asked_for_once)
{
    Bench bench = bench_start("lk-p30");
    feed(&bench, BYTES("\034M6"));
    expect_refused_card(&bench, "12345678901234567890123456789012345678", "at most 37");
    expect_refused_card(&bench, "1\n", "printable");
    ck_assert(printer_swipe_card(bench.printer, (const char *[]){"NAME", "42", "7"}, NULL));
    expect_replies(&bench, BYTES("\002\034\03442\0347\003\r\n\000"));
    expect_refused_card(&bench, "42", "FS M");
    bench_free(&bench);

    bench = bench_start("default");
    expect_refused_card(&bench, "42", "no card reader");
    bench_free(&bench);
}
END_TEST

START_TEST(a_wrong_part_or_state_is_refused_with_the_right_ones)
{
    Bench bench = bench_start("default");
    PlatenError error = {0};
    ck_assert(!platen_printer_set(bench.printer, "lid", "open", &error));
    ck_assert_ptr_nonnull(strstr(error.message, "cover"));
    error = (PlatenError){0};
    ck_assert(!platen_printer_set(bench.printer, "paper", "gone", &error));
    ck_assert_ptr_nonnull(strstr(error.message, "ok, low or out"));
    ck_assert_ptr_null(platen_printer_get(bench.printer, "lid"));
    bench_free(&bench);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_roll_runs_low_then_out_and_the_job_goes_on_with_the_next);
    tcase_add_test(tests, the_roll_can_run_out_between_two_lines_of_one_run_of_text);
    tcase_add_test(tests, at_a_set_speed_replies_wait_for_the_paper_unless_they_are_real_time);
    tcase_add_test(tests, new_paper_is_waited_for_as_long_as_the_job_asked);
    tcase_add_test(tests, a_macro_waits_before_each_run);
    tcase_add_test(tests, the_button_runs_a_waiting_macro_even_when_disabled_and_feeds_nothing);
    tcase_add_test(tests, at_a_set_speed_any_pulse_keeps_a_real_time_one_off_its_pin);
    tcase_add_test(tests, only_a_cover_opened_while_printing_is_an_error_on_the_lk_p30);
    tcase_add_test(tests, what_lies_between_blade_and_head_starts_the_next_receipt);
    tcase_add_test(tests, a_halt_is_an_unrecoverable_error_that_loses_nothing);
    tcase_add_test(tests, a_small_budget_yields_and_a_stalled_raster_prints_its_whole_rows);
    tcase_add_test(tests, a_card_gives_the_tracks_that_were_asked_for_once);
    tcase_add_test(tests, a_wrong_part_or_state_is_refused_with_the_right_ones);
}
