#include "base/spelling.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>

#include "base/numbers.h"

enum {
    MAX_WORD_LENGTH = 63,
    MIN_PREFIX_LENGTH = 3,
};

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Letters added, dropped, changed or swapped with their neighbour. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t rows[3][MAX_WORD_LENGTH + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                row[j] = i + j;
                continue;
            }
            row[j] = min_size(min_size(above[j], row[j - 1]) + 1,
                              above[j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1])) {
                row[j] = min_size(row[j], rows[(i + 1) % 3][j - 2] + 1);
            }
        }
    }
    return rows[a_length % 3][b_length];
}

Spelling spelling_start(const char *word)
{
    /* About one slip in three letters is still the same word. */
    return (Spelling){.word = word, .distance = min_size((strlen(word) + 1) / 3, 3) + 1};
}

void spelling_consider(Spelling *spelling, const char *candidate)
{
    const size_t word_length = strlen(spelling->word);
    const size_t candidate_length = strlen(candidate);
    if (word_length > MAX_WORD_LENGTH || candidate_length > MAX_WORD_LENGTH) {
        return;
    }
    size_t distance = edit_distance(spelling->word, word_length, candidate, candidate_length);
    if (word_length >= MIN_PREFIX_LENGTH &&
        strncasecmp(spelling->word, candidate, word_length) == 0) {
        distance = min_size(distance, 1);
    }
    if (distance < spelling->distance) {
        spelling->distance = distance;
        spelling->nearest = candidate;
    }
}
