/* Real-time commands are read twice. The scanner finds and runs them as they arrive, wherever they
 * stand; the decoder later meets the same bytes in their turn, and only checks them. */

#include <string.h>

#include "base/array.h"
#include "emulator/commands/logo.h"
#include "emulator/commands/params.h"
#include "emulator/commands/realtime.h"
#include "emulator/commands/table.h"
#include "emulator/layout/layout.h"
#include "emulator/state/state.h"
#include "emulator/status/mechanism.h"
#include "emulator/status/status.h"
#include "emulator/status/transmit.h"

enum {
    CARD_STATUS = 5,
    CANCEL_CARD = 7,
    CARD_MODE_BIT = 0x40,
};

typedef void RealtimeAction(Printer *printer, const uint8_t *params, Span bytes);

/* One valid form of a command: each byte after the first two lies between `low` and `high`. */
typedef struct RealtimeForm {
    uint8_t command;
    uint8_t count;
    uint8_t low[REALTIME_MAX_BYTES - 2];
    uint8_t high[REALTIME_MAX_BYTES - 2];
    RealtimeAction *run;
} RealtimeForm;

static void send_status(Printer *printer, const uint8_t *params, Span bytes)
{
    (void)bytes;
    send_reply_byte(printer, printer_status(printer).realtime[params[0] - 1]);
}

/* Guess: the LK-P30 manual gives only bit 6; the rest is as in every other real-time status. */
static void send_card_status(Printer *printer, const uint8_t *params, Span bytes)
{
    (void)params;
    (void)bytes;
    send_reply_byte(printer, REALTIME_STATUS_BASE |
                                 (printer->mechanism.card_tracks != 0 ? CARD_MODE_BIT : 0));
}

static void cancel_card(Printer *printer, const uint8_t *params, Span bytes)
{
    (void)params;
    (void)bytes;
    printer->mechanism.card_tracks = 0;
}

/* Ink, the peeler and the interface have nothing to report. */
static void send_all_is_well(Printer *printer, const uint8_t *params, Span bytes)
{
    (void)params;
    (void)bytes;
    send_reply_byte(printer, REALTIME_STATUS_BASE);
}

static void clear_buffers(Printer *printer)
{
    printer->decoder.discards++;
    if (printer->decoder.is_reserved) {
        return;
    }
    printer->decoder.must_discard = true;
    report_unprinted(printer, "a real-time command cleared it");
    printer->images.buffered.height = 0;
    if (printer->page.active) {
        layout_leave_page(printer);
    }
    line_clear(&printer->line);
}

static void clear_cutter_error(Printer *printer)
{
    printer->mechanism.parts[PART_CUTTER] = PART_NORMAL;
    status_send_asb(printer);
}

static void recover(Printer *printer, const uint8_t *params, Span bytes)
{
    (void)bytes;
    /* 0 ends a wait for the button after new paper, which these models do not have. */
    if (params[0] != 0 && printer->mechanism.parts[PART_CUTTER] == CUTTER_JAMMED) {
        if (params[0] == 2) {
            clear_buffers(printer);
            logo_note(printer, LOGO_AT_RECOVERY);
        }
        clear_cutter_error(printer);
    }
}

static void pulse(Printer *printer, const uint8_t *params, Span bytes)
{
    const Mechanism *mechanism = &printer->mechanism;
    const int milliseconds = 100 * params[2];
    if (!printer->modes.realtime_pulse_disabled && !mechanism_has_error(printer) &&
        mechanism->now_us >= mechanism->pulse_ends_us[params[1]]) {
        mechanism_pulse(printer, params[1], milliseconds, milliseconds, bytes);
        mechanism_hold_connector(printer, params[1], 2 * milliseconds);
    }
}

static void switch_off(Printer *printer, const uint8_t *params, Span bytes)
{
    (void)params;
    (void)bytes;
    if (printer->modes.power_off_enabled) {
        send_reply(printer, (const uint8_t[]){0x3B, 0x30, NUL}, 3); /* The power-off notice. */
        printer->mechanism.switched_off = true;
    }
}

static void sound_buzzer(Printer *printer, const uint8_t *params, Span bytes)
{
    static const uint8_t silence[] = {0, 0, 0, 1, 0};
    if (memcmp(params + 1, silence, sizeof silence) != 0) {
        const PlatenEvent beep = {.type = PLATEN_EVENT_BEEP,
                                  .count = params[3] > 0 ? params[3] : 1};
        record_event(printer, beep, bytes);
    }
}

