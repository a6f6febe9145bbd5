#include "app/server/store/archive.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "app/server/common/clock.h"
#include "app/server/common/log.h"
#include "emulator/lint/lint.h"
#include "emulator/state/nv_memory.h"

enum {
    MAX_BACKLOG = 32,
    MAX_BACKLOG_BYTES = 16 << 20,
    RETRY_MS = 250,
};

struct Deposit {
    Archive *archive;
    PlatenReceipt *receipt; /* NULL for the memory, and once the store has it. */
    PlatenMemory memory;
    Origin origin;
    void *owner;
    size_t bytes;
    bool is_held;
    bool is_reviewed;
    bool lacks_findings;
    bool is_safe;
    ReceiptId id;
    Buffer summary;
    Buffer words;
    STAILQ_ENTRY(Deposit) link;
};

typedef STAILQ_HEAD(DepositQueue, Deposit) DepositQueue;

struct Archive {
    ArchiveOptions options;
    ArchiveObserver observer;
    struct event *retry;
    DepositQueue waiting;
    size_t backlog, backlog_bytes;
    bool is_faulty;
    PlatenError fault;
    bool is_writing; /* Then what follows is the writer's. */
    Task task;
    DepositQueue batch;
    PlatenError error;
};

static void deposit_free(Deposit *deposit)
{
    platen_receipt_free(deposit->receipt);
    nv_memory_free(&deposit->memory);
    buffer_free(&deposit->summary);
    buffer_free(&deposit->words);
    buffer_free(&deposit->origin.attachment.content);
    free(deposit);
}

/* On the writer's thread, so that no status request waits for it. Out of memory here, the receipt
 * only lacks some findings, and is still worth keeping. */
static void review(const ArchiveOptions *options, Deposit *deposit)
{
    PlatenReceipt *receipt = deposit->receipt;
    deposit->lacks_findings =
        !lint_review_job(receipt, (const uint8_t *)buffer_text(&receipt->bytes),
                         receipt->bytes.length, options->profile, NULL);
    if (!options->quiet) {
        summary_append_words(&deposit->words, receipt);
    }
    deposit->is_reviewed = true;
}

static bool write_deposit(const ArchiveOptions *options, Deposit *deposit, PlatenError *error)
{
    if (deposit->receipt == NULL) {
        return state_folder_save(options->state, &deposit->memory, error);
    }
    if (!deposit->is_reviewed) {
        review(options, deposit);
    }
    buffer_free(&deposit->summary);
    deposit->id = options->store->add(options->store, deposit->receipt, &deposit->origin,
                                      &deposit->summary, error);
    if (deposit->id != 0) {
        deposit->receipt = NULL;
    }
    return deposit->id != 0;
}

static void write_batch(void *context)
{
    Archive *archive = context;
    for (Deposit *deposit = STAILQ_FIRST(&archive->batch); deposit != NULL;
         deposit = STAILQ_NEXT(deposit, link)) {
        deposit->is_safe = write_deposit(&archive->options, deposit, &archive->error);
        if (!deposit->is_safe) {
            return;
        }
    }
}

static void start_batch(Archive *archive)
{
    if (archive->is_writing) {
        return;
    }
    for (Deposit *next; (next = STAILQ_FIRST(&archive->waiting)) != NULL && !next->is_held;) {
        STAILQ_REMOVE_HEAD(&archive->waiting, link);
        STAILQ_INSERT_TAIL(&archive->batch, next, link);
    }
    if (!STAILQ_EMPTY(&archive->batch)) {
        archive->is_writing = true;
        worker_submit(archive->options.writer, &archive->task);
    }
}

static void retry(evutil_socket_t unused, short what, void *archive)
{
    (void)unused;
    (void)what;
    start_batch(archive);
}

static void announce(Archive *archive, const Deposit *deposit)
{
    const char *name = archive->options.printer_name;
    if (deposit->id != 0 && !archive->options.quiet) {
        log_line("receipt %" PRIu64 "%s%s from %s: %s", deposit->id, name != NULL ? " of " : "",
                 name != NULL ? name : "", deposit->origin.source, buffer_text(&deposit->words));
    }
    if (deposit->lacks_findings) {
        log_line("receipt %" PRIu64 " may lack some findings: out of memory", deposit->id);
    }
    archive->observer.stored(archive->observer.context, deposit->owner, deposit->id,
                             deposit->id != 0 ? buffer_text(&deposit->summary) : NULL);
}

