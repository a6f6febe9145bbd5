/* What holds for every job, tried on seeded random ones on each profile. PLATEN_JOBS sets how many
 * jobs each test prints on each profile. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "emulator/commands/table.h"
#include "emulator/paper/receipt.h"
#include "emulator/printer.h"
#include "formats/golden/compare.h"
#include "formats/input/listing.h"
#include "formats/output/format.h"
#include "platen.h"
#include "tests/support/invariants.h"
#include "tests/support/random_job.h"

enum {
    USUAL_JOBS = 40,
    PIECES = 30,
    PAGE_LENGTH = 380, /* Fits across the narrowest paper. */
};

typedef struct Trial {
    const PlatenProfile *profile;
    Chance chance;
    Buffer job;
} Trial;

/* Shows the job as a listing, for `platen render` to print again. */
static void require(const Trial *trial, bool holds, const char *failure)
{
    if (!holds) {
        Buffer listing = {0};
        platen_trace_write(trial->profile, NULL, trial->job.data, trial->job.length,
                           PLATEN_TRACE_LISTING, platen_buffer_sink(&listing), NULL);
        fputs(buffer_text(&listing), stderr);
        ck_abort_msg("%s: %s", trial->profile->model.name, failure);
    }
}

static void try_jobs(int profile_index, void property(Trial *))
{
    PlatenProfile *profile =
        platen_profile_load(platen_profile_builtin((size_t)profile_index), NULL);
    const char *wanted = getenv("PLATEN_JOBS");
    const long count = wanted != NULL ? strtol(wanted, NULL, 10) : USUAL_JOBS;
    for (long seed = 0; seed < count; seed++) {
        Trial trial = {profile, {(uint64_t)seed << 8 | (uint64_t)profile_index}};
        property(&trial);
        buffer_free(&trial.job);
    }
    platen_profile_free(profile);
}

/* Now and then, a job feeds more paper than there is. */
static void make_job(Trial *trial, int pieces)
{
    for (PlatenError error = {PLATEN_ERROR_LIMIT}; error.status == PLATEN_ERROR_LIMIT;) {
        buffer_truncate(&trial->job, 0);
        random_job(&trial->chance, trial->profile, pieces, &trial->job);
        error.status = PLATEN_OK;
        platen_receipt_free(
            platen_render(trial->profile, trial->job.data, trial->job.length, 0, &error));
    }
}

static PlatenReceipt *print_whole(const Trial *trial)
{
    PlatenError error;
    PlatenReceipt *receipt =
        platen_render(trial->profile, trial->job.data, trial->job.length, 0, &error);
    require(trial, receipt != NULL, error.message);
    return receipt;
}

/* Pieces have from 1 to `most_bytes` bytes; 0 sends the job in one. */
static PlatenReceipt *print_in_pieces(Trial *trial, int most_bytes)
{
    Printer *printer = platen_printer_new(trial->profile, NULL);
    for (size_t done = 0, count = 0; done < trial->job.length; done += count) {
        count = most_bytes > 0 ? 1 + (size_t)chance_below(&trial->chance, most_bytes) : SIZE_MAX;
        count = min_size(count, trial->job.length - done);
        require(trial, platen_printer_feed(printer, trial->job.data + done, count, NULL),
                "refused");
    }
    PlatenReceipt *receipt = platen_printer_take_receipt(printer, NULL);
    platen_printer_free(printer);
    return receipt;
}

/* The report holds the sheets, items, events, replies and diagnostics. */
static bool same_report(const PlatenReceipt *a, const PlatenReceipt *b)
{
    Buffer reports[2] = {0};
    const bool same =
        receipt_json_write(a, &(PlatenOutput){0}, platen_buffer_sink(&reports[0]), NULL) &&
        receipt_json_write(b, &(PlatenOutput){0}, platen_buffer_sink(&reports[1]), NULL) &&
        strcmp(buffer_text(&reports[0]), buffer_text(&reports[1])) == 0;
    if (!same) {
        fprintf(stderr, "%s\n%s\n", buffer_text(&reports[0]), buffer_text(&reports[1]));
    }
    buffer_free(&reports[0]);
    buffer_free(&reports[1]);
    return same;
}

