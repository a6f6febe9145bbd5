#include <string.h>

#include "emulator/host.h"
#include "emulator/paper/receipt.h"
#include "tests/support/support.h"

#define BYTES(text) (const uint8_t *)(text), sizeof(text) - 1

typedef struct SharedPrinter {
    PlatenProfile *profile;
    Printer *printer;
    HostRequests other;
    Buffer heard; /* By the other sender. */
} SharedPrinter;

static SharedPrinter bench_start(const char *model)
{
    SharedPrinter bench = {.profile = platen_profile_load(model, NULL)};
    bench.printer = platen_printer_new(bench.profile, NULL);
    ck_assert_ptr_nonnull(bench.printer);
    printer_keep_bytes(bench.printer);
    return bench;
}

static void bench_free(SharedPrinter *bench)
{
    buffer_free(&bench->heard);
    platen_printer_free(bench->printer);
    platen_profile_free(bench->profile);
}

/* The other sender has the line for these bytes. */
static void subscribe(SharedPrinter *bench, const uint8_t *bytes, size_t length)
{
    uint8_t replies[16];
    printer_swap_requests(bench->printer, &bench->other);
    ck_assert(platen_printer_feed(bench->printer, bytes, length, NULL));
    platen_printer_read(bench->printer, replies, sizeof replies);
    printer_swap_requests(bench->printer, &bench->other);
}

static bool answer_out_of_band(SharedPrinter *bench, const uint8_t *bytes, size_t length)
{
    RealtimeScanner scanner = {0};
    ck_assert_uint_eq(printer_scan(bench->printer, &scanner, bytes, length), length);
    return printer_answer_out_of_band(bench->printer, &bench->other, &scanner, &bench->heard);
}

static void expect_bytes(const Buffer *buffer, const uint8_t *bytes, size_t length)
{
    ck_assert_uint_eq(buffer->length, length);
    ck_assert_mem_eq(buffer_text(buffer), bytes, length);
}

START_TEST(halting_sends_asb)
{
    SharedPrinter bench = bench_start("default");
    ck_assert(platen_printer_feed(bench.printer, BYTES("\035a\004"), NULL));
    uint8_t replies[16];
    ck_assert_uint_eq(platen_printer_read(bench.printer, replies, sizeof replies), 4);
    printer_set_halted(bench.printer, true);
    ck_assert_uint_eq(platen_printer_read(bench.printer, replies, sizeof replies), 4);
    ck_assert_int_eq(replies[1], 0x20); /* An unrecoverable error. */
    bench_free(&bench);
}
END_TEST

START_TEST(only_the_subscriber_hears_of_a_change_and_only_once)
{
    SharedPrinter bench = bench_start("default");
    subscribe(&bench, BYTES("\035a\010"));
    ck_assert(platen_printer_feed(bench.printer, BYTES("\033@"), NULL));
    ck_assert(platen_printer_set(bench.printer, "drawer", "open", NULL));
    printer_send_asb(bench.printer, &bench.other, &bench.heard);
    ck_assert(platen_printer_set(bench.printer, "paper", "low", NULL));
    printer_send_asb(bench.printer, &bench.other, &bench.heard);
    printer_send_asb(bench.printer, &bench.other, &bench.heard);
    expect_bytes(&bench.heard, BYTES("\x10\x00\x03\x0f"));
    uint8_t reply = 0;
    ck_assert_uint_eq(platen_printer_read(bench.printer, &reply, 1), 0);
    bench_free(&bench);
}
END_TEST

START_TEST(an_answer_out_of_band_acts_and_leaves_no_trace)
{
    SharedPrinter bench = bench_start("default");
    ck_assert(!answer_out_of_band(&bench, BYTES("\x10\x14\x01\x00\x01")));
    ck_assert(!answer_out_of_band(&bench, BYTES("\x10\x04\x01")));
    expect_bytes(&bench.heard, BYTES("\x12"));
    PlatenReceipt *receipt = platen_printer_take_receipt(bench.printer, NULL);
    ck_assert_uint_eq(receipt->event_count + receipt->replies.length, 0);
    platen_receipt_free(receipt);

    ck_assert(!answer_out_of_band(&bench, BYTES("\x10\x05\x02")));
    ck_assert(platen_printer_set(bench.printer, "cutter", "jammed", NULL));
    ck_assert(answer_out_of_band(&bench, BYTES("\x10\x05\x02")));
    bench_free(&bench);
}
END_TEST

