/* Text in one encoding that the printer reads in another. Any bytes can be meant in any code page,
 * so each rule here asks for a reading that people write, against one that they do not. */

#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"
#include "base/utf8.h"
#include "emulator/layout/characters.h"
#include "emulator/lint/lint.h"
#include "emulator/state/state.h"

typedef struct Range {
    uint32_t first, last;
} Range;

/* What receipts hold: Latin, Greek, Cyrillic, Hebrew, Arabic, Indian scripts and Thai, Vietnamese,
 * signs and rules, East Asian scripts, emoji. */
static const Range everyday[] = {
    {0xA0, 0x17F},    {0x1A0, 0x1B0},   {0x218, 0x21B},   {0x384, 0x3CE},
    {0x401, 0x45F},   {0x490, 0x491},   {0x5D0, 0x5EA},   {0x60C, 0x6FF},
    {0x900, 0xE7F},   {0x1EA0, 0x1EF9}, {0x2010, 0x27BF}, {0x3000, 0x30FF},
    {0x4E00, 0x9FFF}, {0xAC00, 0xD7A3}, {0xFE0F, 0xFFFD}, {0x1F300, 0x1FAFF},
};
/* Letters, and the currency signs that stand among them. */
static const Range letters[] = {{0xA2, 0xA5},     {0xC0, 0xD6},    {0xD8, 0xF6},
                                {0xF8, 0x24F},    {0x386, 0x1EFF}, {0x20A0, 0x20BF},
                                {0xFB50, 0xFEFC}, {0xFF66, 0xFF9F}};
static const Range rules = {0x2500, 0x259F};

static bool in_ranges(uint32_t character, const Range *ranges, size_t count)
{
    for (size_t index = 0; index < count; index++) {
        if (character >= ranges[index].first && character <= ranges[index].last) {
            return true;
        }
    }
    return false;
}

/* The bytes above 127, as the selected code page reads them. */
typedef struct PageReading {
    size_t count, letters, latin_letters, rules;
    size_t neighbours; /* Those that follow another. */
} PageReading;

static PageReading read_in_page(const Printer *printer, const TextRun *text_run)
{
    const PageSlot *page = &printer->profile->code_pages[text_run->code_page];
    PageReading reading = {0};
    for (size_t at = 0; at < text_run->length; at++) {
        const uint8_t byte = text_run->bytes[at];
        if (byte >= 0x80) {
            const uint32_t character =
                page->kind == PAGE_SINGLE_BYTE ? page->table->characters[byte - 0x80] : 0;
            const bool is_letter = in_ranges(character, letters, ARRAY_LENGTH(letters));
            reading.count++;
            reading.neighbours += at > 0 && text_run->bytes[at - 1] >= 0x80;
            reading.letters += is_letter;
            reading.latin_letters += is_letter && character < 0x250;
            reading.rules += in_ranges(character, &rules, 1);
        }
    }
    return reading;
}

typedef struct Utf8Reading {
    uint32_t characters[TEXT_RUN_BYTES / 2]; /* Those above 127. */
    size_t count;                            /* 0 unless it is all UTF-8. */
    size_t long_sequences;
    size_t rare, greek_or_cyrillic;
    size_t remains; /* Control codes and U+FFFD, which were bytes before a text encoder saw them. */
    bool within_word; /* One of them touches an ASCII letter. */
} Utf8Reading;

static bool touches_letter(const TextRun *text_run, size_t at, size_t length)
{
    return is_ascii_letter(at > 0 ? text_run->bytes[at - 1] : text_run->byte_before) ||
           (at + length < text_run->length && is_ascii_letter(text_run->bytes[at + length]));
}

static void read_as_utf8(const TextRun *text_run, Utf8Reading *reading)
{
    *reading = (Utf8Reading){0};
    /* The text run may have been cut short inside a character. */
    const size_t end = text_run->length < TEXT_RUN_BYTES ? text_run->length : TEXT_RUN_BYTES - 3;
    for (size_t at = 0; at < end;) {
        uint32_t character = 0;
        const size_t length = utf8_decode(text_run->bytes + at, text_run->length - at, &character);
        if (length == 0) {
            reading->count = 0;
            return;
        }
        if (length > 1) {
            reading->characters[reading->count++] = character;
            reading->long_sequences += length > 2;
            reading->rare += !in_ranges(character, everyday, ARRAY_LENGTH(everyday));
            reading->greek_or_cyrillic += character >= 0x386 && character <= 0x45F;
            reading->remains += character < 0xA0 || character == REPLACEMENT_CHARACTER;
            reading->within_word = reading->within_word || touches_letter(text_run, at, length);
        }
        at += length;
    }
}

