#include "tests/support/random_job.h"

#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "emulator/commands/table.h"
#include "emulator/state/command.h"
#include "formats/input/listing.h"

enum {
    MAX_COMMAND_BYTES = 400
};

/* Recipes are listings with blanks: ?N is a number below N, ~N is N digits, and %N is N bytes. */
static const char *const drawings[] = {
    "\"Tea ~3\"",
    "\"A line that is long enough to wrap on most paper, ~9\" LF",
    "<b0a1 82a0 c3a9 e282ac> ?256",
    "LF",
    "HT",
    "ESC J ?60",
    "ESC 3 ?80",
    "ESC ! ?256",
    "GS ! 0x?3?3",
    "ESC - ?3 ESC E ?2 ESC M ?2",
    "GS B ?2 ESC SP ?6",
    "ESC $ w?300",
    "ESC \\ w-?40",
    "GS $ w?500",
    "GS \\ w?60",
    "ESC t ?20 ESC R ?14",
    "ESC & 3 65 65 2 %6 ESC % ?2 \"AA\"",
    "ESC * ?2 w5 %5",
    "ESC * 33 w4 %12",
    "GS * 1 2 %16 GS / ?4",
    "GS ( L w[ 48 112 48 1 2 49 w13 w3 %6 ] GS ( L w[ 48 50 ]",
    "GS h 1?9 GS H ?4 GS f ?2 GS w 2 GS k 2 \"~12\" 0",
    "GS k 73 b[ \"{BNo.{C\" ?100 ?100 ]",
    "GS ( k w[ 49 80 48 \"~9\" %2 ] GS ( k w[ 49 81 48 ]",
};

/* NOLINTBEGIN(bugprone-suspicious-missing-comma): two recipes take two lines. */
static const char *const recipes[] = {
    "ESC L ESC W w?100 w?100 w?600 w?400 ESC T ?4",
    "ESC L \"page\" ESC FF ESC T ?4 \"again\" FF",
    "LF ESC a ?3 GS L w?100 GS W w?600",
    "LF ESC { ?2 ESC V ?2",
    "LF GS V 66 ?40",
    "ESC D ?8 1?9 2?9 0",
    "FS & FS ! ?256 <b0a1 b1b2> FS .",
    "FS ( C w[ 48 ?3 ] FS C ?2",
    "FS 2 0xfe 0xa1 %72 FS & <fea1>",
    "LF GS v 0 ?4 w2 w5 %10",
    "LF GS v 0 0 w3 w2 %2 DLE EOT ?5 255",
    "LF FS q 2 w1 w1 %8 w2 w1 %16 FS p ?3 ?4",
    "LF GS ( L w[ 48 67 48 \"L~1\" 1 w9 w2 49 %4 ] GS ( L w[ 48 69 \"L~1\" 1 2 ]",
    "LF GS ( L w[ 48 83 48 \"DL\" 1 w9 w2 49 %4 ] GS ( L w[ 48 85 \"DL\" 2 1 ]",
    "LF GS 8 L d[ 48 113 48 2 1 49 w3 w9 %6 ] GS ( L w[ 48 2 ]",
    "LF GS k ?7 \"~11\" 0",
    "LF GS k 6?10 b[ \"~7\" ] GS k 7?10 b[ \"~13\" ]",
    "LF GS k 74 b[ \"(01)~13*(10)A~2\" ]",
    "GS ( k w[ 49 6?10 ?9 ] GS ( k w[ 49 69 5?2 ] GS ( k w[ 48 6?10 ?9 ] GS ( k w[ 49 82 48 ]",
    "LF GS ( k w[ 48 80 48 %9 ] GS ( k w[ 48 81 48 ]",
    ("LF GS ( k w[ 50 65 5?5 ] GS ( k w[ 50 80 48 \"~9\" GS \"840\" GS \"001\" GS \"A\" ] "
     "GS ( k w[ 50 81 48 ]"),
    "LF GS ( k w[ 51 80 48 7?7 \"~13\" ] GS ( k w[ 51 81 48 ]",
    "LF GS ( k w[ 52 80 48 48 6?10 \"~12\" ] GS ( k w[ 52 80 48 49 65 \"(10)~3\" ] "
    "GS ( k w[ 52 81 48 ]",
    "LF GS ( k w[ 53 66 ?2 ?5 ] GS ( k w[ 53 80 48 %7 ] GS ( k w[ 53 81 48 ]",
    "LF GS ( k w[ 54 66 ?2 0 0 ] GS ( k w[ 54 80 48 %7 ] GS ( k w[ 54 81 48 ]",
    "LF GS Z ?3 ESC Z ?4 76 ?4 w[ \"~5\" ]",
    "GS : \"M~1\" ESC E 1 LF GS : GS ^ ?4 ?3 0",
    "LF FS g 1 0 d?9 w[ \"~4\" ] FS g 2 0 d0 w?12",
    "LF GS ( C w[ 0 1 0 \"K~1\" \"~5\" ] GS ( C w[ 0 ?7 0 \"K~1\" ] ACK",
    "LF GS ( E w[ 1 \"IN\" ] GS ( E w[ 5 ?12 w?9 ] GS ( E w[ 2 \"OUT\" ]",
    "GS ( H w[ 48 48 \"~4\" ] GS I 6?10",
    "DLE DC4 1 ?2 ?9",
    "DLE DC4 8 1 3 20 1 6 2 8",
    "ESC = 2 \"lost\" ESC = 1",
};
/* NOLINTEND(bugprone-suspicious-missing-comma) */

