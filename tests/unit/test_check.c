/* Checks and pairing in the library. One build has one encoder and one set of fonts, so the goldens
 * of others are made by editing a receipt. */

#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "emulator/paper/receipt.h"
#include "formats/golden/align.h"
#include "tests/support/support.h"

#define PDF417(level)                                                                              \
    "\"Top\" LF GS ( k 4 0 48 69 48 " level " GS ( k 8 0 48 80 48 \"Tea 1\" GS ( k 3 0 48 81 48 "  \
    "\"End\" LF"

static PlatenReceipt *print(const PlatenProfile *profile, const char *listing)
{
    Buffer job = {0};
    ck_assert(platen_assemble(listing, strlen(listing), &job, NULL));
    PlatenChecker *checker = platen_checker_new(profile, NULL, 0, NULL);
    PlatenReceipt *receipt = platen_checker_print(checker, NULL, job.data, job.length, NULL);
    ck_assert_ptr_nonnull(receipt);
    platen_checker_free(checker);
    buffer_free(&job);
    return receipt;
}

/* Frees both receipts. */
static PlatenCheck *check_pair(PlatenReceipt *golden, PlatenReceipt *caught)
{
    Buffer old = {0};
    Buffer new = {0};
    ck_assert(platen_golden_write(golden, platen_buffer_sink(&old), NULL));
    ck_assert(platen_golden_write_pending(caught, platen_buffer_sink(&new), NULL));
    PlatenCheck *check =
        platen_check_caught(old.data, old.length, new.data, new.length, NULL, NULL);
    ck_assert_ptr_nonnull(check);
    platen_receipt_free(golden);
    platen_receipt_free(caught);
    buffer_free(&old);
    buffer_free(&new);
    return check;
}

/* Frees the check. */
static void expect(PlatenCheck *check, PlatenCheckOutcome outcome, const char *words)
{
    ck_assert_msg(check->outcome == outcome && strstr(check->changes, words) != NULL, "%d: %s",
                  check->outcome, check->changes);
    platen_check_free(check);
}

/* Its second item, the symbol, claims this encoding. */
static PlatenReceipt *encoded(const char *listing, const char *encoding)
{
    PlatenReceipt *receipt = print(NULL, listing);
    ck_assert_ptr_nonnull(receipt->items.entries[1].encoding);
    receipt->items.entries[1].encoding = encoding;
    return receipt;
}

/* As read from format 1. */
static PlatenReceipt *unrecorded(const char *listing)
{
    PlatenReceipt *receipt = encoded(listing, NULL);
    receipt->font_fingerprint = 0;
    return receipt;
}

START_TEST(a_symbol_may_change_with_its_encoder_and_nothing_else)
{
    static const char old[] = "zint 2.11.1: level 1";
    static const char new[] = "zint 2.15.0: level 1";
    /* A higher level stands for what another encoder does: other modules, and more rows. */
    expect(check_pair(encoded(PDF417("49"), old), encoded(PDF417("52"), new)), PLATEN_CHECK_PASSED,
           "");
    expect(check_pair(encoded(PDF417("49"), old), encoded(PDF417("52"), old)), PLATEN_CHECK_FAILED,
           "PDF417");
    expect(check_pair(encoded(PDF417("49"), old), encoded(PDF417("52"), "zint 2.15.0: level 4")),
           PLATEN_CHECK_FAILED, "PDF417");
    expect(check_pair(encoded(PDF417("49"), old), encoded(PDF417("52") " \"!\" LF", new)),
           PLATEN_CHECK_FAILED, "+ !");
    expect(check_pair(encoded(PDF417("49"), old), encoded("GS L 8 0 " PDF417("52"), new)),
           PLATEN_CHECK_FAILED, "moved 8 dots right");
    PlatenReceipt *other = encoded(PDF417("52"), new);
    ((char *)other->items.entries[1].data)[4] = '2';
    expect(check_pair(encoded(PDF417("49"), old), other), PLATEN_CHECK_FAILED, "data changed");
}
END_TEST

