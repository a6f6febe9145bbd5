#include <stdlib.h>

#include "base/numbers.h"
#include "formats/golden/align.h"
#include "tests/support/support.h"

enum {
    SHORT = 40,
    LONG = 20000,
};

/* Checks that the hunks cover both sequences in order, and returns how many keys were paired. */
static size_t count_pairs(const uint64_t *old, size_t old_count, const uint64_t *new,
                          size_t new_count)
{
    Alignment alignment;
    ck_assert(align_keys(&alignment, old, old_count, new, new_count));
    size_t pairs = 0;
    size_t old_at = 0;
    size_t new_at = 0;
    bool is_sound = true;
    for (Hunk hunk = {0}; alignment_next(&alignment, &hunk);) {
        is_sound = is_sound && hunk.old.first == old_at &&
                   hunk.new.first == new_at &&hunk.new.count <= new_count &&
                   (!hunk.equal || old[old_at] == new[new_at]);
        pairs += hunk.equal;
        old_at += hunk.old.count;
        new_at += hunk.new.count;
    }
    ck_assert(is_sound && old_at == old_count && new_at == new_count);
    alignment_free(&alignment);
    return pairs;
}

static size_t longest_common(const uint64_t *old, size_t old_count, const uint64_t *new,
                             size_t new_count)
{
    size_t lengths[SHORT + 1][SHORT + 1] = {{0}};
    for (size_t i = 1; i <= old_count; i++) {
        for (size_t j = 1; j <= new_count; j++) {
            lengths[i][j] = old[i - 1] == new[j - 1]
                                ? lengths[i - 1][j - 1] + 1
                                : max_size(lengths[i - 1][j], lengths[i][j - 1]);
        }
    }
    return lengths[old_count][new_count];
}

static uint64_t *random_keys(Chance *chance, size_t count, int kinds)
{
    uint64_t *keys = calloc(count + 1, sizeof *keys);
    ck_assert_ptr_nonnull(keys);
    for (size_t index = 0; index < count; index++) {
        keys[index] = (uint64_t)chance_below(chance, kinds);
    }
    return keys;
}

START_TEST(short_sequences_get_the_longest_common_subsequence)
{
    Chance chance = {1};
    for (int round = 0; round < 3000; round++) {
        const size_t old_count = (size_t)chance_below(&chance, SHORT + 1);
        const size_t new_count = (size_t)chance_below(&chance, SHORT + 1);
        uint64_t *old = random_keys(&chance, old_count, 1 + round % 12);
        uint64_t *new = random_keys(&chance, new_count, 1 + round % 12);
        ck_assert_uint_eq(count_pairs(old, old_count, new, new_count),
                          longest_common(old, old_count, new, new_count));
        free(old);
        free(new);
    }
}
END_TEST

START_TEST(unrelated_long_sequences_align_soundly)
{
    Chance chance = {2};
    for (int kinds = 2; kinds < 1000000; kinds *= 5) {
        const size_t new_count = (size_t)chance_below(&chance, LONG / 4);
        uint64_t *old = random_keys(&chance, LONG / 8, kinds);
        uint64_t *new = random_keys(&chance, new_count, kinds);
        ck_assert_uint_le(count_pairs(old, LONG / 8, new, new_count), new_count);
        free(old);
        free(new);
    }
}
END_TEST

/* With few kinds no key is unique; with many, the gaps are longer than a window. */
START_TEST(all_that_survives_deletions_is_paired)
{
    const int kinds = _i == 0 ? 50 : 1 << 30;
    const size_t gap = _i == 0 ? 3 : 500;
    Chance chance = {3};
    uint64_t *old = random_keys(&chance, LONG, kinds);
    uint64_t *new = random_keys(&chance, LONG, 1);
    size_t kept = 0;
    for (size_t index = 0; index < LONG; index++) {
        if (index % (gap * 10) >= gap) {
            new[kept++] = old[index];
        }
    }
    ck_assert_uint_ge(count_pairs(old, LONG, new, kept), kept - kept / 200);
    ck_assert_uint_ge(count_pairs(new, kept, old, LONG), kept - kept / 200);
    free(old);
    free(new);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, short_sequences_get_the_longest_common_subsequence);
    tcase_add_test(tests, unrelated_long_sequences_align_soundly);
    tcase_add_loop_test(tests, all_that_survives_deletions_is_paired, 0, 2);
}
