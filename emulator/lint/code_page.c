/* Text that was encoded in one code page and printed in another. Any bytes can be meant in any
 * page, so this asks for words that no language writes, which in another page one language does. */

#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"
#include "base/utf8.h"
#include "emulator/lint/review.h"
#include "emulator/lint/wording.h"
#include "fonts/code_page.h"

enum {
    MOST_WORDS = 24,
    MOST_JUDGED = 4096,
    CHART_RUN = 5,
    FIRST_JAPANESE_PAGE = 6, /* Epson's Hiragana and Kanji pages. Clones have Latin ones there. */
    LAST_JAPANESE_PAGE = 8,
    LEAST_MEAN_SCORE = 5,
    SCORE_PER_WORD = 10,
};

/* What programs encode to, the likeliest first. */
static const char likely_pages[][12] = {
    "cp1252",    "cp1251",     "cp850",     "cp1250", "cp858",  "cp866",  "cp852",
    "cp1254",    "cp1253",     "cp437",     "cp857",  "cp1257", "cp1255", "cp1256",
    "cp874",     "cp737",      "iso8859-2", "cp860",  "cp862",  "cp865",  "cp775",
    "iso8859-7", "iso8859-15", "cp1125",    "cp861",  "cp720",
};

typedef struct SourceWord {
    const uint8_t *bytes;
    size_t length;
    bool is_by_price;
} SourceWord;

typedef struct WordSample {
    SourceWord garbled[MOST_WORDS];
    size_t count;
    SourceWord others[MOST_WORDS]; /* They prove nothing, but help to tell two pages apart. */
    size_t other_count;
    size_t sound; /* Words with high letters that read well as they are. */
    size_t judged;
    const PlatenItem *first, *last; /* The items that hold the garbled ones. */
    size_t searched;                /* For ESC t, */
    int page_number;                /* and what the last one selected. */
} WordSample;

static PrintedWord read_in(const CodePage *page, const SourceWord *source)
{
    PrintedWord word = {.length = source->length, .is_by_price = source->is_by_price};
    for (size_t at = 0; at < source->length; at++) {
        const uint8_t byte = source->bytes[at];
        const uint32_t character = byte < 0x80 ? byte : page->characters[byte - 0x80];
        word.characters[at] = character != 0 ? character : REPLACEMENT_CHARACTER;
    }
    return word;
}

/* A test page prints a code page's characters in their order, and a rule repeats one. */
static bool is_chart_or_rule(const uint8_t *bytes, size_t length)
{
    for (size_t at = 1, run = 1; at < length; at++) {
        run = bytes[at] >= 0x80 && (uint8_t)(bytes[at] - bytes[at - 1]) <= 1 ? run + 1 : 1;
        if (run == CHART_RUN) {
            return true;
        }
    }
    return false;
}

/* A blank from a page that has no chart may be just the right letter. */
static bool is_charted(const Review *review, const PlatenItem *item, WordSample *sample)
{
    static const uint8_t select[] = {ESC, 't'};
    while ((sample->searched = review_find(review, select, sizeof select, sample->searched,
                                           item->offset)) < item->offset) {
        sample->page_number = review->bytes[sample->searched + 2];
        sample->searched++;
    }
    const int number = sample->page_number;
    const PageKind kind = review->profile->code_pages[number].kind;
    return (kind != PAGE_UNCHARTED && kind != PAGE_BLANK) ||
           (number >= FIRST_JAPANESE_PAGE && number <= LAST_JAPANESE_PAGE);
}

/* Takes the next word from an item's characters, and as many of the bytes that made them. */
static PrintedWord take_word(const char **text, const uint8_t **bytes, SourceWord *source)
{
    PrintedWord word = {0};
    for (; **text == ' '; ++*text) {
        ++*bytes;
    }
    source->bytes = *bytes;
    for (; **text != '\0' && **text != ' ' && word.length < WORD_LENGTH; ++*bytes) {
        *text += utf8_decode((const uint8_t *)*text, 4, &word.characters[word.length++]);
    }
    source->length = word.length;
    return word;
}