static bool is_rare_utf8(const TextRun *text_run, const Utf8Reading *utf8, PageReading page)
{
    if (text_run->multibyte) {
        return utf8->long_sequences >= 4 || utf8->remains >= 2;
    }
    if (text_run->code_page == 0 && (utf8->within_word || utf8->long_sequences > 0)) {
        return page.rules < page.count;
    }
    const bool is_jumble = page.letters < page.count && page.rules < page.count;
    return utf8->long_sequences >= 4 ||
           (is_jumble && (utf8->within_word || utf8->count >= 2 || utf8->remains > 0));
}

/* Short words can be UTF-8 by chance: the Russian for tea in code page 866, the Chinese for thanks
 * in GB18030, and the corner of a box in code page 437. */
static bool is_utf8(const TextRun *text_run, const Utf8Reading *utf8, PageReading page)
{
    if (utf8->count == 0) {
        return false;
    }
    if (utf8->rare > 0) {
        return is_rare_utf8(text_run, utf8, page);
    }
    if (text_run->multibyte) {
        return utf8->count >= 4 || utf8->long_sequences > 0 ||
               (utf8->within_word && utf8->characters[0] < 0x250);
    }
    const bool is_word = page.letters == page.count && page.latin_letters == 0;
    return utf8->within_word || utf8->count >= 4 || utf8->greek_or_cyrillic >= 2 ||
           (!is_word && page.rules < page.count);
}

static bool page_has_all(const PageSlot *page, const Utf8Reading *utf8)
{
    for (size_t index = 0; page->kind == PAGE_SINGLE_BYTE && index < utf8->count; index++) {
        size_t byte = 0;
        while (byte < 128 && page->table->characters[byte] != utf8->characters[index]) {
            byte++;
        }
        if (byte == 128) {
            return false;
        }
    }
    return page->kind == PAGE_SINGLE_BYTE;
}

/* The selected page if it will do, else a Windows page, which every client can encode. */
static int find_page(const Printer *printer, const Utf8Reading *utf8)
{
    const PageSlot *pages = printer->profile->code_pages;
    int found = -1;
    if (page_has_all(&pages[printer->lint.text_run.code_page], utf8)) {
        return printer->lint.text_run.code_page;
    }
    for (int number = 0; number <= UINT8_MAX; number++) {
        if (page_has_all(&pages[number], utf8)) {
            if (strncmp(pages[number].table->name, "cp125", 5) == 0) {
                return number;
            }
            found = found < 0 ? number : found;
        }
    }
    return found;
}

static void report_utf8(Printer *printer, const TextRun *text_run, const Utf8Reading *utf8)
{
    const int number = find_page(printer, utf8);
    Phrase cure = {"No code page of this model has all of these characters. Use its multi-byte "
                   "mode, other characters, or an image."};
    if (number >= 0) {
        snprintf(cure.text, sizeof cure.text, "Send %sESC t %d, and encode the text as %s.",
                 text_run->multibyte ? "FS . and " : "", number,
                 printer->profile->code_pages[number].table->name);
    }
    charge_work(printer, TEXT_RUN_BYTES);
    report(printer, DIAGNOSTIC_UTF8_TEXT, (Span){text_run->offset, text_run->length},
           "%s is UTF-8, but the printer reads %s, so other characters print in its place\n%s%s",
           quoted(text_run->bytes, text_run->length).text,
           text_run->multibyte ? "Kanji codes" : "one byte a character", cure.text,
           command_set_find(&printer->commands, ROLE_UTF8) != NULL
               ? " Or select UTF-8 with FS ( C 2 0 48 2."
               : "");
}

static void report_mangled_text(Printer *printer, const TextRun *text_run)
{
    report(printer, DIAGNOSTIC_UTF8_MANGLED, (Span){text_run->offset, text_run->length},
           "the job went through a text encoder after its text was encoded, so each byte above 127 "
           "prints as two or three other characters\nBuild and send the job as bytes, never as a "
           "string. If it must be one, decode and encode it as Latin-1.");
}

