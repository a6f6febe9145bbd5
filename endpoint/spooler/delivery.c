/* From the printer to the archive, on behalf of the holder. */

#include "endpoint/common/log.h"
#include "endpoint/spooler/spooler_parts.h"
#include "lint/lint.h"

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
        log_line("no receipt from %s: %s", spooler->turn.holder->name, buffer_text(&words));
        buffer_free(&words);
    }
}

/* The rest of the job is dropped, but only before the next step: the turn is still at work. */
static void refuse_holder(Spooler *spooler, const PlatenError *error)
{
    sender_refuse(spooler->turn.holder, error);
    spooler->is_spoilt = true;
}

static void run_out_of_memory(Spooler *spooler)
{
    PlatenError error;
    error_out_of_memory(&error);
    refuse_holder(spooler, &error);
}

/* Takes the receipt over. Accepts NULL. */
static void deliver(Spooler *spooler, PlatenReceipt *receipt)
{
    Sender *holder = spooler->turn.holder;
    if (receipt == NULL) {
        return;
    }
    if (receipt->is_blank) {
        log_blank(spooler, receipt);
        platen_receipt_free(receipt);
    } else if (archive_deposit(spooler->archive, receipt, holder->name, holder)) {
        holder->unsafe_deposits++;
    } else {
        run_out_of_memory(spooler);
    }
}

void delivery_release(Spooler *spooler)
{
    deliver(spooler, spooler->turn.cut_off);
    spooler->turn.cut_off = NULL;
}

static PlatenReceipt *tear_off(Spooler *spooler, Tear tear)
{
    SenderTurn *turn = &spooler->turn;
    PlatenError error;
    turn->is_after_cut = false;
    turn->progress = PROGRESS_NONE;
    turn->receipt_start = turn->run_bytes;
    if (spooler->is_spoilt) {
        return NULL;
    }
    PlatenReceipt *receipt = printer_check(spooler->printer, &error)
                                 ? printer_tear_off(spooler->printer, tear, &error)
                                 : NULL;
    if (receipt == NULL) {
        refuse_holder(spooler, &error);
    }
    return receipt;
}

void delivery_save_memory(Spooler *spooler)
{
    const NvMemory *memory = printer_memory(spooler->printer);
    if (memory->revision == spooler->saved_revision || !archive_keeps_memory(spooler->archive)) {
        return;
    }
    if (archive_deposit_memory(spooler->archive, memory, spooler->turn.holder)) {
        spooler->saved_revision = memory->revision;
        spooler->turn.holder->unsafe_deposits++;
    } else {
        run_out_of_memory(spooler);
    }
}

void delivery_hold(Spooler *spooler)
{
    spooler->turn.cut_off = tear_off(spooler, TEAR_AT_LAST_CUT);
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