static void sample_item(const PlatenItem *item, const uint8_t *bytes, WordSample *sample)
{
    const char *text = item->data;
    SourceWord next_source = {0};
    PrintedWord next = take_word(&text, &bytes, &next_source);
    for (bool follows_price = false; next.length > 0 && sample->count < MOST_WORDS;) {
        PrintedWord word = next;
        SourceWord source = next_source;
        next = take_word(&text, &bytes, &next_source);
        word.is_by_price = source.is_by_price = follows_price || word_is_price(&next);
        follows_price = word_is_price(&word);
        if (utf8_is_valid(source.bytes, source.length)) { /* Or all ASCII. */
            continue;
        }
        sample->judged++;
        if (word_is_garbled(&word)) {
            sample->garbled[sample->count++] = source;
            sample->first = sample->first != NULL ? sample->first : item;
            sample->last = item;
        } else {
            sample->sound += word_has_high_letter(&word);
            if (sample->other_count < MOST_WORDS) {
                sample->others[sample->other_count++] = source;
            }
        }
    }
}

static bool has_a_character_a_byte(const PlatenItem *item)
{
    size_t count = 0;
    for (size_t at = 0; at < item->data_length; at++) {
        count += (item->data[at] & 0xC0) != 0x80;
    }
    return count == item->length && strlen(item->data) == item->data_length;
}

static void take_sample(const Review *review, WordSample *sample)
{
    const ItemList *items = &review->receipt->items;
    for (size_t index = 0; index < items->count && sample->judged < MOST_JUDGED; index++) {
        const PlatenItem *item = &items->entries[index];
        if (item->type == PLATEN_ITEM_TEXT && item->data_length > item->length &&
            item->offset >= review->explained_until && item->offset >= sample->searched &&
            item->offset + item->length <= review->length && !item->style.user_defined &&
            !is_chart_or_rule(review->bytes + item->offset, item->length) &&
            has_a_character_a_byte(item) && is_charted(review, item, sample)) {
            sample_item(item, review->bytes + item->offset, sample);
        }
    }
}

typedef struct LanguageFit {
    int score;
    size_t words;
} LanguageFit;

static void add_fits(const CodePage *page, const SourceWord *sources, size_t count,
                     LanguageFit fits[ALPHABET_COUNT])
{
    for (size_t index = 0; index < count; index++) {
        const PrintedWord word = read_in(page, &sources[index]);
        const bool is_sound = !word_is_garbled(&word);
        for (size_t alphabet = 0; is_sound && alphabet < ALPHABET_COUNT; alphabet++) {
            const int score = word_score(&word, alphabet);
            fits[alphabet].score += score;
            fits[alphabet].words += score > 0;
        }
    }
}

/* 0 unless nearly all of the garbled words become words of one language. */
static int score_page(const CodePage *page, const WordSample *sample)
{
    LanguageFit garbled[ALPHABET_COUNT] = {0};
    LanguageFit others[ALPHABET_COUNT] = {0};
    add_fits(page, sample->garbled, sample->count, garbled);
    add_fits(page, sample->others, sample->other_count, others);
    int high_bytes = 0;
    for (size_t index = 0; index < sample->count; index++) {
        for (size_t at = 0; at < sample->garbled[index].length; at++) {
            high_bytes += sample->garbled[index].bytes[at] >= 0x80;
        }
    }
    int best = 0;
    for (size_t alphabet = 0; alphabet < ALPHABET_COUNT; alphabet++) {
        const LanguageFit *fit = &garbled[alphabet];
        const int words = (int)(fit->words + others[alphabet].words);
        if (4 * fit->words >= 3 * sample->count && fit->score >= LEAST_MEAN_SCORE * high_bytes) {
            best = max_int(best, fit->score + others[alphabet].score + SCORE_PER_WORD * words);
        }
    }
    return best;
}

