#ifndef PLATEN_ENDPOINT_SPOOLER_SPOOLER_PARTS_H
#define PLATEN_ENDPOINT_SPOOLER_SPOOLER_PARTS_H

/* What the files of the spooler share. */

#include "emulator/sharing.h"
#include "endpoint/common/clock.h"
#include "endpoint/spooler/spooler.h"

typedef enum SenderState {
    SENDER_RESTING, /* It has nothing to print, but perhaps half a command. */
    SENDER_WAITING,
    SENDER_HOLDING,
} SenderState;

struct Sender {
    Spooler *spooler;
    uint64_t number;
    char name[SOURCE_SIZE];
    SenderHooks hooks;
    SenderState state;
    Line line;
    /* The inbox holds what the printer was given, up to `given`; what has only been scanned for
     * real-time commands, up to `scanned`; and then what is new. */
    Buffer inbox;
    size_t given, scanned;
    RealtimeScanner scanner;
    Subscription subscription; /* Unless it is holding: then the printer has it. */
    bool expects_initialised;  /* Its last turn ended just after ESC @. */
    size_t unsafe_deposits;
    Ending ending;
    PlatenError refusal; /* With ENDING_REFUSED. */
    struct event *linger;
    TAILQ_ENTRY(Sender) by_silence;
    TAILQ_ENTRY(Sender) in_queue;
};

/* What has run for the current receipt, asides apart. */
typedef enum Progress {
    PROGRESS_NONE,
    PROGRESS_INITIALISED, /* Only ESC @. */
    PROGRESS_BEGUN,
} Progress;

typedef struct SenderTurn {
    Sender *holder; /* NULL while the printer is free. */
    uint64_t started_us;
    uint64_t flowing_us; /* Since then, no wait has been the printer's own doing. */
    uint64_t active_us;  /* When the last byte came that was no aside. */
    size_t given_bytes;
    size_t run_bytes;
    size_t taken_bytes;   /* Those that the printer had taken in when it last ran dry. */
    size_t aside_bytes;   /* Of those that have run. */
    size_t active_bytes;  /* The others that were given, when `active_us` was set. */
    size_t receipt_start; /* Where among the bytes the current receipt begins. */
    Progress progress;
    bool has_replied;
    bool was_held_up;   /* By the printer, since it last ran dry. */
    bool answer_is_due; /* The scanner has found a command, which waits for those before it. */
    bool is_after_cut;  /* Only asides have run since. */
    size_t cut_end;     /* Where among the bytes. */
    uint64_t cut_deadline_us;
    PlatenReceipt *cut_off; /* Torn at the last cut, and held in case only a blank tail follows. */
} SenderTurn;

struct Spooler {
    struct event_base *base;
    Printer *printer;
    Archive *archive;
    SpoolerOptions options;
    SpoolerObserver observer;
    struct event *alarm;
    uint64_t started_us;
    TAILQ_HEAD(, Sender) senders; /* The longest silent first. */
    TAILQ_HEAD(, Sender) queue;
    uint64_t sender_count; /* Ever. */
    Sender *newcomer;      /* Has just joined the queue, and may yet get the printer at once. */
    SenderTurn turn;
    uint64_t last_holder_number;
    uint64_t saved_revision;
    StatusBytes status; /* As last published. */
    Buffer reply;       /* Empty between uses. */
    bool is_spoilt;     /* The printer holds what is left of a refused job. */
    struct event *stop_ticker;
    uint64_t stop_deadline_us;
    void (*admit)(void *context);
    void *admit_context;
};

/* spooler.c */

/* Runs the printer for one slice. It may free any sender. */
void spooler_pump(Spooler *spooler);
/* Passes the printer's replies to the holder, and changes of status to all who asked for them. */
void spooler_publish(Spooler *spooler);

/* sender.c */

/* Reads what has arrived and there is room for. Returns whether anything changed. */
bool sender_receive(Sender *sender);
/* Receives, and joins the queue if there is something to print. It may free the sender. */
void sender_attend(Sender *sender);
/* Stops or resumes reading, by how full the sender's share of the buffer is. */
void sender_update_pressure(Sender *sender);
void sender_reply(Sender *sender, const uint8_t *bytes, size_t length);
/* Sends the spooler's `reply`, and empties it. */
void sender_pass_reply(Sender *sender);
/* Answers the real-time commands in the new bytes of a sender that does not hold the printer. */
void sender_answer_aside(Sender *sender);
/* If the inbox holds nothing but new real-time commands, answers and forgets them, so that polls
 * never wait for the printer or take it. Half a last one stays. Returns whether it did. */
bool sender_answer_polls(Sender *sender);
void sender_join_queue(Sender *sender);
/* Drops what the sender has not printed, and reads no more from it. */
void sender_refuse(Sender *sender, const PlatenError *error);
/* Frees a sender that has nothing left to do. */
void sender_settle(Sender *sender);
void sender_free(Sender *sender);

/* delivery.c */

/* Tears the paper off at the last cut, and holds it as the turn's `cut_off`. */
void delivery_hold(Spooler *spooler);
/* Sends what is held, if anything, to the archive. */
void delivery_release(Spooler *spooler);
/* The same for all that has been printed. */
void delivery_finish(Spooler *spooler);
/* If it has changed. */
void delivery_save_memory(Spooler *spooler);

/* turn.c */

#define STEP_AGAIN 0
#define STEP_LATER 1 /* Once the loop has looked at its sockets. */

/* Does the next piece of work, and returns one of the above, a time or NO_DEADLINE. */
uint64_t turn_step(Spooler *spooler);
/* Ends the turn now. What the holder has not printed goes back to it. */
void turn_interrupt(Spooler *spooler);
/* How many of the bytes that the printer was given fill its buffer. Those of a long command that
 * came while it was printing do not: hardware would have used them up. */
size_t turn_buffered_bytes(const SenderTurn *turn);
void turn_observe_step(void *context, const Printer *printer, const Step *step);

#endif
