#include "emulator/lint/wording.h"

#include "base/array.h"
#include "base/utf8.h"

enum {
    BEST_SCORE = 14,
    LEAST_FOREIGN_RUN = 4,
};

/* The small letters above U+007F of each language, the most frequent first. */
static const uint16_t alphabets[][68] = {
    u"éèàêçôîûùâëïœ",
    u"üäößé",
    u"óíáéñúü",
    u"ãçéáíóêõúâàô",
    u"àèùòéì",
    u"äåöé",
    u"øåæé",
    u"łęąóżśćńź",
    u"íáěéřýčžšůúňťď",
    u"áéóőöíüúű",
    u"ıüşçğöâİ",
    u"áíýčéžšúľťôňäóď",
    u"čšžćđ",
    u"ăîţşâ",
    u"ðáíþéóæöúý",
    u"āēīšūņļžķģč",
    u"ėšųžįąūčę",
    u"äõüöšž",
    u"оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъё",
    u"оаниівтерсклудмпязьгбчхцйжюшїєщфґ",
    u"аоеинтрсвлкдпмзяъгубчцйжщхшфюь",
    u"αοιετνσρηπκυμλςίόάέωδγήχύθφώβξζψϊΐϋ",
    u"יוהלאמתברשנדםעחקכפסןגטצזךףץ",
    u"اليمونرتبةعدسفهكقأحجشطصىخإضزثذغئءظؤآ",
    u"านรอกเ่ง้มยวีัลดทสิตะคบหปแไขจพใช็ืุู์ำโึผถซณธศษญภฟๆฐฉฝ๊ฮ๋ฏฎฤฒฑฬฆ",
};
_Static_assert(ARRAY_LENGTH(alphabets) == ALPHABET_COUNT, "the count is in the header");

typedef enum Script {
    SCRIPT_NONE, /* Not a letter. */
    SCRIPT_LATIN,
    SCRIPT_GREEK,
    SCRIPT_CYRILLIC,
    SCRIPT_OTHER, /* These have no capitals. */
} Script;

static bool within(uint32_t character, uint32_t first, uint32_t last)
{
    return character >= first && character <= last;
}

static int place_in(const uint16_t *set, uint32_t character)
{
    for (int place = 0; set[place] != 0; place++) {
        if (set[place] == character) {
            return place;
        }
    }
    return -1;
}

static bool is_among(uint32_t character, const uint16_t *set)
{
    return place_in(set, character) >= 0;
}

static Script script_of(uint32_t character)
{
    if (character < 0x80) {
        return is_ascii_letter((uint8_t)character) ? SCRIPT_LATIN : SCRIPT_NONE;
    }
    if ((within(character, 0xC0, 0x24F) && !is_among(character, u"×÷ƒ")) ||
        within(character, 0x1E00, 0x1EFF)) {
        return SCRIPT_LATIN;
    }
    if (within(character, 0x386, 0x52F)) {
        return character < 0x400 ? SCRIPT_GREEK : SCRIPT_CYRILLIC;
    }
    return (within(character, 0x5B0, 0x10FF) && character != 0xE3F) ||
                   within(character, 0x3040, 0xD7FF) || within(character, 0xFB1D, 0xFF9F)
               ? SCRIPT_OTHER
               : SCRIPT_NONE;
}

static uint32_t small_letter(uint32_t letter)
{
    static const uint16_t odd_capitals[] = u"ΆΈΉΊΌΎΏҐŸƠƯ";
    const int odd = letter >= 0x178 ? place_in(odd_capitals, letter) : -1;
    if (odd >= 0) {
        return u"άέήίόύώґÿơư"[odd];
    }
    if (within(letter, 'A', 'Z') || (within(letter, 0xC0, 0xDE) && letter != 0xD7) ||
        within(letter, 0x391, 0x3AB) || within(letter, 0x410, 0x42F)) {
        return letter + 0x20;
    }
    if (within(letter, 0x139, 0x148) || within(letter, 0x179, 0x17E)) {
        return letter + letter % 2;
    }
    if (within(letter, 0x100, 0x177) && letter != 0x130 && letter != 0x138) {
        return letter | 1;
    }
    return within(letter, 0x400, 0x40F) ? letter + 0x50 : letter;
}

/* ß stands among capitals too, so it is neither. */
static bool is_capital(uint32_t character)
{
    return small_letter(character) != character || character == 0x130;
}