START_TEST(format_1_trusts_a_newer_zint_and_says_so)
{
    PlatenCheck *check =
        check_pair(unrecorded(PDF417("49")), encoded(PDF417("52"), "zint 2.15.0: x"));
    ck_assert(check->is_stale && strstr(check->warnings, "were not compared") != NULL);
    expect(check, PLATEN_CHECK_PASSED, "gets the settings");
    check = check_pair(unrecorded(PDF417("49")), encoded(PDF417("49"), "zint 2.15.0: x"));
    ck_assert(!check->is_stale && *check->warnings == '\0');
    expect(check, PLATEN_CHECK_PASSED, "");
    expect(check_pair(unrecorded(PDF417("49")), encoded(PDF417("52"), "zint 2.11.1: x")),
           PLATEN_CHECK_FAILED, "PDF417");
    expect(check_pair(unrecorded(PDF417("49")),
                      encoded("GS ( k 3 0 48 67 2 " PDF417("49"), "zint 2.15.0: x")),
           PLATEN_CHECK_FAILED, "changed size");
}
END_TEST

START_TEST(a_changed_font_is_named_only_if_it_shows)
{
    for (int edited = 0; edited < 2; edited++) {
        PlatenReceipt *golden = print(NULL, "\"Tea\" LF");
        golden->font_fingerprint ^= 2;
        golden->dots.bits[0] ^= (uint8_t)edited;
        expect(check_pair(golden, print(NULL, "\"Tea\" LF")),
               edited ? PLATEN_CHECK_FAILED : PLATEN_CHECK_PASSED,
               edited ? "the fonts changed" : "");
    }
}
END_TEST

static void append_without_title(PlatenProfile *profile, Buffer *text)
{
    ck_assert(platen_profile_set(profile, "model.title", "x", NULL) &&
              platen_profile_set(profile, "model.name", "x", NULL));
    platen_profile_json(profile, text);
}

/* A file that spells out one model is as far as can be from the default that it inherits. */
START_TEST(the_changes_of_a_profile_make_it_again)
{
    for (size_t index = 0; platen_profile_builtin(index) != NULL; index++) {
        PlatenProfile *model = platen_profile_load(platen_profile_builtin(index), NULL);
        ck_assert_ptr_null(model->origin.changes);
        Buffer texts[3] = {{0}};
        platen_profile_ini(model, &texts[0]);
        PlatenProfile *spelled = platen_profile_parse("a", texts[0].data, texts[0].length, NULL);
        append_without_title(spelled, &texts[1]);
        const char *changes = spelled->origin.changes;
        PlatenError error = {0};
        PlatenProfile *again = platen_profile_parse("b", changes, strlen(changes), &error);
        ck_assert_msg(again != NULL, "%s", error.message);
        append_without_title(again, &texts[2]);
        ck_assert_msg(strcmp(buffer_text(&texts[1]), buffer_text(&texts[2])) == 0, "%s",
                      platen_profile_builtin(index));
        for (size_t text = 0; text < ARRAY_LENGTH(texts); text++) {
            buffer_free(&texts[text]);
        }
        platen_profile_free(model);
        platen_profile_free(spelled);
        platen_profile_free(again);
    }
}
END_TEST

START_TEST(one_call_tells_all)
{
    PlatenCheck *first = platen_check_job(NULL, NULL, 0, "Tea\nx", 5, NULL, NULL);
    Buffer png = {0};
    Buffer json = {0};
    ck_assert(first->outcome == PLATEN_CHECK_MISSING &&
              strstr(first->findings, "[unprinted-text]"));
    ck_assert(!platen_check_picture(first, PLATEN_CHECK_DIFF, &png, NULL));
    ck_assert(platen_check_picture(first, PLATEN_CHECK_GOLDEN, &png, NULL));
    PlatenCheck *second = platen_check_job(NULL, png.data, png.length, "Pie\n", 4, NULL, NULL);
    platen_check_json(second, &json);
    ck_assert_str_eq(buffer_text(&json),
                     "{\"outcome\": \"failed\", \"stale\": false, \"blank\": false, \"changes\": "
                     "[\"- Tea\", \"+ Pie\"], \"warnings\": [], \"findings\": []}");
    expect(platen_check_job(NULL, "", 0, "Pie\n", 4, NULL, NULL), PLATEN_CHECK_BAD_GOLDEN, "empty");
    platen_check_free(first);
    platen_check_free(second);
    buffer_free(&png);
    buffer_free(&json);
}
END_TEST

