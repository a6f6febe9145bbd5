#include "app/cli/check/caught.h"

#include <stdlib.h>
#include <string.h>

#include "app/cli/check/golden_names.h"
#include "app/golden_file.h"
#include "base/numbers.h"
#include "base/os/parallel.h"

/* The caught receipts and the goldens of one folder, each in the order of their names. */
typedef struct CaughtFolder {
    const Checker *checker;
    const GoldenCase *first;
    const GoldenCase **receipts, **goldens;
    size_t receipt_count, golden_count;
    PlatenSketch *sketches; /* Of the goldens, and then of the receipts. */
    PlatenStatus *statuses; /* Likewise. */
    size_t *partners;       /* For each receipt, its golden or SIZE_MAX. */
    size_t *owners;         /* For each golden, its receipt or SIZE_MAX. */
    size_t settled;         /* So many at the start are the same files on both sides. */
    bool has_jobs;          /* Their goldens may have numbers too, so none is renumbered. */
} CaughtFolder;

static size_t folder_length(const GoldenCase *test)
{
    return (size_t)(path_name(test->golden) - test->golden);
}

static int compare_folders(const GoldenCase *a, const GoldenCase *b)
{
    const size_t lengths[] = {folder_length(a), folder_length(b)};
    const int order = strncmp(a->golden, b->golden, min_size(lengths[0], lengths[1]));
    return order != 0 ? order : (lengths[0] > lengths[1]) - (lengths[0] < lengths[1]);
}

static int compare_places(const void *left, const void *right)
{
    const GoldenCase *a = left;
    const GoldenCase *b = right;
    const int order = compare_folders(a, b);
    return order != 0 ? order : golden_names_compare(a->golden, b->golden);
}

/* A file that cannot be read keeps an empty sketch, and its own check says why. */
static void sketch_one(void *context, size_t task)
{
    CaughtFolder *folder = context;
    const size_t goldens = folder->golden_count - folder->settled;
    const size_t index = task + folder->settled * (task < goldens ? 1 : 2);
    const char *path = task < goldens ? folder->goldens[index]->golden
                                      : folder->receipts[index - folder->golden_count]->source;
    PlatenError error;
    PlatenReceipt *receipt = golden_read(path, &error);
    if (receipt == NULL ||
        !platen_sketch(receipt,
                       config_rules(&folder->checker->suite.configs, folder->first->config),
                       &folder->sketches[index], &error)) {
        folder->statuses[index] = error.status;
    }
    platen_receipt_free(receipt);
}

static bool are_same_files(const char *path, const char *other)
{
    Buffer contents[2] = {{0}};
    const bool same =
        golden_read_bytes(path, &contents[0], NULL) &&
        golden_read_bytes(other, &contents[1], NULL) && contents[0].length == contents[1].length &&
        memcmp(buffer_text(&contents[0]), buffer_text(&contents[1]), contents[0].length) == 0;
    buffer_free(&contents[0]);
    buffer_free(&contents[1]);
    return same;
}

static bool find_partners(CaughtFolder *folder, bool any_order, size_t threads, PlatenError *error)
{
    /* In most runs nothing has changed, and no picture need be opened for this. */
    while (folder->settled < min_size(folder->golden_count, folder->receipt_count) &&
           are_same_files(folder->goldens[folder->settled]->golden,
                          folder->receipts[folder->settled]->source)) {
        folder->settled++;
    }
    const size_t settled = folder->settled;
    const size_t total = folder->golden_count + folder->receipt_count;
    parallel_for(total - 2 * settled, threads, sketch_one, NULL, folder);
    for (size_t index = 0; index < total; index++) {
        if (folder->statuses[index] == PLATEN_ERROR_MEMORY) {
            return error_out_of_memory(error);
        }
    }
    if (!platen_pair(folder->sketches + settled, folder->golden_count - settled,
                     folder->sketches + folder->golden_count + settled,
                     folder->receipt_count - settled, any_order, folder->partners + settled,
                     error)) {
        return false;
    }
    memset(folder->owners, 0xFF, folder->golden_count * sizeof *folder->owners);
    for (size_t index = 0; index < folder->receipt_count; index++) {
        size_t *partner = &folder->partners[index];
        *partner = index < settled ? index : *partner == SIZE_MAX ? SIZE_MAX : *partner + settled;
        if (*partner != SIZE_MAX) {
            folder->owners[*partner] = index;
        }
    }
    return true;
}