/* The text run as Kanji mode reads it. */
typedef struct KanjiReading {
    bool broken;
    bool all_common;  /* Only the characters and punctuation of everyday writing. */
    bool splits_word; /* A character ends in an ASCII byte, and a small letter follows it. */
} KanjiReading;

/* The first level of GB 2312, and the like parts of Big5 and KS X 1001. */
static bool is_common_pair(const uint8_t *bytes)
{
    return bytes[1] >= 0xA1 &&
           ((bytes[0] >= 0xA1 && bytes[0] <= 0xA3) || (bytes[0] >= 0xB0 && bytes[0] <= 0xD7));
}

static KanjiReading read_as_kanji(const TextRun *text_run)
{
    KanjiReading reading = {.all_common = true};
    for (size_t at = 0; at < text_run->length;) {
        const uint8_t *bytes = text_run->bytes + at;
        const Sequence sequence =
            multibyte_decode(text_run->encoding, bytes, text_run->length - at);
        at += sequence.length;
        if (sequence.kind == SEQUENCE_WHOLE && sequence.length == 2) {
            reading.all_common &= is_common_pair(bytes);
            reading.splits_word |=
                bytes[1] < 0x80 && at < text_run->length && bytes[2] >= 'a' && bytes[2] <= 'z';
        } else if (sequence.kind != SEQUENCE_UNFINISHED || text_run->length < TEXT_RUN_BYTES) {
            reading.broken |=
                sequence.kind == SEQUENCE_BROKEN || sequence.kind == SEQUENCE_UNFINISHED;
            reading.all_common &= bytes[0] < 0x80;
        }
    }
    return reading;
}

/* The Windows pages keep their capitals where common Chinese characters have their bytes. */
static bool is_in_capitals(const TextRun *text_run, PageReading page)
{
    size_t capitals = 0;
    for (size_t at = 0; at < text_run->length; at++) {
        capitals += text_run->bytes[at] >= 0xC0 && text_run->bytes[at] <= 0xDF;
    }
    return capitals == page.count && capitals >= 4 && page.latin_letters == 0;
}

static bool is_code_page_text(const TextRun *text_run, PageReading page)
{
    if (page.count >= 8 && page.rules == page.count &&
        memcmp(text_run->bytes + 1, text_run->bytes + 2, 4) == 0) {
        return true;
    }
    const KanjiReading kanji = read_as_kanji(text_run);
    const bool all_letters = page.letters == page.count;
    const bool chose_page = text_run->code_page != 0 && text_run->encoding != ENCODING_SHIFT_JIS;
    const bool is_sparse = 2 * page.count < text_run->length;
    const bool follows_letter = is_ascii_letter(text_run->byte_before) && is_sparse;
    if (kanji.broken) {
        return all_letters || chose_page || follows_letter || page.neighbours == 0;
    }
    if (kanji.all_common) {
        return all_letters && chose_page && is_in_capitals(text_run, page);
    }
    /* In these two, many common characters end in an ASCII letter. */
    const bool ends_in_ascii =
        text_run->encoding == ENCODING_SHIFT_JIS || text_run->encoding == ENCODING_BIG5;
    const bool has_accents = kanji.splits_word && is_sparse;
    if (ends_in_ascii) {
        return all_letters && has_accents;
    }
    return all_letters ? has_accents || chose_page || follows_letter
                       : has_accents && page.neighbours == 0;
}

/* Common Chinese and Korean characters are pairs of high bytes, which the power-on page shows as a
 * jumble of rules and letters. */
static bool is_kanji_text(const TextRun *text_run, PageReading page)
{
    size_t pairs = 0;
    for (size_t at = 0; at + 1 < text_run->length; at++) {
        if (is_common_pair(text_run->bytes + at) &&
            text_run->bytes[at] != text_run->bytes[at + 1]) {
            pairs++;
            at++;
        }
    }
    return text_run->code_page == 0 && pairs >= 2 && 2 * pairs == page.count && page.rules >= 2 &&
           page.letters > 0;
}