/* All share some features. An edited one has other keys, and one feature more. */
static PlatenSketch sketch_of(size_t identity, bool is_edited)
{
    const uint64_t key = key_add(2 * identity, is_edited);
    PlatenSketch sketch = {key, key, {0xFF, is_edited}};
    for (uint64_t line = 0; line < 12; line++) {
        const uint64_t feature = key_add(key_add(identity, 7), line);
        sketch.features[2 + feature / 32 % 30] |= UINT32_C(1) << feature % 32;
    }
    return sketch;
}

/* Receipts come and go, and some or all of the others change. */
START_TEST(each_receipt_finds_its_own_golden)
{
    enum {
        MOST = 400
    };
    static PlatenSketch goldens[MOST];
    static PlatenSketch receipts[2 * MOST];
    static size_t wanted[2 * MOST];
    static size_t partners[2 * MOST];
    Chance chance = {(uint64_t)_i + 1};
    const size_t golden_count = (size_t)chance_below(&chance, _i % 3 == 0 ? 6 : MOST);
    const bool adds = _i % 2 == 0;
    const bool any_order = _i % 5 == 0;
    size_t count = 0;
    for (size_t index = 0; index < golden_count; index++) {
        goldens[index] = sketch_of(index, false);
        if (adds && chance_below(&chance, 8) == 0) {
            receipts[count] = sketch_of(MOST + index, false);
            wanted[count++] = SIZE_MAX;
        }
        if (adds || chance_below(&chance, 8) != 0) {
            receipts[count] = sketch_of(index, _i % 4 < 2 || chance_below(&chance, 4) == 0);
            wanted[count++] = index;
        }
    }
    for (size_t index = 1; any_order && index < count; index++) {
        const size_t other = (size_t)chance_below(&chance, (int)index + 1);
        const PlatenSketch sketch = receipts[index];
        const size_t golden = wanted[index];
        receipts[index] = receipts[other];
        wanted[index] = wanted[other];
        receipts[other] = sketch;
        wanted[other] = golden;
    }
    ck_assert(platen_pair(goldens, golden_count, receipts, count, any_order, partners, NULL));
    ck_assert(memcmp(partners, wanted, count * sizeof *wanted) == 0);
}
END_TEST

/* However lopsided they are, and with nothing to go by. */
START_TEST(unlike_receipts_are_paired_in_order)
{
    static const size_t counts[] = {0, 1, 2, 64, 65, 66, 130, 700};
    static PlatenSketch sketches[1400];
    static size_t partners[700];
    for (size_t index = 0; index < ARRAY_LENGTH(sketches); index++) {
        sketches[index] = (PlatenSketch){index + 1, index + 1};
    }
    const size_t goldens = counts[_i / 8];
    const size_t receipts = counts[_i % 8];
    ck_assert(platen_pair(sketches, goldens, sketches + 700, receipts, false, partners, NULL));
    size_t paired = 0;
    for (size_t index = 0, least = 0; index < receipts; index++) {
        if (partners[index] != SIZE_MAX) {
            ck_assert(partners[index] >= least && partners[index] < goldens);
            least = partners[index] + 1;
            paired++;
        }
    }
    ck_assert_uint_eq(paired, goldens < receipts ? goldens : receipts);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_symbol_may_change_with_its_encoder_and_nothing_else);
    tcase_add_test(tests, format_1_trusts_a_newer_zint_and_says_so);
    tcase_add_test(tests, a_changed_font_is_named_only_if_it_shows);
    tcase_add_test(tests, the_changes_of_a_profile_make_it_again);
    tcase_add_test(tests, one_call_tells_all);
    tcase_add_loop_test(tests, each_receipt_finds_its_own_golden, 0, 60);
    tcase_add_loop_test(tests, unlike_receipts_are_paired_in_order, 0, 64);
}
