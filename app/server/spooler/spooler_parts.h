#ifndef PLATEN_APP_SERVER_SPOOLER_SPOOLER_PARTS_H
#define PLATEN_APP_SERVER_SPOOLER_SPOOLER_PARTS_H

/* What the files of the spooler share. */

#include "app/server/common/clock.h"
#include "app/server/spooler/replies.h"
#include "app/server/spooler/spooler.h"
#include "emulator/host.h"

/* An HTTP client is told the same as the log, but cannot give a flag. */
#define MAX_JOB_WORDS "MB that this server has for one receipt"

typedef enum ClientState {
    CLIENT_RESTING, /* It has nothing to print, but perhaps half a command. */
    CLIENT_WAITING,
    CLIENT_ACTIVE,
} ClientState;

struct Client {
    Spooler *spooler;
    uint64_t number;
    char name[SOURCE_SIZE];
    ClientHooks hooks;
    ClientState state;
    Port port;
    /* The inbox holds what the printer was given, up to `given`; what has only been scanned for
     * real-time commands, up to `scanned`; and then what is new. */
    Buffer inbox;
    size_t given, scanned;
    RealtimeScanner scanner;
    HostRequests requests;        /* Unless it is active: then the printer has it. */
    bool expects_initialised;     /* Its last turn ended just after ESC @. */
    char question[QUESTION_SIZE]; /* While its reply is passed to the hook `answered`. */
    size_t unsafe_deposits;
    Ending ending;
    PlatenError refusal; /* With ENDING_REFUSED. */
    struct event *linger;
    TAILQ_ENTRY(Client) by_silence;
    TAILQ_ENTRY(Client) in_queue;
};

/* What has run for the current receipt, out-of-band commands apart. */
typedef enum ReceiptProgress {
    PROGRESS_NONE,
    PROGRESS_INITIALISED, /* Only ESC @. */
    PROGRESS_BEGUN,
} ReceiptProgress;

typedef enum SpoolerState {
    SPOOLER_IDLE, /* No client is active. */
    SPOOLER_PRINTING,
    SPOOLER_AFTER_CUT,    /* Only out-of-band commands have run since. */
    SPOOLER_RECEIPT_HELD, /* Torn off at that cut, and held in case only a blank tail follows. */
} SpoolerState;

/* One client's turn at the printer. */
typedef struct Session {
    SpoolerState state;
    Client *active; /* NULL while the printer is free. */
    uint64_t started_us;
    uint64_t flowing_us; /* Since then, no wait has been the printer's own doing. */
    uint64_t active_us;  /* When the last byte came that was not out of band. */
    size_t given_bytes;
    size_t run_bytes;
    size_t taken_bytes;       /* Those that the printer had taken in when it last ran dry. */
    size_t out_of_band_bytes; /* Of those that have run. */
    size_t active_bytes;      /* The others that were given, when `active_us` was set. */
    size_t receipt_start;     /* Where among the bytes the current receipt begins. */
    ReceiptProgress progress;
    bool has_replied;
    bool was_held_up;   /* By the printer, since it last ran dry. */
    bool answer_is_due; /* The scanner has found a command, which waits for those before it. */
    size_t cut_end;     /* Where among the bytes the last cut ended. */
    uint64_t cut_deadline_us;
    PlatenReceipt *cut_off; /* In SPOOLER_RECEIPT_HELD. */
} Session;

struct Spooler {
    struct event_base *base;
    Printer *printer;
    Archive *archive;
    SpoolerOptions options;
    SpoolerObserver observer;
    struct event *alarm;
    uint64_t started_us;
    TAILQ_HEAD(, Client) clients; /* The longest silent first. */
    TAILQ_HEAD(, Client) queue;
    uint64_t client_count;  /* Ever. */
    size_t impatient_count; /* Of clients that never wait. */
    Client *newcomer;       /* Has just joined the queue, and may yet get the printer at once. */
    Session turn;
    uint64_t last_active_client_number;
    uint64_t saved_revision;
    StatusBytes status; /* As last published. */
    Buffer reply;       /* Empty between uses. */
    bool is_spoilt;     /* The printer holds what is left of a refused job. */
    struct event *stop_ticker;
    uint64_t stop_deadline_us;
    StopHooks stop;
};

/* spooler.c */

/* Runs the printer for one slice. It may free any client. */
void spooler_pump(Spooler *spooler);
/* Passes the printer's replies to the active client. */
void spooler_pass_replies(Spooler *spooler);
/* The same, and changes of status to all who asked for them. */
void spooler_publish(Spooler *spooler);

/* client.c */

/* Reads what has arrived and there is room for. Returns whether anything changed. */
bool client_receive(Client *client);
/* Receives, joins the queue if there is something to print, and pumps. It may free any client. */
void client_attend(Client *client);
/* Stops or resumes reading, by how full the client's share of the buffer is. */
void client_update_pressure(Client *client);
void client_reply(Client *client, const uint8_t *bytes, size_t length);
/* Sends the spooler's `reply`, and empties it. */
void client_pass_reply(Client *client);
/* If its endpoint wants to know, passes the replies so far as those to this command. */
void client_pass_answer(Client *client, const CommandSpec *spec, const uint8_t *bytes,
                        size_t length);
/* Answers the real-time commands in the new bytes of a client that is not active. */
void client_answer_out_of_band(Client *client);
/* If the inbox holds nothing but new real-time commands, answers and forgets them, so that polls
 * never wait for the printer or take it. Half a last one stays. Returns whether it did. */
bool client_answer_polls(Client *client);
/* What it has sent and the printer has not run. */
size_t client_waiting_bytes(const Client *client);
void client_join_queue(Client *client);
/* Drops what the client has not printed, and reads no more from it. */
void client_refuse(Client *client, const PlatenError *error);
/* Frees a client that has nothing left to do. */
void client_settle(Client *client);
void client_free(Client *client);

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
uint64_t spooler_step(Spooler *spooler);
/* Ends the turn now. What the active client has not printed goes back to it. */
void turn_interrupt(Spooler *spooler);
/* Ends it for good. What has printed still becomes a receipt. */
void turn_abandon(Spooler *spooler, const PlatenError *error);
/* How many of the bytes that the printer was given fill its buffer. Those of a long command that
 * came while it was printing do not: hardware would have used them up. */
size_t turn_buffered_bytes(const Session *turn);
void turn_observe_step(void *context, const Printer *printer, const Step *step);

#endif