/* Finds the receipts and goldens that only their order has left single. They get no `partners`. */
static bool find_moved(CaughtFolder *folder, size_t *moved_from, PlatenError *error)
{
    const size_t total = folder->golden_count + folder->receipt_count;
    PlatenSketch *singles = calloc(total, sizeof *singles);
    size_t *places = calloc(total + folder->receipt_count, sizeof *places);
    size_t goldens = 0;
    size_t count = 0;
    for (size_t index = 0; singles != NULL && places != NULL && index < total; index++) {
        const bool is_golden = index < folder->golden_count;
        const size_t place = is_golden ? index : index - folder->golden_count;
        if ((is_golden ? folder->owners : folder->partners)[place] == SIZE_MAX &&
            folder->statuses[index] == PLATEN_OK) {
            singles[count] = folder->sketches[index];
            places[count++] = place;
            goldens += is_golden;
        }
    }
    const bool done = singles != NULL && places != NULL
                          ? platen_pair(singles, goldens, singles + goldens, count - goldens, true,
                                        places + total, error)
                          : error_out_of_memory(error);
    for (size_t index = goldens; done && index < count; index++) {
        const size_t partner = places[total + index - goldens];
        if (partner != SIZE_MAX && singles[partner].content == singles[index].content) {
            moved_from[places[index]] = places[partner];
            folder->owners[places[partner]] = places[index];
        }
    }
    free(singles);
    free(places);
    return done;
}

/* Takes `golden` over, which may be NULL for lack of memory. `receipt` may be NULL. */
static bool add(Suite *paired, const CaughtFolder *folder, const GoldenCase *receipt, char *golden,
                PlatenError *error)
{
    GoldenCase test = {.kind = receipt != NULL ? CASE_CAUGHT : CASE_ORPHAN,
                       .source = receipt != NULL ? strdup(receipt->source) : NULL,
                       .config = folder->first->config};
    test.golden = golden;
    return suite_add(paired, test, error);
}

/* Adds the goldens from `*next` up to `end`, bar those that an update moves to their receipts. */
static bool add_goldens(Suite *paired, const CaughtFolder *folder, size_t *next, size_t end,
                        PlatenError *error)
{
    for (; *next < end; ++*next) {
        const size_t owner = folder->owners[*next];
        const bool has_moved = owner != SIZE_MAX && folder->partners[owner] == SIZE_MAX;
        if (has_moved && folder->checker->update) {
            continue;
        }
        if (!add(paired, folder, owner != SIZE_MAX && !has_moved ? folder->receipts[owner] : NULL,
                 strdup(folder->goldens[*next]->golden), error)) {
            return false;
        }
        paired->cases[paired->count - 1].is_out_of_order = has_moved;
    }
    return true;
}