static void send_block(Printer *printer, const uint8_t *params, Span bytes)
{
    (void)bytes;
    if (params[1] == 1) {
        send_reply(printer, printer_status(printer).automatic, 4);
    } else if (params[1] == 2) {
        status_send_extended(printer);
    } else if (params[1] == 4) {
        send_reply(printer, OFFLINE_REPLY, sizeof OFFLINE_REPLY);
    }
}

static void clear_and_recover(Printer *printer, const uint8_t *params, Span bytes)
{
    (void)params;
    (void)bytes;
    clear_buffers(printer);
    clear_cutter_error(printer);
    send_reply_text(printer, REPLY_HEADER, REPLY_BUFFERS_CLEARED);
}

/* Epson's software opens with it. It is unpublished, and a TM-m30 was seen to answer so. */
static void acknowledge(Printer *printer, const uint8_t *params, Span bytes)
{
    (void)params;
    (void)bytes;
    send_reply_text(printer, REPLY_HEADER "0", REPLY_FUNCTION_6);
}

static const RealtimeForm forms[] = {
    {EOT, 1, {1}, {4}, send_status},
    {EOT, 1, {CARD_STATUS}, {CARD_STATUS}, send_card_status},
    {EOT, 1, {CANCEL_CARD}, {CANCEL_CARD}, cancel_card},
    {EOT, 2, {7, 1}, {8, 3}, send_all_is_well},
    {EOT, 2, {18, 1}, {18, 2}, send_all_is_well},
    {ENQ, 1, {0}, {2}, recover},
    {DC4, 3, {1, 0, 1}, {1, 1, 8}, pulse},
    {DC4, 3, {2, 1, 8}, {2, 1, 8}, switch_off},
    {DC4, 6, {3, 0, 0, 0, 1, 0}, {3, 7, 255, 255, 255, 255}, sound_buzzer},
    {DC4, 10, {6, 4, 0, 1, 3, 20, 1, 6, 2, 8}, {6, 4, 0, 1, 3, 20, 1, 6, 2, 8}, acknowledge},
    {DC4, 2, {7, 1}, {7, 5}, send_block},
    {DC4, 8, {8, 1, 3, 20, 1, 6, 2, 8}, {8, 1, 3, 20, 1, 6, 2, 8}, clear_and_recover},
};

/* The form that a command's first parameter selects on this model, or NULL. */
static const RealtimeForm *find_form(const Printer *printer, uint8_t command, uint8_t first)
{
    const PlatenProfile *profile = printer->profile;
    if ((command == EOT && !byte_set_has(&profile->status.queries, first)) ||
        (command == DC4 && !byte_set_has(&profile->status.realtime_functions, first))) {
        return NULL;
    }
    for (size_t index = 0; index < ARRAY_LENGTH(forms); index++) {
        const RealtimeForm *form = &forms[index];
        if (form->command == command && first >= form->low[0] && first <= form->high[0] &&
            (form->run != cancel_card || profile->card_reader.present)) {
            return form;
        }
    }
    return NULL;
}

static bool fits(const RealtimeForm *form, const uint8_t *params, size_t count)
{
    for (size_t index = 0; index < count; index++) {
        if (params[index] < form->low[index] || params[index] > form->high[index]) {
            return false;
        }
    }
    return true;
}

/* Whether the held bytes are a real-time command, or the start of one. */
static bool may_be_command(const Printer *printer, RealtimeScanner *scanner)
{
    const uint8_t *held = scanner->held;
    bool undecided = false;
    if (held[0] != DLE || scanner->count == 1) {
        return held[0] == DLE;
    }
    const CommandEntry *entry = command_set_match(&printer->commands, held, 2, &undecided);
    if (entry == NULL || !entry->supported || scanner->count == 2) {
        return entry != NULL && entry->supported;
    }
    const RealtimeForm *form = find_form(printer, held[1], held[2]);
    const size_t count = scanner->count - 2;
    if (form == NULL || count > form->count || !fits(form, held + 2, count)) {
        return false;
    }
    scanner->found = count == form->count ? entry->spec : NULL;
    return true;
}