static void report_blank(Printer *printer, const TextRun *text_run)
{
    const uint8_t number = text_run->code_page;
    const PageSlot *page = &printer->profile->code_pages[number];
    if (text_run->multibyte) {
        report(printer, DIAGNOSTIC_MISSING_GLYPH, text_run->blank,
               "these bytes are no character in the printer's multi-byte encoding, so a blank "
               "printed\nEncode the text as the printer expects, or select its encoding first.");
    } else if (page->kind == PAGE_SINGLE_BYTE) {
        report(printer, DIAGNOSTIC_MISSING_GLYPH, text_run->blank,
               "code page %d (%s) has no character for byte 0x%02x, so a blank printed\n"
               "Select the code page that the text was encoded in, with ESC t.",
               number, page->table->name, text_run->blank_byte);
    } else {
        report(printer, DIAGNOSTIC_APPROXIMATED, text_run->blank,
               "there is no chart of code page %d, so its characters are drawn as blanks\n"
               "If you know which page it is, name it with the profile setting code_pages.%d=NAME.",
               number, number);
    }
}

static void judge(Printer *printer, const TextRun *text_run)
{
    const Span bytes = {text_run->offset, text_run->length};
    const bool reads_utf8 = text_run->multibyte && text_run->encoding == ENCODING_UTF8;
    const PageReading page = read_in_page(printer, text_run);
    Utf8Reading utf8;
    read_as_utf8(text_run, &utf8);
    if (!reads_utf8 && is_utf8(text_run, &utf8, page)) {
        if (utf8.remains > 0) {
            report_mangled_text(printer, text_run);
        } else {
            report_utf8(printer, text_run, &utf8);
        }
        printer->lint.wrap.count = 0; /* It is the extra bytes that made the line long. */
    } else if (text_run->multibyte && !reads_utf8 && is_code_page_text(text_run, page)) {
        report(printer, DIAGNOSTIC_KANJI_MODE, bytes,
               "code page text was sent in Kanji mode, so its bytes pair up and print as Kanji\n"
               "Send FS . before the text%s.",
               printer->profile->kanji.at_power_on
                   ? ", and again after each ESC @: this model starts in Kanji mode"
                   : "");
    } else if (!text_run->multibyte && is_kanji_text(text_run, page)) {
        report(printer, DIAGNOSTIC_KANJI_MODE, bytes,
               "this text is not in the selected code page, so it prints as rules and signs\n"
               "For Chinese or Korean, send FS & first, or start in Kanji mode with the profile "
               "setting kanji.at_power_on=yes and the profile setting kanji.encoding=NAME. For "
               "another script, select its code page with ESC t.");
    } else if (text_run->blank.length > 0) {
        report_blank(printer, text_run);
    }
}

void lint_text_run(Printer *printer)
{
    TextRun *text_run = &printer->lint.text_run;
    if (text_run->length > 0) {
        judge(printer, text_run);
    }
    text_run->length = 0;
    text_run->byte_before = 0;
    text_run->blank.length = 0;
}

static void add_text(Printer *printer, const Command *text)
{
    TextRun *text_run = &printer->lint.text_run;
    size_t start = 0;
    if (text_run->length == 0) {
        while (start < text->byte_count && text->bytes[start] < 0x80) {
            start++;
        }
        text_run->byte_before = start > 0 ? text->bytes[start - 1] : text_run->byte_before;
        text_run->offset = text->offset + start;
        text_run->code_page = printer->modes.code_page;
        text_run->multibyte = characters_encoding(printer, &text_run->encoding);
    }
    const size_t count = min_size(text->byte_count - start, TEXT_RUN_BYTES - text_run->length);
    memcpy(text_run->bytes + text_run->length, text->bytes + start, count);
    text_run->length += count;
}

static bool encoding_has_changed(const Printer *printer, const TextRun *text_run)
{
    Encoding encoding = text_run->encoding;
    return printer->modes.code_page != text_run->code_page ||
           characters_encoding(printer, &encoding) != text_run->multibyte ||
           encoding != text_run->encoding;
}

void lint_encoding(Printer *printer, const Step *step, bool ends_line)
{
    const TextRun *text_run = &printer->lint.text_run;
    if (step->kind == STEP_TEXT) {
        add_text(printer, &step->command);
    } else if (ends_line || (text_run->length > 0 && encoding_has_changed(printer, text_run))) {
        lint_text_run(printer);
    }
}