START_TEST(a_card_goes_to_its_subscriber)
{
    SharedPrinter bench = bench_start("lk-p30");
    const char *const tracks[] = {NULL, "12", NULL};
    subscribe(&bench, BYTES("\034M2"));
    ck_assert(!printer_swipe_card(bench.printer, tracks, NULL));
    ck_assert(
        printer_swipe_card_out_of_band(bench.printer, &bench.other, tracks, &bench.heard, NULL));
    expect_bytes(&bench.heard, BYTES("\002\034\03412\034\003\r\n\0"));
    bench_free(&bench);
}
END_TEST

START_TEST(the_printer_can_stop_before_the_next_work_and_give_it_back)
{
    SharedPrinter bench = bench_start("default");
    printer_enqueue(bench.printer, BYTES("\033p\0\1\1\0\0\035r\1\033"));
    while (printer_backlog(bench.printer) > 0) {
        Step next;
        ck_assert(!printer_peek(bench.printer, &next) || next.kind == STEP_PADDING ||
                  (command_traits(&next.command) & (ONLY_ASKS | ONLY_SIGNALS)) != 0);
        printer_run(bench.printer, 1);
    }
    printer_enqueue(bench.printer, BYTES("a"));
    Step justify;
    ck_assert(printer_peek(bench.printer, &justify) && step_role(&justify) == ROLE_JUSTIFICATION);
    printer_take_back(bench.printer, &bench.heard);
    expect_bytes(&bench.heard, BYTES("\033a"));
    ck_assert_int_eq(printer_run(bench.printer, SIZE_MAX), RUN_DRAINED);
    bench_free(&bench);
}
END_TEST

START_TEST(full_speed_ends_a_macros_wait)
{
    SharedPrinter bench = bench_start("default");
    printer_set_speed(bench.printer, 1);
    ck_assert(platen_printer_feed(bench.printer, BYTES("\035:a\035:\035^\2\11\1"), NULL));
    ck_assert(printer_runs_macro(bench.printer) && printer_has_print(bench.printer));
    printer_set_speed(bench.printer, 0);
    ck_assert_int_eq(printer_run(bench.printer, SIZE_MAX), RUN_DRAINED);
    bench_free(&bench);
}
END_TEST

START_TEST(a_blank_tail_keeps_its_place_in_the_job)
{
    SharedPrinter bench = bench_start("default");
    ck_assert(platen_printer_feed(bench.printer, BYTES("a\n"), NULL));
    PlatenReceipt *receipt = platen_printer_take_receipt(bench.printer, NULL);
    ck_assert(platen_printer_feed(bench.printer, BYTES("\033a\7\033p\0\1\1\033v"), NULL));
    PlatenReceipt *tail = platen_printer_take_receipt(bench.printer, NULL);
    ck_assert(receipt_append_blank(receipt, tail));
    expect_bytes(&receipt->bytes, BYTES("a\n\033a\7\033p\0\1\1\033v"));
    expect_bytes(&receipt->replies, BYTES("\0"));
    ck_assert_uint_eq(platen_receipt_diagnostic(receipt, 0)->offset, 2);
    ck_assert_uint_eq(platen_receipt_event(receipt, 0)->offset, 5);
    ck_assert_int_eq(platen_receipt_event(receipt, 0)->line, 1);
    platen_receipt_free(tail);
    platen_receipt_free(receipt);
    bench_free(&bench);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, halting_sends_asb);
    tcase_add_test(tests, only_the_subscriber_hears_of_a_change_and_only_once);
    tcase_add_test(tests, an_answer_out_of_band_acts_and_leaves_no_trace);
    tcase_add_test(tests, a_card_goes_to_its_subscriber);
    tcase_add_test(tests, the_printer_can_stop_before_the_next_work_and_give_it_back);
    tcase_add_test(tests, full_speed_ends_a_macros_wait);
    tcase_add_test(tests, a_blank_tail_keeps_its_place_in_the_job);
}
