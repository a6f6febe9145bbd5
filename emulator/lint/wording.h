#ifndef PLATEN_EMULATOR_LINT_WORDING_H
#define PLATEN_EMULATOR_LINT_WORDING_H

/* Whether characters make a word that people write. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    WORD_LENGTH = 32,
    ALPHABET_COUNT = 25,
};

/* What stands between two spaces. */
typedef struct PrintedWord {
    uint32_t characters[WORD_LENGTH]; /* U+FFFD where a page has none. */
    size_t length;
    bool is_by_price; /* The word before or after it is one. */
} PrintedWord;

/* Whether it breaks a rule that holds in every language, as "CafÚ" and "cr╚me" do. */
bool word_is_garbled(const PrintedWord *word);
/* Whether it has a letter above U+007F. */
bool word_has_high_letter(const PrintedWord *word);
/* How usual its characters above U+007F are in one language. 0 if they are not of it. */
int word_score(const PrintedWord *word, size_t alphabet);
/* Such as "2.50", or that with one sign before or after it. */
bool word_is_price(const PrintedWord *word);

#endif
