/* A job that went through an ASCII encoder, which writes ? for each byte above 127. */

#include <string.h>

#include "base/numbers.h"
#include "base/utf8.h"
#include "emulator/lint/review.h"

enum {
    LEAST_RUNS = 4,
    LEAST_LOST_LETTERS = 8,
};

static void report_ascii(Review *review, size_t offset, const char *place, const char *effect)
{
    review_add(review, DIAGNOSTIC_ASCII_MANGLED, (Span){offset, 1},
               "the job went through an ASCII encoder: bytes above 127 in %s became 63, \"?\", so "
               "%s\nBuild and send the job as bytes, never as a string, and encode its text in the "
               "selected code page. If it must be a string, encode it as Latin-1.",
               place, effect);
}

/* The command does not end where its length says, and does with a low byte above 127. */
static bool has_lost_length(const Review *review, const Suspect *suspect, const Command *command)
{
    if (command->spec->length != counted_length || command->param_count < 2 ||
        command->params[0] != '?' ||
        (!suspect->unfinished && review_is_boundary(review, suspect->offset + suspect->length))) {
        return false;
    }
    const size_t base =
        suspect->offset + command->spec->prefix_length + 2 + 256 * (size_t)command->params[1];
    for (size_t low = 128; low <= UINT8_MAX; low++) {
        if (review_command_at(review, base + low) != NULL) {
            return true;
        }
    }
    return false;
}

/* Black areas of a picture, and most grey ones, become rows of ?. */
static bool has_lost_dots(const Command *command)
{
    if ((command->spec->traits & CARRIES_TEXT) != 0) {
        return false;
    }
    size_t runs = 0;
    size_t marks = 0;
    size_t inked = 0;
    for (size_t at = 0, run = 0; at < command->param_count; at++) {
        run = command->params[at] == '?' ? run + 1 : 0;
        runs += run > 0 && run % 3 == 0;
        marks += run > 0;
        inked += command->params[at] != 0;
    }
    /* A size that became 63 leaves only the start of the dots inside the command. */
    const bool has_lost_size =
        memchr(command->params, '?',
               min_size(command_param_count(command->spec), command->param_count)) != NULL;
    return (runs >= LEAST_RUNS || (has_lost_size && marks >= 4 * (size_t)LEAST_RUNS)) &&
           4 * marks >= inked;
}

static bool report_command(Review *review, const Suspect *suspect)
{
    const Command command = review_command(review, suspect);
    const bool lost_length = has_lost_length(review, suspect, &command);
    if (!lost_length && !has_lost_dots(&command)) {
        return false;
    }
    review_explain(review, suspect->offset, SIZE_MAX);
    report_ascii(review, suspect->offset, command.spec->name,
                 lost_length ? "its length is wrong, and its data prints as text"
                             : "white stripes run down the image");
    return true;
}

/* Marks inside words, as in "cr?me br?l?e", or several words of nothing else. */
typedef struct LostLetters {
    size_t first;
    size_t inside_words;
    size_t ending_words; /* Before a small letter or a digit, where no question ends. */
    size_t whole_words, in_whole_words;
} LostLetters;

static void count_lost_letters(const PlatenItem *item, LostLetters *lost)
{
    for (const char *word = item->data; *word != '\0'; word += strspn(word, " ")) {
        const size_t length = strcspn(word, " ");
        const size_t marks = strspn(word, "?");
        const size_t before = lost->inside_words + lost->whole_words;
        if (marks >= 2 && marks + 1 >= length && !is_ascii_letter((uint8_t)word[length - 1])) {
            lost->whole_words++;
            lost->in_whole_words += marks;
        } else if (strcspn(word, "/= ") == length) { /* Not an address. */
            for (size_t at = 1; at + 1 < length; at++) {
                lost->inside_words += word[at] == '?' && is_ascii_letter((uint8_t)word[at - 1]) &&
                                      word[at + 1] >= 'a' && word[at + 1] <= 'z';
            }
        }
        const char next = word[length + (word[length] == ' ')];
        lost->ending_words += length > 2 && word[length - 1] == '?' &&
                              is_ascii_letter((uint8_t)word[length - 2]) &&
                              ((next >= 'a' && next <= 'z') || is_ascii_digit((uint8_t)next));
        lost->first = before == 0 ? item->offset : lost->first;
        word += length;
    }
}

static void review_text(Review *review)
{
    const ItemList *items = &review->receipt->items;
    LostLetters lost = {0};
    for (size_t index = 0; index < items->count; index++) {
        if (items->entries[index].type == PLATEN_ITEM_TEXT) {
            count_lost_letters(&items->entries[index], &lost);
        }
    }
    /* "??? ??? ???" stands for what is unknown. Words differ in length. */
    if (lost.inside_words + (lost.ending_words > 0) >= 2 ||
        (lost.whole_words >= 2 && lost.in_whole_words >= LEAST_LOST_LETTERS &&
         lost.in_whole_words > 3 * lost.whole_words + 2)) {
        report_ascii(review, lost.first, "its text", "question marks print in place of letters");
    }
}

void review_ascii(Review *review)
{
    if (review->length == 0 || memchr(review->bytes, '?', review->length) == NULL) {
        return;
    }
    for (size_t at = 0; at < review->length; at++) {
        if (review->bytes[at] >= 0x80) {
            return;
        }
    }
    const SuspectList *list = &review->receipt->suspects;
    for (size_t index = 0; index < list->count; index++) {
        if (report_command(review, &list->entries[index])) {
            return;
        }
    }
    review_text(review);
}
