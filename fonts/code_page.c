#include "fonts/code_page.h"

#include <string.h>

#include "fonts/baked.h"

const CodePage *code_page_at(size_t index)
{
    return index < baked_code_page_count ? &baked_code_pages[index] : NULL;
}

const CodePage *code_page_find(const char *name)
{
    char padded[sizeof baked_code_pages->name] = "";
    memcpy(padded, name, strnlen(name, sizeof padded));
    for (size_t i = 0; i < baked_code_page_count; i++) {
        if (memcmp(baked_code_pages[i].name, padded, sizeof padded) == 0) {
            return &baked_code_pages[i];
        }
    }
    return NULL;
}

/* The bytes that a national set may replace. */
static const char national_bytes[] = "#$@[\\]^`{|}~%*";

typedef struct NationalSet {
    char name[24];
    uint_least16_t characters[sizeof national_bytes];
} NationalSet;

static const NationalSet national_sets[NATIONAL_SET_COUNT] = {
    {"USA", u"#$@[\\]^`{|}~%*"},
    {"France", u"#$à°ç§^`éùè¨%*"},
    {"Germany", u"#$§ÄÖÜ^`äöüß%*"},
    {"UK", u"£$@[\\]^`{|}~%*"},
    {"Denmark I", u"#$@ÆØÅ^`æøå~%*"},
    {"Sweden", u"#¤ÉÄÖÅÜéäöåü%*"},
    {"Italy", u"#$@°\\é^ùàòèì%*"},
    {"Spain I", u"₧$@¡Ñ¿^`¨ñ}~%*"},
    {"Japan", u"#$@[¥]^`{|}~%*"},
    {"Norway", u"#¤ÉÆØÅÜéæøåü%*"},
    {"Denmark II", u"#$ÉÆØÅÜéæøåü%*"},
    {"Spain II", u"#$á¡Ñ¿é`íñóú%*"},
    {"Latin America", u"#$á¡Ñ¿éüíñóú%*"},
    {"Korea", u"#$@[₩]^`{|}~%*"},
    {"Slovenia and Croatia", u"#$ŽŠĐĆČžšđćč%*"},
    {"China", u"#¥@[\\]^`{|}~%*"},
    {"Vietnam", u"₫$@[\\]^`{|}~%*"},
    /* Guess: the Arabic per cent sign and star. No manual at hand shows this set. */
    {"Arabia", u"#$@[\\]^`{|}~\u066A\u066D"},
};

static bool is_national_set(int set)
{
    return set >= 0 && set < NATIONAL_SET_COUNT;
}

uint32_t national_set_character(int set, uint8_t byte)
{
    if (set == 0 || !is_national_set(set)) {
        return byte;
    }
    const char *place = memchr(national_bytes, byte, sizeof national_bytes - 1);
    return place ? national_sets[set].characters[place - national_bytes] : byte;
}

const char *national_set_name(int set)
{
    return is_national_set(set) ? national_sets[set].name : "unknown";
}
