#include <string.h>

#include "emulator/state.h"

enum {
    TRACK_COUNT = 3,
    STX = 2,
    ETX = 3,
};

static bool check_track(int track, const char *text, PlatenError *error)
{
    static const size_t longest[TRACK_COUNT] = {76, 37, 106};
    if (strlen(text) > longest[track]) {
        return error_set(error, PLATEN_ERROR_INVALID, "track %d holds at most %zu characters",
                         track + 1, longest[track]);
    }
    for (const char *character = text; *character != '\0'; character++) {
        if (*character < ' ' || *character > '~') {
            return error_set(error, PLATEN_ERROR_INVALID, "track %d holds printable ASCII only",
                             track + 1);
        }
    }
    return true;
}

bool printer_swipe_card(Printer *printer, const char *const tracks[3], PlatenError *error)
{
    if (!printer->profile->card_reader.present) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "%s has no card reader; choose a model that has one with -p",
                         printer->profile->model.name);
    }
    for (int track = 0; track < TRACK_COUNT; track++) {
        if (tracks[track] != NULL && !check_track(track, tracks[track], error)) {
            return false;
        }
    }
    const uint8_t wanted = printer->mechanism.card_tracks;
    if (wanted == 0) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "the printer is not waiting for a card; the client must send FS M first");
    }
    send_unasked(printer, (const uint8_t[]){STX}, 1);
    for (int track = 0; track < TRACK_COUNT; track++) {
        send_unasked(printer, (const uint8_t[]){FS}, 1);
        if (tracks[track] != NULL && (wanted >> track & 1) != 0) {
            send_unasked(printer, tracks[track], strlen(tracks[track]));
        }
    }
    send_unasked(printer, (const uint8_t[]){ETX, CR, LF, NUL}, 4);
    /* Guess: one card ends the reader's mode. The LK-P30 manual does not say. */
    printer->mechanism.card_tracks = 0;
    return printer_check(printer, error);
}