static bool is_small(uint32_t character)
{
    const Script script = script_of(character);
    return script != SCRIPT_NONE && script != SCRIPT_OTHER && !is_capital(character) &&
           character != 0xDF;
}

static bool is_rule(uint32_t character)
{
    return within(character, 0x2500, 0x25FF);
}

static bool is_currency(uint32_t character)
{
    return is_among(character, u"€£");
}

static uint32_t character_at(const PrintedWord *word, size_t at)
{
    return at < word->length ? word->characters[at] : ' ';
}

bool word_is_price(const PrintedWord *word)
{
    const size_t first = word->length > 0 && word->characters[0] >= 0x80;
    const size_t end =
        word->length - (word->length > 1 && word->characters[word->length - 1] >= 0x80);
    const bool ends_in_euro =
        word->length > 1 && is_among(word->characters[word->length - 1], u"€Ç");
    bool is_price =
        ends_in_euro ? end > first : end >= first + 4 && is_among(word->characters[end - 3], u".,");
    for (size_t at = first; is_price && at < end; at++) {
        is_price = is_among(word->characters[at], u"0123456789.,-");
    }
    return is_price;
}

bool word_has_high_letter(const PrintedWord *word)
{
    bool found = false;
    for (size_t at = 0; at < word->length; at++) {
        found |= word->characters[at] >= 0x80 && script_of(word->characters[at]) != SCRIPT_NONE;
    }
    return found;
}

/* The ASCII letters around a place, as far as letters and high characters go on. */
static size_t count_ascii_around(const PrintedWord *word, size_t place)
{
    size_t count = 0;
    for (int step = -1; step <= 1; step += 2) {
        for (size_t at = place + (size_t)step; at < word->length; at += (size_t)step) {
            const uint32_t character = word->characters[at];
            if (character < 0x80 && script_of(character) == SCRIPT_NONE) {
                break;
            }
            count += character < 0x80;
        }
    }
    return count;
}

/* Units such as kΩ are short, and Russian is often typed with the Latin letters that look alike. */
static bool is_stranger(const PrintedWord *word, size_t at, uint32_t before, uint32_t after)
{
    const Script script = script_of(word->characters[at]);
    const bool is_inside = script_of(before) == SCRIPT_LATIN && script_of(after) == SCRIPT_LATIN;
    size_t kin = 0;
    for (size_t other = 0; other < word->length; other++) {
        kin += script_of(word->characters[other]) == script;
    }
    const size_t ascii = count_ascii_around(word, at);
    const bool is_by_digit = is_among(before, u"0123456789") || is_among(after, u"0123456789");
    const bool is_initial = at == 0 && script == SCRIPT_CYRILLIC && is_capital(word->characters[0]);
    return script > SCRIPT_LATIN && !is_initial && kin <= 3 && ascii > kin &&
           ascii >= (is_inside ? 2 : 3) && !is_by_digit &&
           (is_inside || is_small(before) || is_small(after));
}

static bool is_misplaced_sign(const PrintedWord *word, size_t at, uint32_t before, uint32_t after)
{
    const uint32_t sign = word->characters[at];
    const bool follows = script_of(before) != SCRIPT_NONE;
    /* Two signs in a row count as one, unless they are a piece of a rule. */
    const bool is_pair = after >= 0x80 && after != sign && !is_rule(sign);
    const bool precedes = script_of(after) != SCRIPT_NONE ||
                          (is_pair && script_of(character_at(word, at + 2)) != SCRIPT_NONE);
    const bool is_framed = is_rule(word->characters[word->length - 1]);
    if (at == 0 && is_small(after) && !is_framed && is_among(sign, u"╤╧╨╥╙╘╒╓╫╪╩╦╬╔┴┬┼")) {
        return true;
    }
    if (sign == REPLACEMENT_CHARACTER) {
        return follows || precedes;
    }
    /* What divides words or columns, frames a title, or is an accent of its own. */
    if (is_among(sign, u"\u00a0\u00ad·∙•’‘´–—―…×®™«»“”„¦│║─═█▌▐■№") || within(sign, 0x300, 0x36F) ||
        within(sign, 0x200C, 0x200F) || (is_rule(sign) && is_rule(word->characters[0]))) {
        return false;
    }
    const bool is_formula = is_among(sign, u"±÷≥≤≈≡√²³°ºªµ") && before < 0x80 && after < 0x80;
    if (follows && precedes) {
        return !is_formula ||
               (count_ascii_around(word, at) >= 3 && sign != 0xB5 && is_small(before) &&
                is_small(after)) ||
               (sign == 0xB1 && is_capital(before) && is_small(after));
    }
    return follows && count_ascii_around(word, at) >= 3 &&
           (is_among(sign, u"‚ƒˆ∞∩⌠⌡╔╚╩╦╒╙┴┬") && !is_rule(after));
}

