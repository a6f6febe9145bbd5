/* From the printer to the archive, on behalf of the active client. */

#include "app/server/common/log.h"
#include "app/server/spooler/spooler_parts.h"
#include "emulator/lint/lint.h"

static void log_blank(const Spooler *spooler, PlatenReceipt *receipt)
{
    if (spooler->options.quiet) {
        return;
    }
    (void)lint_review(receipt, (const uint8_t *)buffer_text(&receipt->bytes), receipt->bytes.length,
                      printer_profile(spooler->printer), NULL);
    if (summary_is_worth_telling(receipt)) {
        Buffer words = {0};
        summary_append_words(&words, receipt);
        log_line("no receipt from %s: %s", spooler->turn.active->name, buffer_text(&words));
        buffer_free(&words);
    }
}

/* The rest of the job is dropped, but only before the next step: the turn is still at work. */
static void refuse_active_client(Spooler *spooler, const PlatenError *error)
{
    client_refuse(spooler->turn.active, error);
    spooler->is_spoilt = true;
}

static void run_out_of_memory(Spooler *spooler)
{
    PlatenError error;
    error_out_of_memory(&error);
    refuse_active_client(spooler, &error);
}

/* Takes the receipt over. Accepts NULL. */
static void deliver(Spooler *spooler, PlatenReceipt *receipt)
{
    Client *active = spooler->turn.active;
    if (receipt == NULL) {
        return;
    }
    if (receipt->is_blank) {
        log_blank(spooler, receipt);
        platen_receipt_free(receipt);
        return;
    }
    Deposit *deposit = archive_deposit(spooler->archive, receipt, active->name, active);
    if (deposit == NULL) {
        run_out_of_memory(spooler);
        return;
    }
    active->unsafe_deposits++;
    if (active->hooks.hold != NULL) {
        active->hooks.hold(active->hooks.context, deposit,
                           active->port.read_bytes - client_waiting_bytes(active));
    } else {
        archive_release(deposit, (Attachment){0});
    }
}

void delivery_release(Spooler *spooler)
{
    Session *turn = &spooler->turn;
    deliver(spooler, turn->cut_off);
    turn->cut_off = NULL;
    if (turn->state == SPOOLER_RECEIPT_HELD) {
        turn->state = SPOOLER_PRINTING;
    }
}

static PlatenReceipt *tear_off(Spooler *spooler, Tear tear)
{
    Session *turn = &spooler->turn;
    PlatenError error;
    turn->state = SPOOLER_PRINTING;
    turn->progress = PROGRESS_NONE;
    turn->receipt_start = turn->run_bytes;
    if (spooler->is_spoilt) {
        return NULL;
    }
    PlatenReceipt *receipt = printer_ok(spooler->printer, &error)
                                 ? printer_tear_off(spooler->printer, tear, &error)
                                 : NULL;
    if (receipt == NULL) {
        refuse_active_client(spooler, &error);
    }
    return receipt;
}

void delivery_save_memory(Spooler *spooler)
{
    const PlatenMemory *memory = platen_printer_memory(spooler->printer);
    if (memory->revision == spooler->saved_revision || !archive_keeps_memory(spooler->archive)) {
        return;
    }
    if (archive_deposit_memory(spooler->archive, memory, spooler->turn.active)) {
        spooler->saved_revision = memory->revision;
        spooler->turn.active->unsafe_deposits++;
    } else {
        run_out_of_memory(spooler);
    }
}

void delivery_hold(Spooler *spooler)
{
    spooler->turn.cut_off = tear_off(spooler, TEAR_AT_LAST_CUT);
    if (spooler->turn.cut_off != NULL) {
        spooler->turn.state = SPOOLER_RECEIPT_HELD;
    }
}

/* Many clients follow the cut with ESC @ or a feed. That stays with the receipt, so that its bytes
 * are the job as it was sent. */
void delivery_finish(Spooler *spooler)
{
    PlatenReceipt *cut_off = spooler->turn.cut_off;
    PlatenReceipt *last = tear_off(spooler, TEAR_AT_HEAD);
    if (cut_off != NULL && last != NULL && last->is_blank) {
        if (!receipt_append_blank(cut_off, last)) {
            platen_receipt_free(cut_off);
            spooler->turn.cut_off = NULL;
            run_out_of_memory(spooler);
        }
        platen_receipt_free(last);
        last = NULL;
    }
    delivery_release(spooler);
    deliver(spooler, last);
}