static void fill_blank(Chance *chance, char kind, int number, Buffer *listing)
{
    for (int count = kind == '?' ? 1 : number; count > 0; count--) {
        const int bound = kind == '?' ? number : kind == '~' ? 10 : 256;
        buffer_printf(listing, kind == '%' ? " %d" : "%d", chance_below(chance, bound));
    }
}

static void follow_recipe(Chance *chance, const char *recipe, Buffer *job)
{
    Buffer listing = {0};
    while (*recipe != '\0') {
        const char kind = *recipe++;
        if (strchr("?~%", kind) != NULL && *recipe >= '0' && *recipe <= '9') {
            char *end = NULL;
            fill_blank(chance, kind, (int)strtol(recipe, &end, 10), &listing);
            recipe = end;
        } else {
            buffer_append_byte(&listing, (uint8_t)kind);
        }
    }
    if (!listing_assemble(buffer_text(&listing), listing.length, job, NULL)) {
        abort();
    }
    buffer_free(&listing);
}

/* Most ranges are 0 to a few, or the same as digits. */
static uint8_t plausible_byte(Chance *chance)
{
    const int firsts[] = {0, 0, 0, '0', '0', 'A', 0};
    const int counts[] = {2, 4, 9, 3, 7, 20, 256};
    const int kind = chance_below(chance, ARRAY_LENGTH(firsts));
    return (uint8_t)(firsts[kind] + chance_below(chance, counts[kind]));
}

static const CommandSpec *choose_row(Chance *chance)
{
    int total = 0;
    for (size_t index = 0; command_family_at(index) != NULL; index++) {
        total += (int)command_family_at(index)->count;
    }
    size_t row = (size_t)chance_below(chance, total);
    size_t family = 0;
    for (; row >= command_family_at(family)->count; family++) {
        row -= command_family_at(family)->count;
    }
    return &command_family_at(family)->commands[row];
}

static void append_fixed_params(Chance *chance, const CommandSpec *spec, Buffer *params)
{
    for (const char *letter = spec->params; *letter != '\0'; letter++) {
        if (*letter == 'b') {
            buffer_append_byte(params, plausible_byte(chance));
            continue;
        }
        const bool is_large = spec->length == NULL && chance_below(chance, 2) == 0;
        const int number = chance_below(chance, is_large ? 700 : 7);
        const uint8_t bytes[] = {(uint8_t)number, (uint8_t)(number >> 8), 0, 0};
        buffer_append(params, bytes, *letter == 'd' ? 4 : 2);
    }
}

/* The row's own length rule says how much data it wants. One that wants too much is left out. */
static void append_row(Chance *chance, const PlatenProfile *profile, Buffer *job)
{
    const CommandSpec *spec = choose_row(chance);
    Printer *printer = spec->length != NULL ? platen_printer_new(profile, NULL) : NULL;
    Buffer params = {0};
    append_fixed_params(chance, spec, &params);
    size_t wanted = params.length;
    while (printer != NULL && wanted <= MAX_COMMAND_BYTES) {
        while (params.length < wanted) {
            buffer_append_byte(&params, plausible_byte(chance));
        }
        wanted = spec->length(printer, (const uint8_t *)buffer_text(&params), params.length);
        if (wanted <= params.length) {
            break;
        }
    }
    if (wanted <= params.length) {
        buffer_append(job, spec->prefix, spec->prefix_length);
        buffer_append(job, params.data, wanted);
    }
    buffer_free(&params);
    platen_printer_free(printer);
}

void random_drawing(Chance *chance, Buffer *job)
{
    follow_recipe(chance, drawings[chance_below(chance, ARRAY_LENGTH(drawings))], job);
}

void random_piece(Chance *chance, const PlatenProfile *profile, Buffer *job)
{
    const int kind = chance_below(chance, 5);
    if (kind < 2) {
        random_drawing(chance, job);
    } else if (kind < 4) {
        append_row(chance, profile, job);
    } else {
        follow_recipe(chance, recipes[chance_below(chance, ARRAY_LENGTH(recipes))], job);
    }
}

void random_job(Chance *chance, const PlatenProfile *profile, int piece_count, Buffer *job)
{
    for (int count = 0; count < piece_count; count++) {
        random_piece(chance, profile, job);
    }
}
