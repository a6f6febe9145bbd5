#include <libdeflate.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "app/state_folder.h"
#include "base/os/file.h"
#include "emulator/paper/receipt.h"
#include "emulator/state/nv_memory.h"
#include "tests/support/support.h"

static const char sample_folder[] = "testdata/formats/state-1";
static const char sample_path[] = "testdata/formats/state-1/memory.nv";

static Buffer read_whole(const char *path)
{
    Buffer file = {0};
    ck_assert(file_read(path, 1 << 20, &file, NULL));
    return file;
}

static bool put_setting(StateFolder *state, uint16_t key, uint8_t value)
{
    return nv_memory_put(
        state->memory,
        &(PlatenRecord){.kind = PLATEN_RECORD_SETTING, .key = key, .data = &value, .length = 1});
}

static void expect_message(const PlatenError *error, const char *wanted)
{
    ck_assert_msg(strstr(error->message, wanted) != NULL, "no '%s' in: %s", wanted, error->message);
}

static void expect_refusal(const uint8_t *bytes, size_t length, const char *wanted)
{
    PlatenError error;
    ck_assert_ptr_null(platen_memory_load(bytes, length, &error));
    expect_message(&error, wanted);
}

static void expect_exit_0(pid_t child)
{
    int status = -1;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert_int_eq(status, 0);
}

START_TEST(version_1_opens_and_is_what_is_written)
{
    StateFolder state;
    ck_assert(state_folder_open(&state, sample_folder, NULL, FOLDER_READ, NULL));
    ck_assert_uint_eq(state.memory->count, 5);
    const PlatenRecord *graphic =
        platen_memory_find(state.memory, PLATEN_RECORD_GRAPHIC, 'G' << 8 | '1');
    ck_assert(graphic->width == 9 && graphic->height == 2);
    ck_assert_mem_eq(graphic->data, "\xff\x80\x80\x80", 4);
    ck_assert_int_eq(platen_memory_find(state.memory, PLATEN_RECORD_IMAGE, 1)->data[7], 1);
    ck_assert_mem_eq(platen_memory_find(state.memory, PLATEN_RECORD_USER_MEMORY, 0)->data, "user",
                     4);
    Buffer written = {0};
    platen_memory_save(state.memory, &written);
    ck_assert_uint_eq(written.length, state.stored.length);
    ck_assert_mem_eq(written.data, state.stored.data, written.length);
    buffer_free(&written);
    state_folder_close(&state);
}
END_TEST

START_TEST(any_flipped_bit_or_lost_tail_is_noticed)
{
    Buffer file = read_whole(sample_path);
    for (size_t at = 0; at < file.length; at++) {
        expect_refusal(file.data, at, "damaged");
        for (int bit = 0; bit < 8; bit++) {
            file.data[at] ^= (uint8_t)(1 << bit);
            expect_refusal(file.data, file.length, "left as it is");
            file.data[at] ^= (uint8_t)(1 << bit);
        }
    }
    file.data[8] = 2;
    expect_refusal(file.data, file.length, "version 2 is newer");
    buffer_free(&file);
}
END_TEST

START_TEST(a_right_checksum_does_not_excuse_a_wrong_record)
{
    Chance chance = {5};
    Buffer sample = read_whole(sample_path);
    const size_t checked = sample.length - 4;
    int refused = 0;
    for (int round = 0; round < 2000; round++) {
        uint8_t file[256];
        memcpy(file, sample.data, checked);
        chance_fill(&chance, file + 12 + chance_below(&chance, (int)checked - 12), 1);
        const uint32_t sum = libdeflate_crc32(0, file, checked);
        for (size_t index = 0; index < 4; index++) {
            file[checked + index] = (uint8_t)(sum >> 8 * index);
        }
        PlatenMemory *memory = platen_memory_load(file, sample.length, NULL);
        refused += memory == NULL;
        for (size_t index = 0; memory != NULL && index < memory->count; index++) {
            const PlatenRecord *record = &memory->records[index];
            ck_assert_int_le(record->kind, PLATEN_RECORD_SETTING);
            ck_assert(record->kind > PLATEN_RECORD_GRAPHIC ||
                      (int)record->length == (record->width + 7) / 8 * record->height);
        }
        platen_memory_free(memory);
    }
    ck_assert_int_gt(refused, 500);
    buffer_free(&sample);
}
END_TEST

static ino_t file_number(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 ? facts.st_ino : 0;
}

START_TEST(only_a_change_is_written)
{
    const char *path = scratch_path("till/memory.nv");
    StateFolder state;
    ck_assert(state_folder_open(&state, scratch_path("till"), NULL, FOLDER_READ, NULL));
    ck_assert(file_number(scratch_path("till")) == 0);
    ck_assert(put_setting(&state, 1, 7) && !state_folder_save(&state, state.memory, NULL));
    state_folder_close(&state);
    ck_assert(state_folder_open(&state, scratch_path("till"), NULL, FOLDER_KEEP, NULL));
    ck_assert(state_folder_save(&state, state.memory, NULL) && file_number(path) == 0);
    ck_assert(put_setting(&state, 1, 7) && state_folder_save(&state, state.memory, NULL));
    const ino_t first = file_number(path);
    ck_assert(put_setting(&state, 1, 7) && state_folder_save(&state, state.memory, NULL));
    ck_assert(first != 0 && file_number(path) == first);
    ck_assert(put_setting(&state, 1, 8) && state_folder_save(&state, state.memory, NULL));
    ck_assert(file_number(path) != first);
    state_folder_close(&state);
}
END_TEST

