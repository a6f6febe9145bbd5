/* Platen's QR symbols against libqrencode's, module for module. */
#include <qrencode.h>
#include <string.h>

#include "base/array.h"
#include "render/qr/qr.h"
#include "tests/support/support.h"

/* No other mode is shorter for any run of these, so both encoders make one segment of it. */
static const struct {
    QRencodeMode mode;
    const char *characters;
    int bits_per_six;
} alphabets[] = {
    {QR_MODE_NUM, "0123456789", 20},
    {QR_MODE_AN, "ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:", 33},
    {QR_MODE_8, "az!\x01\x7F\x80\xC3\xFF", 48},
};

typedef struct Sample {
    QRinput *input;
    uint8_t bytes[QR_MAX_LENGTH];
    size_t length;
} Sample;

static Sample start_sample(QrVersion version)
{
    const QRecLevel level = (QRecLevel)version.level;
    return (Sample){version.micro ? QRinput_newMQR(version.number, level)
                                  : QRinput_new2(version.number, level)};
}

static void add_run(Sample *sample, Chance *chance, size_t alphabet, int count)
{
    const char *characters = alphabets[alphabet].characters;
    /* Few different characters give regular modules, and so wide likenesses of a finder. */
    const int variety = 1 + chance_below(chance, (int)strlen(characters));
    uint8_t *run = sample->bytes + sample->length;
    for (int index = 0; index < count; index++) {
        sample->bytes[sample->length++] = (uint8_t)characters[chance_below(chance, variety)];
    }
    ck_assert_int_eq(QRinput_append(sample->input, alphabets[alphabet].mode, count, run), 0);
}

static void assert_same_symbol(Sample *sample, QrVersion version)
{
    const QrOptions options = {version.level, version.number, version.micro};
    Bitmap ours = {0};
    ck_assert_int_eq(qr_encode(&ours, options, sample->bytes, sample->length), ENCODE_OK);
    QRcode *theirs = QRcode_encodeInput(sample->input);
    ck_assert_ptr_nonnull(theirs);
    ck_assert_int_eq(ours.width, theirs->width);
    int differences = 0;
    for (int at = 0; at < ours.width * ours.width; at++) {
        differences +=
            bitmap_dot(&ours, at % ours.width, at / ours.width) != (theirs->data[at] & 1);
    }
    ck_assert_msg(differences == 0, "version %s%d, level %d, %zu bytes: %d modules differ",
                  version.micro ? "M" : "", version.number, version.level, sample->length,
                  differences);
    QRcode_free(theirs);
    QRinput_free(sample->input);
    bitmap_free(&ours);
}

START_TEST(every_version_and_level_agrees)
{
    Chance chance = {(uint64_t)_i};
    for (QrVersion version = {_i}; version.level <= QR_LEVEL_H; version.level++) {
        for (int round = 0; round < 3 + 300 / (_i * _i); round++) {
            const size_t alphabet = (size_t)round % ARRAY_LENGTH(alphabets);
            const int most = (qr_data_bits(version) - 20) * 6 / alphabets[alphabet].bits_per_six;
            Sample sample = start_sample(version);
            add_run(&sample, &chance, alphabet, 1 + chance_below(&chance, most));
            assert_same_symbol(&sample, version);
        }
    }
}
END_TEST

/* The standard's capacities: digits, alphanumeric characters and bytes. */
static const struct {
    QrVersion version;
    int most[3];
} small_versions[] = {
    {{1, true, QR_LEVEL_L}, {5}},           {{2, true, QR_LEVEL_L}, {10, 6}},
    {{2, true, QR_LEVEL_M}, {8, 5}},        {{3, true, QR_LEVEL_L}, {23, 14, 9}},
    {{3, true, QR_LEVEL_M}, {18, 11, 7}},   {{4, true, QR_LEVEL_L}, {35, 21, 15}},
    {{4, true, QR_LEVEL_M}, {30, 18, 13}},  {{4, true, QR_LEVEL_Q}, {21, 13, 9}},
    {{1, false, QR_LEVEL_L}, {41, 25, 17}}, {{1, false, QR_LEVEL_H}, {17, 10, 7}},
};

START_TEST(every_length_is_ended_and_padded_alike)
{
    Chance chance = {(uint64_t)_i};
    for (size_t alphabet = 0; alphabet < ARRAY_LENGTH(alphabets); alphabet++) {
        for (int count = 1; count <= small_versions[_i].most[alphabet]; count++) {
            Sample sample = start_sample(small_versions[_i].version);
            add_run(&sample, &chance, alphabet, count);
            assert_same_symbol(&sample, small_versions[_i].version);
        }
    }
}
END_TEST

START_TEST(long_runs_are_segments_of_their_own)
{
    Chance chance = {(uint64_t)_i};
    const QrVersion version = {9 * _i};
    Sample sample = start_sample(version);
    for (size_t run = 0; run < 5; run++) {
        add_run(&sample, &chance, run % ARRAY_LENGTH(alphabets), 30 + chance_below(&chance, 9));
    }
    assert_same_symbol(&sample, version);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_version_and_level_agrees, 1, QR_MAX_VERSION + 1);
    tcase_add_loop_test(tests, every_length_is_ended_and_padded_alike, 0,
                        ARRAY_LENGTH(small_versions));
    tcase_add_loop_test(tests, long_runs_are_segments_of_their_own, 1, 5);
}