static void pieces_change_nothing(Trial *trial)
{
    make_job(trial, PIECES);
    buffer_truncate(&trial->job, trial->job.length - (size_t)chance_below(&trial->chance, 4));
    PlatenReceipt *whole = print_in_pieces(trial, 0);
    for (int most_bytes = 1; most_bytes < 50; most_bytes *= 7) {
        PlatenReceipt *split = print_in_pieces(trial, most_bytes);
        require(trial, same_dots(&whole->dots, &split->dots), "pieces changed the paper");
        require(trial, same_report(whole, split), "pieces changed the report");
        platen_receipt_free(split);
    }
    platen_receipt_free(whole);
}

static void receipt_is_sound(Trial *trial)
{
    make_job(trial, 2 * PIECES);
    PlatenReceipt *receipt = print_whole(trial);
    const char *flaw = receipt_flaw(receipt);
    require(trial, flaw == NULL, flaw);
    platen_receipt_free(receipt);
}

static void listing_assembles_to_the_job(Trial *trial)
{
    make_job(trial, PIECES);
    Buffer listing = {0};
    Buffer bytes = {0};
    require(trial,
            platen_trace_write(trial->profile, NULL, trial->job.data, trial->job.length,
                               PLATEN_TRACE_LISTING, platen_buffer_sink(&listing), NULL) &&
                listing_assemble(buffer_text(&listing), listing.length, &bytes, NULL) &&
                bytes.length == trial->job.length &&
                memcmp(bytes.data, trial->job.data, bytes.length) == 0,
            "the listing stands for other bytes");
    buffer_free(&listing);
    buffer_free(&bytes);
}

static bool has_command(const PlatenProfile *profile, const char *name)
{
    Printer *printer = platen_printer_new(profile, NULL);
    const bool has = printer_supports(printer, command_find(name));
    platen_printer_free(printer);
    return has;
}

/* The area is in dots. */
static Bitmap print_page(Trial *trial, const Buffer *content, Rect area, int direction)
{
    const int dpi = trial->profile->paper.dpi;
    Buffer opening = {0};
    int height_units = area.height * trial->profile->units.vertical / dpi;
    if (has_command(trial->profile, "GS P")) {
        buffer_printf(&opening, "GS P %d %d ", dpi, dpi);
        height_units = area.height;
    }
    buffer_printf(&opening, "FS . ESC L ESC W w0 w0 w%d w%d ESC T %d", area.width, height_units,
                  direction);
    buffer_truncate(&trial->job, 0);
    ck_assert(listing_assemble(buffer_text(&opening), opening.length, &trial->job, NULL));
    buffer_append(&trial->job, content->data, content->length);
    buffer_append_byte(&trial->job, FF);
    PlatenReceipt *receipt = print_whole(trial);
    Bitmap page = {0};
    area.y = trial->profile->cutter.distance;
    ck_assert(receipt->is_blank ? bitmap_reset(&page, area.width, area.height)
                                : bitmap_crop(&page, &receipt->dots, area));
    platen_receipt_free(receipt);
    buffer_free(&opening);
    return page;
}

static bool is_upside_down(const Bitmap *page, const Bitmap *other)
{
    bool same = page->width == other->width && page->height == other->height;
    for (int y = 0; same && y < page->height; y++) {
        for (int x = 0; same && x < page->width; x++) {
            same = bitmap_dot(page, x, y) ==
                   bitmap_dot(other, page->width - 1 - x, page->height - 1 - y);
        }
    }
    return same;
}