/* In any order, the new receipts come after all goldens. */
static bool lay_out(Suite *paired, const CaughtFolder *folder, const size_t *moved_from,
                    bool any_order, Buffer *said, PlatenError *error)
{
    const size_t start = paired->count;
    size_t next = 0;
    bool done = !any_order || add_goldens(paired, folder, &next, folder->golden_count, error);
    for (size_t index = 0; done && index < folder->receipt_count; index++) {
        if (folder->partners[index] != SIZE_MAX) {
            done = add_goldens(paired, folder, &next, folder->partners[index] + 1, error);
            continue;
        }
        const GoldenCase *receipt = folder->receipts[index];
        char *name = golden_names_between(
            paired->count > start ? paired->cases[paired->count - 1].golden : NULL,
            next < folder->golden_count ? folder->goldens[next]->golden : NULL, receipt->golden);
        done = add(paired, folder, receipt, name, error) &&
               (moved_from[index] == SIZE_MAX || !folder->checker->update ||
                golden_names_move(folder->goldens[moved_from[index]]->golden, name, receipt->config,
                                  said, error));
    }
    return done && add_goldens(paired, folder, &next, folder->golden_count, error) &&
           (!folder->checker->update || folder->has_jobs || folder->receipt_count == 0 ||
            golden_names_renumber(paired->cases + start, paired->count - start, said, error));
}

/* Moves the jobs to `paired` as they are, with the goldens that their names ask for. */
static bool sort_out(CaughtFolder *folder, GoldenCase *cases, size_t count, Suite *paired,
                     PlatenError *error)
{
    for (GoldenCase *test = cases; test < cases + count; test++) {
        if (test->kind == CASE_JOB) {
            const GoldenCase job = *test;
            folder->has_jobs = true;
            *test = (GoldenCase){.config = job.config};
            if (!suite_add(paired, job, error)) {
                return false;
            }
            continue;
        }
        if (test->kind == CASE_CAUGHT) {
            folder->receipts[folder->receipt_count++] = test;
        }
        if (test->kind == CASE_ORPHAN || path_exists(test->golden)) {
            folder->goldens[folder->golden_count++] = test;
        }
    }
    return true;
}

static bool pair_folder(const Checker *checker, GoldenCase *cases, size_t count, bool any_order,
                        size_t threads, Suite *paired, Buffer *said, PlatenError *error)
{
    const GoldenCase **lists = calloc(2 * count, sizeof(GoldenCase *));
    size_t *indices = calloc(3 * count, sizeof *indices);
    CaughtFolder folder = {checker, cases, .sketches = calloc(2 * count, sizeof *folder.sketches),
                           .statuses = calloc(2 * count, sizeof *folder.statuses)};
    bool done =
        (lists != NULL && indices != NULL && folder.sketches != NULL && folder.statuses != NULL) ||
        error_out_of_memory(error);
    if (done) {
        folder.receipts = lists;
        folder.goldens = lists + count;
        folder.partners = indices;
        folder.owners = indices + count;
        size_t *moved_from = indices + 2 * count;
        memset(indices, 0xFF, 3 * count * sizeof *indices);
        done = sort_out(&folder, cases, count, paired, error) &&
               (folder.receipt_count == 0 || (find_partners(&folder, any_order, threads, error) &&
                                              find_moved(&folder, moved_from, error))) &&
               lay_out(paired, &folder, moved_from, any_order, said, error);
    }
    free(lists);
    free(indices);
    free(folder.sketches);
    free(folder.statuses);
    return done;
}

bool caught_pair(Checker *checker, bool any_order, size_t threads, Buffer *said, PlatenError *error)
{
    Suite *suite = &checker->suite;
    size_t caught = 0;
    for (size_t index = 0; index < suite->count; index++) {
        caught += suite->cases[index].kind == CASE_CAUGHT;
    }
    if (caught == 0) {
        return true;
    }
    qsort(suite->cases, suite->count, sizeof *suite->cases, compare_places);
    Suite paired = {0};
    bool done = true;
    for (size_t first = 0, end = 0; done && first < suite->count; first = end) {
        end = first + 1;
        while (end < suite->count &&
               compare_folders(&suite->cases[first], &suite->cases[end]) == 0) {
            end++;
        }
        done = pair_folder(checker, suite->cases + first, end - first, any_order, threads, &paired,
                           said, error);
    }
    paired.configs = suite->configs;
    suite->configs = (ConfigSet){0};
    suite_free(suite);
    *suite = paired;
    return done;
}