/* After a small letter: in units and brands, as кВт and СберБанк, and in the Irish nÉire. */
static bool may_be_capital(const PrintedWord *word, size_t at)
{
    if (script_of(word->characters[at]) == SCRIPT_LATIN) {
        return at == 1 && is_among(word->characters[0], u"hnt");
    }
    return word->length <= 4 || at <= 2 ||
           (is_capital(word->characters[0]) && is_small(character_at(word, at + 1)));
}

/* What Cyrillic becomes in the first code page: its capitals are single and double rules that do
 * not meet, and its small letters are Greek among signs. */
static bool is_jumble(const PrintedWord *word)
{
    size_t different = 0;
    bool has_bad_joint = false;
    bool has_greek = false;
    bool has_sign = false;
    for (size_t at = 0; at < word->length; at++) {
        const uint32_t character = word->characters[at];
        size_t first = 0;
        while (word->characters[first] != character) {
            first++;
        }
        if (character < 0x80 || character == character_at(word, at - 1)) {
            continue;
        }
        different += first == at;
        has_bad_joint |=
            is_among(character, u"└┴┬├─┼") && is_among(character_at(word, at + 1), u"╚╩╬╦╠═");
        has_greek |= script_of(character) == SCRIPT_GREEK;
        has_sign |= is_among(character, u"≡≥≤⌠⌡∞∩ⁿ");
    }
    return different >= LEAST_FOREIGN_RUN && (has_bad_joint || (has_greek && has_sign));
}

bool word_is_garbled(const PrintedWord *word)
{
    if (is_jumble(word)) {
        return true;
    }
    size_t accented_run = 0;
    for (size_t at = 0; at < word->length; at++) {
        const uint32_t character = word->characters[at];
        const uint32_t before = character_at(word, at - 1);
        const uint32_t after = character_at(word, at + 1);
        const Script script = script_of(character);
        accented_run = character >= 0x80 && script == SCRIPT_LATIN ? accented_run + 1 : 0;
        if (character < 0x80 || (is_rule(character) && character == before)) {
            continue;
        }
        const bool changes_script = before >= 0x80 && script_of(before) != SCRIPT_NONE &&
                                    script != SCRIPT_NONE && script_of(before) != script;
        /* Latin letters that are themselves accented, and no ASCII: another script's bytes. */
        const bool is_all_accents =
            accented_run >= LEAST_FOREIGN_RUN && count_ascii_around(word, at) == 0;
        const bool is_sign_of_price =
            (word->length == 1 ? word->is_by_price : word_is_price(word)) &&
            is_among(character, u"Çúı╒Õœ\uFFFD");
        if (changes_script || is_all_accents || is_sign_of_price ||
            (script == SCRIPT_NONE ? is_misplaced_sign(word, at, before, after)
                                   : is_stranger(word, at, before, after)) ||
            (is_capital(character) && is_small(before) && !may_be_capital(word, at))) {
            return true;
        }
    }
    return false;
}

int word_score(const PrintedWord *word, size_t alphabet)
{
    const uint16_t *letters = alphabets[alphabet];
    const bool is_latin = script_of(letters[0]) == SCRIPT_LATIN;
    int count = 1;
    while (letters[count] != 0) {
        count++;
    }
    int score = 0;
    for (size_t at = 0; at < word->length; at++) {
        const uint32_t character = word->characters[at];
        if (character < 0x80) {
            continue;
        }
        const int rank = place_in(letters, small_letter(character));
        const bool fits_price = word->length == 1 ? word->is_by_price : word_is_price(word);
        if (fits_price ? !is_currency(character)
                       : rank < 0 && !is_among(character, u"¡¿‘’«»„“”–°ºª€£№")) {
            return 0;
        }
        if (!is_latin && count_ascii_around(word, at) > 1) {
            return 0;
        }
        score += fits_price ? BEST_SCORE
                 : rank < 0 ? 1
                 : is_latin ? BEST_SCORE - 3 - (rank < 8 ? rank : 8)
                            : BEST_SCORE - 20 * rank / count;
    }
    return score > 0 ? score : 0;
}