/* A model that lacks a command takes its data as commands, and that could end the page. */
static void append_drawing(Trial *trial, Buffer *content)
{
    Buffer piece = {0};
    random_drawing(&trial->chance, &piece);
    Printer *printer = platen_printer_new(trial->profile, NULL);
    ck_assert(platen_printer_feed(printer, "\x1bL", 2, NULL) &&
              platen_printer_feed(printer, piece.data, piece.length, NULL));
    PlatenReceipt *receipt = platen_printer_take_receipt(printer, NULL);
    bool is_known = true;
    for (size_t index = 0; index < receipt->diagnostics.count; index++) {
        is_known &= receipt->diagnostics.entries[index].code !=
                    platen_diagnostic_code(DIAGNOSTIC_UNSUPPORTED_COMMAND);
    }
    buffer_append(content, piece.data, is_known ? piece.length : 0);
    platen_receipt_free(receipt);
    platen_printer_free(printer);
    buffer_free(&piece);
}

static void opposite_directions_are_turned(Trial *trial)
{
    Buffer content = {0};
    for (int count = 0; count < PIECES / 2; count++) {
        append_drawing(trial, &content);
    }
    const Rect area = {.width = PAGE_LENGTH - chance_below(&trial->chance, 300),
                       .height = PAGE_LENGTH - chance_below(&trial->chance, 300)};
    for (int direction = 0; direction < 2; direction++) {
        Bitmap page = print_page(trial, &content, area, direction);
        Bitmap opposite = print_page(trial, &content, area, direction + 2);
        require(trial, is_upside_down(&page, &opposite), "the page is not its opposite, turned");
        bitmap_free(&page);
        bitmap_free(&opposite);
    }
    buffer_free(&content);
}

START_TEST(any_split_gives_the_same_paper_items_replies_and_diagnostics)
{
    try_jobs(_i, pieces_change_nothing);
}
END_TEST

START_TEST(every_inked_dot_lies_inside_an_item)
{
    try_jobs(_i, receipt_is_sound);
}
END_TEST

START_TEST(a_trace_assembles_to_its_job)
{
    try_jobs(_i, listing_assembles_to_the_job);
}
END_TEST

START_TEST(a_page_in_the_opposite_direction_is_the_page_turned)
{
    PlatenProfile *profile = platen_profile_load(platen_profile_builtin((size_t)_i), NULL);
    if (has_command(profile, "ESC L")) {
        try_jobs(_i, opposite_directions_are_turned);
    }
    platen_profile_free(profile);
}
END_TEST

/* The properties above would hold trivially for jobs that print nothing. */
START_TEST(random_jobs_print_every_type_of_item)
{
    PlatenProfile *profile = platen_profile_load("default", NULL);
    int counts[PLATEN_ITEM_SYMBOL + 1] = {0};
    for (uint64_t seed = 0; seed < USUAL_JOBS; seed++) {
        Trial trial = {profile, {seed}};
        make_job(&trial, PIECES);
        PlatenReceipt *receipt = print_whole(&trial);
        for (size_t index = 0; index < receipt->items.count; index++) {
            counts[receipt->items.entries[index].type]++;
        }
        platen_receipt_free(receipt);
        buffer_free(&trial.job);
    }
    for (int type = 0; type <= PLATEN_ITEM_SYMBOL; type++) {
        ck_assert_int_ge(counts[type], USUAL_JOBS / 4);
    }
    platen_profile_free(profile);
}
END_TEST

void add_tests(TCase *tests)
{
    int profiles = 0;
    while (platen_profile_builtin((size_t)profiles) != NULL) {
        profiles++;
    }
    tcase_add_loop_test(tests, any_split_gives_the_same_paper_items_replies_and_diagnostics, 0,
                        profiles);
    tcase_add_loop_test(tests, every_inked_dot_lies_inside_an_item, 0, profiles);
    tcase_add_loop_test(tests, a_trace_assembles_to_its_job, 0, profiles);
    tcase_add_loop_test(tests, a_page_in_the_opposite_direction_is_the_page_turned, 0, profiles);
    tcase_add_test(tests, random_jobs_print_every_type_of_item);
}