START_TEST(a_file_damaged_while_in_use_is_not_overwritten)
{
    const char *path = scratch_path("till/memory.nv");
    StateFolder state;
    PlatenError error;
    ck_assert(state_folder_open(&state, scratch_path("till"), NULL, FOLDER_KEEP, NULL));
    ck_assert(file_write(path, "junk", 4, SURVIVES_KILL, NULL));
    ck_assert(put_setting(&state, 1, 7) && !state_folder_save(&state, state.memory, &error));
    expect_message(&error, path);
    Buffer left = read_whole(path);
    ck_assert_str_eq(buffer_text(&left), "junk");
    buffer_free(&left);
    state_folder_close(&state);
}
END_TEST

static bool count_once(const char *folder)
{
    StateFolder state;
    bool done = state_folder_open(&state, folder, NULL, FOLDER_CHANGE, NULL);
    const PlatenRecord *count = platen_memory_find(state.memory, PLATEN_RECORD_SETTING, 0);
    done = done && put_setting(&state, 0, (uint8_t)(count != NULL ? count->data[0] + 1 : 1)) &&
           state_folder_save(&state, state.memory, NULL);
    state_folder_close(&state);
    return done;
}

START_TEST(processes_take_turns)
{
    const char *folder = scratch_path("till");
    pid_t children[4];
    for (size_t index = 0; index < 4; index++) {
        children[index] = fork();
        if (children[index] == 0) {
            int counted = 0;
            while (counted < 10 && count_once(folder)) {
                counted++;
            }
            _exit(counted != 10);
        }
    }
    for (size_t index = 0; index < 4; index++) {
        expect_exit_0(children[index]);
    }
    StateFolder state;
    ck_assert(state_folder_open(&state, folder, NULL, FOLDER_READ, NULL));
    ck_assert_int_eq(platen_memory_find(state.memory, PLATEN_RECORD_SETTING, 0)->data[0], 40);
    state_folder_close(&state);
}
END_TEST

START_TEST(a_kept_folder_can_only_be_read_by_others)
{
    const char *folder = scratch_path("till");
    StateFolder state;
    ck_assert(state_folder_open(&state, folder, NULL, FOLDER_KEEP, NULL));
    const pid_t child = fork();
    if (child == 0) {
        StateFolder others[3];
        PlatenError error;
        _exit(!state_folder_open(&others[0], folder, NULL, FOLDER_READ, NULL) ||
              state_folder_open(&others[1], folder, NULL, FOLDER_KEEP, NULL) ||
              state_folder_open(&others[2], folder, NULL, FOLDER_CHANGE, &error) ||
              strstr(error.message, "stop that printer") == NULL);
    }
    expect_exit_0(child);
    state_folder_close(&state);
}
END_TEST

START_TEST(logos_of_both_kinds_share_the_capacity)
{
    PlatenProfile *profile = platen_profile_load("default", NULL);
    /* 9 x 3 dots take 2 * 8 bytes as an image and 2 * 3 as a graphic, and 4 more each. */
    ck_assert(platen_profile_set(profile, "memory.image_bytes", "30", NULL));
    Bitmap dots = {0};
    ck_assert(bitmap_reset(&dots, 9, 3));
    PlatenMemory memory = {0};
    PlatenError error;
    ck_assert(platen_memory_add_logo(&memory, PLATEN_RECORD_IMAGE, 1,
                                     &(PlatenReceipt){.dots = dots}, profile, NULL));
    ck_assert(platen_memory_add_logo(&memory, PLATEN_RECORD_GRAPHIC, 0x2020,
                                     &(PlatenReceipt){.dots = dots}, profile, NULL));
    ck_assert(platen_memory_add_logo(&memory, PLATEN_RECORD_IMAGE, 1,
                                     &(PlatenReceipt){.dots = dots}, profile, NULL));
    ck_assert(platen_memory_fits(&memory, profile, NULL));
    ck_assert(!platen_memory_add_logo(&memory, PLATEN_RECORD_GRAPHIC, 0x2021,
                                      &(PlatenReceipt){.dots = dots}, profile, &error));
    ck_assert_int_eq(error.status, PLATEN_ERROR_LIMIT);
    ck_assert(platen_profile_set(profile, "memory.image_bytes", "29", NULL));
    ck_assert(!platen_memory_fits(&memory, profile, &error));
    expect_message(&error, "memory.image_bytes");
    nv_memory_free(&memory);
    bitmap_free(&dots);
    platen_profile_free(profile);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, version_1_opens_and_is_what_is_written);
    tcase_add_test(tests, any_flipped_bit_or_lost_tail_is_noticed);
    tcase_add_test(tests, a_right_checksum_does_not_excuse_a_wrong_record);
    tcase_add_test(tests, only_a_change_is_written);
    tcase_add_test(tests, a_file_damaged_while_in_use_is_not_overwritten);
    tcase_add_test(tests, processes_take_turns);
    tcase_add_test(tests, a_kept_folder_can_only_be_read_by_others);
    tcase_add_test(tests, logos_of_both_kinds_share_the_capacity);
}