static bool reads_alike(const CodePage *one, const CodePage *other, const WordSample *sample)
{
    const uint8_t *end = sample->garbled[sample->count - 1].bytes;
    end += sample->garbled[sample->count - 1].length;
    for (const uint8_t *at = sample->garbled[0].bytes; at < end; at++) {
        if (*at >= 0x80 && one->characters[*at - 0x80] != other->characters[*at - 0x80]) {
            return false;
        }
    }
    return true;
}

/* The model's number for that page, or for one that has these characters in the same places. */
static int find_number(const PlatenProfile *profile, const CodePage *meant,
                       const WordSample *sample)
{
    int found = -1;
    for (int number = 0; number <= UINT8_MAX; number++) {
        const PageSlot *slot = &profile->code_pages[number];
        if (slot->kind == PAGE_SINGLE_BYTE &&
            (slot->table == meant || (found < 0 && reads_alike(slot->table, meant, sample)))) {
            found = number;
        }
    }
    return found;
}

static void report_page(Review *review, const CodePage *meant, const WordSample *sample)
{
    const PlatenItem *item = sample->first;
    /* A long line is quoted from its first garbled word. */
    const size_t start = (size_t)(sample->garbled[0].bytes - review->bytes) - item->offset;
    const size_t skipped = start > 12 ? start : strspn(item->data, " ");
    const char *printed = item->data;
    for (size_t at = 0; at < skipped; at++) {
        printed += utf8_sequence_length((uint8_t)*printed);
    }
    Buffer text = {0};
    for (size_t at = skipped; at < item->length; at++) {
        const SourceWord one = {review->bytes + item->offset + at, 1};
        utf8_append(&text, read_in(meant, &one).characters[0]);
    }
    const int number = find_number(review->profile, meant, sample);
    Phrase cure;
    if (number >= 0) {
        snprintf(cure.text, sizeof cure.text,
                 "Send ESC t %d (0x%02X), which is %s on this model, before the text and again "
                 "after each ESC @",
                 number, number, review->profile->code_pages[number].table->name);
    } else {
        snprintf(cure.text, sizeof cure.text,
                 "This model has no %s. If your printer has, name it with the profile setting "
                 "code_pages.N=%s",
                 meant->name, meant->name);
    }
    const size_t end = sample->last->offset + sample->last->length;
    review_drop(review, DIAGNOSTIC_MISSING_GLYPH, item->offset, end);
    review_drop(review, DIAGNOSTIC_APPROXIMATED, item->offset, item->offset + item->length);
    review->failed |= text.failed;
    review_add(review, DIAGNOSTIC_WRONG_CODE_PAGE, (Span){item->offset, item->length},
               "%s is in %s, but another code page is selected, so it prints as %s\n"
               "%s. Or encode the text in the page that is selected.",
               quoted(buffer_text(&text), text.length).text, meant->name,
               quoted(printed, strlen(printed)).text, cure.text);
    buffer_free(&text);
}

void review_code_page(Review *review)
{
    WordSample sample = {.page_number = review->profile->text.code_page};
    take_sample(review, &sample);
    /* In the wrong page some words still look well, but not nearly all of them. */
    if (sample.count == 0 || 8 * sample.count < sample.sound ||
        review_has(review, DIAGNOSTIC_UTF8_TEXT, 0, SIZE_MAX) ||
        review_has(review, DIAGNOSTIC_UTF8_MANGLED, 0, SIZE_MAX) ||
        review_has(review, DIAGNOSTIC_KANJI_MODE, 0, SIZE_MAX)) {
        return;
    }
    const CodePage *meant = NULL;
    int best = 0;
    for (size_t index = 0; index < ARRAY_LENGTH(likely_pages); index++) {
        const CodePage *page = code_page_find(likely_pages[index]);
        const int score = page != NULL ? score_page(page, &sample) * (200 - (int)index) : 0;
        meant = score > best ? page : meant;
        best = score > best ? score : best;
    }
    if (meant != NULL) {
        report_page(review, meant, &sample);
    }
}
