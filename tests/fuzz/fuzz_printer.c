/* A printer as a server drives it: bytes in pieces, between faults, ticks of the clock and tears.
 * In the input, ACTION_MARK and two more bytes are an action; all else is sent. */

#include <string.h>

#include "base/array.h"
#include "emulator/host.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/invariants.h"

enum {
    ACTION_MARK = 0xF5,
    ACTION_BYTES = 3,
    MAX_RUNS = 64,
};

typedef struct FuzzedPrinter {
    Printer *printer;
    RealtimeScanner scanner;
    HostRequests other_sender;
    Buffer replies;
    size_t budget;
    uint64_t now_us;
    bool tears_at_cuts;
    bool was_torn_at_cut;
} FuzzedPrinter;

static void tear(FuzzedPrinter *bench, uint8_t argument)
{
    PlatenReceipt *receipt =
        printer_tear_off(bench->printer, argument % 2 ? TEAR_AT_HEAD : TEAR_AT_LAST_CUT, NULL);
    REQUIRE(receipt != NULL);
    if (argument % 2 && !bench->was_torn_at_cut) {
        require_sound(receipt);
    }
    REQUIRE(torn_receipt_flaw(receipt) == NULL);
    bench->was_torn_at_cut = argument % 2 == 0;
    if (argument % 8 >= 6) {
        require_writable(receipt);
    }
    platen_receipt_free(receipt);
}

static void run(FuzzedPrinter *bench)
{
    for (int count = 0; count < MAX_RUNS; count++) {
        const RunOutcome outcome = printer_run(bench->printer, bench->budget);
        if (outcome == RUN_CUT && bench->tears_at_cuts) {
            tear(bench, 0);
        } else if (outcome != RUN_CUT && outcome != RUN_YIELDED) {
            return;
        }
    }
}

static void send_bytes(FuzzedPrinter *bench, const uint8_t *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        const size_t count =
            printer_scan(bench->printer, &bench->scanner, bytes + done, length - done);
        REQUIRE(count > 0);
        printer_enqueue(bench->printer, bytes + done, count);
        run(bench);
        if (bench->scanner.found != NULL) {
            printer_answer(bench->printer, &bench->scanner, &bench->replies);
        }
        done += count;
    }
}

static void set_part(FuzzedPrinter *bench, uint8_t argument)
{
    const MechanismPart *part = mechanism_part_at(argument / 4U % 8);
    if (part != NULL && part->states[argument % 4] != NULL) {
        printer_set_part(bench->printer, part->name, part->states[argument % 4], NULL);
    }
    printer_send_asb(bench->printer, &bench->other_sender, &bench->replies);
}

static void pass_time(FuzzedPrinter *bench, uint8_t argument)
{
    const uint64_t deadline = printer_next_deadline(bench->printer);
    bench->now_us += (uint64_t)argument * argument * 100;
    if (argument == 0 && deadline != NO_DEADLINE && deadline > bench->now_us) {
        bench->now_us = deadline;
    }
    printer_set_time(bench->printer, bench->now_us);
}

static void set_speed(FuzzedPrinter *bench, uint8_t argument)
{
    printer_set_speed(bench->printer, argument);
}

static void set_roll(FuzzedPrinter *bench, uint8_t argument)
{
    printer_set_roll(bench->printer, argument);
}

static void set_halted(FuzzedPrinter *bench, uint8_t argument)
{
    printer_set_halted(bench->printer, argument % 2);
}

static void set_pace(FuzzedPrinter *bench, uint8_t argument)
{
    bench->budget = (size_t)1 << argument % 16;
    bench->tears_at_cuts = argument / 16 % 2;
}

static void swipe(FuzzedPrinter *bench, uint8_t argument)
{
    const char *const tracks[] = {argument & 1 ? "B41^A" : NULL, argument & 2 ? "41=25" : NULL,
                                  argument & 4 ? "" : NULL};
    if (argument & 8) {
        printer_swipe_card_out_of_band(bench->printer, &bench->other_sender, tracks,
                                       &bench->replies, NULL);
    } else {
        printer_swipe_card(bench->printer, tracks, NULL);
    }
}

static void end_job(FuzzedPrinter *bench, uint8_t argument)
{
    void (*const steps[])(Printer *) = {printer_print_unfinished, printer_drop_unfinished,
                                        printer_initialise, printer_restart};
    if (argument & 1) {
        steps[0](bench->printer);
    }
    steps[1](bench->printer);
    if (argument & 2) {
        steps[2 + (argument & 4) / 4](bench->printer);
    }
    if (argument & 8) {
        platen_printer_flush(bench->printer, NULL);
    }
}

static void change_sender(FuzzedPrinter *bench, uint8_t argument)
{
    Buffer waiting = {0};
    if (!printer_runs_macro(bench->printer)) {
        printer_take_back(bench->printer, &waiting);
    }
    printer_swap_requests(bench->printer, &bench->other_sender);
    if (argument % 2 && waiting.length > 0) {
        printer_enqueue(bench->printer, waiting.data, waiting.length);
    }
    (void)printer_peek(bench->printer, &(Step){0});
    (void)printer_has_print(bench->printer);
    buffer_free(&waiting);
}

static void ask_out_of_band(FuzzedPrinter *bench, uint8_t argument)
{
    const uint8_t requests[][REALTIME_MAX_BYTES] = {
        {DLE, EOT, argument / 4U % 8},
        {DLE, ENQ, argument / 4U % 4},
        {DLE, DC4, 1, 0, 1},
        {DLE, DC4, 8, 1, 3, 20, 1, 6, 2, 8},
    };
    RealtimeScanner scanner = {0};
    printer_scan(bench->printer, &scanner, requests[argument % 4], REALTIME_MAX_BYTES);
    if (scanner.found != NULL) {
        printer_answer_out_of_band(bench->printer, &bench->other_sender, &scanner, &bench->replies);
    }
}

static void read_replies(FuzzedPrinter *bench, uint8_t argument)
{
    uint8_t replies[UINT8_MAX];
    REQUIRE(platen_printer_read(bench->printer, replies, argument) <= argument);
}

static void act(FuzzedPrinter *bench, uint8_t action, uint8_t argument)
{
    void (*const actions[])(FuzzedPrinter *, uint8_t) = {
        read_replies, tear,  set_part, pass_time,     set_speed,       set_roll,
        set_halted,   swipe, end_job,  change_sender, ask_out_of_band, set_pace,
    };
    actions[action % ARRAY_LENGTH(actions)](bench, argument);
    run(bench);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    FuzzedPrinter bench = {.printer =
                               platen_printer_new(quick_profile(take_choice(bytes, &length)), NULL),
                           .budget = SIZE_MAX};
    REQUIRE(bench.printer != NULL);
    printer_keep_bytes(bench.printer);
    for (size_t done = 0; done < length; done += ACTION_BYTES) {
        const uint8_t *mark = memchr(bytes + done, ACTION_MARK, length - done);
        const size_t count = mark != NULL ? (size_t)(mark - bytes) - done : length - done;
        send_bytes(&bench, bytes + done, count);
        done += count;
        if (length - done >= ACTION_BYTES) {
            act(&bench, bytes[done + 1], bytes[done + 2]);
        }
    }
    printer_drop_unfinished(bench.printer);
    tear(&bench, 1);
    buffer_free(&bench.replies);
    platen_printer_free(bench.printer);
    return 0;
}