size_t printer_scan(const Printer *printer, RealtimeScanner *scanner, const uint8_t *bytes,
                    size_t length)
{
    if (scanner->found != NULL) {
        *scanner = (RealtimeScanner){0};
    }
    size_t used = 0;
    while (used < length && scanner->found == NULL) {
        if (scanner->count == 0) {
            const uint8_t *next = memchr(bytes + used, DLE, length - used);
            if (next == NULL) {
                return length;
            }
            used = (size_t)(next - bytes);
        }
        scanner->held[scanner->count++] = bytes[used++];
        while (scanner->count > 0 && !may_be_command(printer, scanner)) {
            memmove(scanner->held, scanner->held + 1, --scanner->count);
        }
    }
    return used;
}

void realtime_run(Printer *printer, const RealtimeScanner *scanner, Buffer *reply)
{
    const Decoder *decoder = &printer->decoder;
    if (scanner->found == NULL || printer->mechanism.switched_off) {
        return;
    }
    const size_t end = decoder->offset + decoder->received.length - decoder->taken;
    const Span bytes = {end > scanner->count ? end - scanner->count : 0, scanner->count};
    printer->transmitter.asker = reply;
    find_form(printer, scanner->held[1], scanner->held[2])->run(printer, scanner->held + 2, bytes);
    printer->transmitter.asker = NULL;
}

static size_t query_length(const Printer *printer, const uint8_t *params, size_t available)
{
    (void)available;
    const RealtimeForm *form = find_form(printer, EOT, params[0]);
    return form != NULL ? form->count : 1;
}

static size_t function_length(const Printer *printer, const uint8_t *params, size_t available)
{
    (void)available;
    const RealtimeForm *form = find_form(printer, DC4, params[0]);
    return form != NULL ? form->count : 1;
}

static void report_bad_form(Printer *printer, const Command *command)
{
    const PlatenProfile *profile = printer->profile;
    const uint8_t kind = command->bytes[1];
    const RealtimeForm *form = find_form(printer, kind, command->params[0]);
    if (form == NULL) {
        report_bad_parameter(printer, command,
                             kind == ENQ   ? "1 or 2"
                             : kind == EOT ? listed(&profile->status.queries).text
                                           : listed(&profile->status.realtime_functions).text);
        report_spill(printer, command, 0);
    } else if (!fits(form, command->params, form->count)) {
        report_bad_parameter(printer, command,
                             form->run == pulse ? "1, a pin of 0 or 1, and a time of 1 to 8"
                                                : "other values with this function");
    }
}

static void enable_functions(Printer *printer, const Command *command)
{
    const Body body = body_of(command);
    bool valid = (body.length == 3 || body.length == 5) && body.bytes[0] == 20;
    for (size_t at = 1; valid && at < body.length; at += 2) {
        const int choice = small_number(body.bytes[at + 1]);
        valid = choice <= 1 && (body.bytes[at] == 1 || body.bytes[at] == 2);
        if (valid && body.bytes[at] == 1) {
            printer->modes.realtime_pulse_disabled = choice == 0;
        } else if (valid) {
            printer->modes.power_off_enabled = choice == 1;
        }
    }
    if (!valid) {
        report_bad_parameter(printer, command, "20, then pairs of a function (1 or 2) and 0 or 1");
    }
}

static const CommandForm query_forms[] = {
    {{1, ANY}, "printer"},
    {{2, ANY}, "offline cause"},
    {{3, ANY}, "error cause"},
    {{4, ANY}, "paper"},
    {{0}},
};

static const CommandForm function_forms[] = {
    {{1, ANY}, "drawer pulse on pin %(2|5) for %b x 100 ms"},
    {{0}},
};

static const CommandSpec rows[] = {
    {"DLE EOT", PREFIX(DLE, EOT), "b", "Send status at once", report_bad_form, query_length,
     APPLIES_IN_REAL_TIME, EFFECT_SIMULATED, .traits = ONLY_ASKS, .meaning = "value %b",
     .forms = query_forms},
    {"DLE ENQ", PREFIX(DLE, ENQ), "b", "Recover from a cutter error", report_bad_form, NULL,
     APPLIES_IN_REAL_TIME, EFFECT_SIMULATED, .traits = ONLY_SIGNALS},
    {"DLE DC4", PREFIX(DLE, DC4), "b", "Pulse, beep, send status, clear or switch off at once",
     report_bad_form, function_length, APPLIES_IN_REAL_TIME, EFFECT_SIMULATED,
     .traits = ONLY_SIGNALS, .forms = function_forms},
    {"GS ( D", PREFIX(GS, '(', 'D'), "w", "Enable real-time functions", enable_functions,
     counted_length, .effect = EFFECT_SIMULATED},
};

const CommandFamily realtime_commands = COMMAND_FAMILY("Real-time commands", rows);