static void note_fault(Archive *archive, bool is_faulty)
{
    if (is_faulty && !archive->is_faulty) {
        log_line("%s; the printer is offline until this can be written, and jobs wait",
                 archive->error.message);
    } else if (!is_faulty && archive->is_faulty) {
        log_line("writing works again; the printer resumes");
    }
    archive->is_faulty = is_faulty;
    archive->fault = archive->error;
}

static void finish_batch(void *context)
{
    Archive *archive = context;
    Deposit *deposit = NULL;
    while ((deposit = STAILQ_FIRST(&archive->batch)) != NULL && deposit->is_safe) {
        STAILQ_REMOVE_HEAD(&archive->batch, link);
        archive->backlog--;
        archive->backlog_bytes -= deposit->bytes;
        announce(archive, deposit);
        deposit_free(deposit);
    }
    archive->is_writing = false;
    note_fault(archive, deposit != NULL);
    if (archive->is_faulty) {
        timer_start(archive->retry, RETRY_MS * MILLISECOND_US);
    } else {
        start_batch(archive);
    }
    archive->observer.changed(archive->observer.context);
}

Archive *archive_new(struct event_base *base, const ArchiveOptions *options, PlatenError *error)
{
    Archive *archive = calloc(1, sizeof *archive);
    struct event *timer = archive != NULL ? evtimer_new(base, retry, archive) : NULL;
    if (timer == NULL) {
        free(archive);
        error_out_of_memory(error);
        return NULL;
    }
    archive->options = *options;
    archive->retry = timer;
    archive->task = (Task){write_batch, finish_batch, archive};
    STAILQ_INIT(&archive->waiting);
    STAILQ_INIT(&archive->batch);
    return archive;
}

void archive_free(Archive *archive)
{
    if (archive == NULL) {
        return;
    }
    STAILQ_CONCAT(&archive->batch, &archive->waiting);
    for (Deposit *deposit; (deposit = STAILQ_FIRST(&archive->batch)) != NULL;) {
        STAILQ_REMOVE_HEAD(&archive->batch, link);
        deposit_free(deposit);
    }
    event_free(archive->retry);
    free(archive);
}

void archive_observe(Archive *archive, ArchiveObserver observer)
{
    archive->observer = observer;
}

static void enqueue(Archive *archive, Deposit *deposit)
{
    STAILQ_INSERT_TAIL(&archive->waiting, deposit, link);
    archive->backlog++;
    archive->backlog_bytes += deposit->bytes;
    if (!archive->is_faulty) {
        start_batch(archive);
    }
}

Deposit *archive_deposit(Archive *archive, PlatenReceipt *receipt, const char *source, void *owner)
{
    Deposit *deposit = malloc(sizeof *deposit);
    if (deposit == NULL) {
        platen_receipt_free(receipt);
        return NULL;
    }
    *deposit = (Deposit){.archive = archive,
                         .receipt = receipt,
                         .is_held = true,
                         .origin.date_ms = clock_date_ms(),
                         .owner = owner,
                         .bytes = store_receipt_bytes(receipt)};
    snprintf(deposit->origin.source, sizeof deposit->origin.source, "%s", source);
    enqueue(archive, deposit);
    return deposit;
}

void archive_release(Deposit *deposit, Attachment attachment)
{
    if (attachment.content.failed) {
        log_line("a receipt from %s lacks its %s: out of memory", deposit->origin.source,
                 attachment_format(attachment.kind)->name);
        buffer_free(&attachment.content);
        attachment = (Attachment){0};
    }
    Archive *archive = deposit->archive;
    deposit->origin.attachment = attachment;
    deposit->bytes += attachment.content.capacity;
    archive->backlog_bytes += attachment.content.capacity;
    deposit->is_held = false;
    if (!archive->is_faulty) {
        start_batch(archive);
    }
}

bool archive_keeps_memory(const Archive *archive)
{
    return archive->options.state != NULL;
}

bool archive_deposit_memory(Archive *archive, const PlatenMemory *memory, void *owner)
{
    Deposit *deposit = calloc(1, sizeof *deposit);
    if (deposit == NULL) {
        return false;
    }
    if (!nv_memory_copy(&deposit->memory, memory)) {
        deposit_free(deposit);
        return false;
    }
    deposit->owner = owner;
    enqueue(archive, deposit);
    return true;
}

size_t archive_backlog(const Archive *archive)
{
    return archive->backlog;
}

bool archive_is_full(const Archive *archive)
{
    return archive->backlog >= MAX_BACKLOG || archive->backlog_bytes >= MAX_BACKLOG_BYTES;
}

const char *archive_fault(const Archive *archive)
{
    return archive->is_faulty ? archive->fault.message : NULL;
}
