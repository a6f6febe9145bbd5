#include "emulator/state/settings.h"

#include "base/numbers.h"
#include "emulator/state/state.h"

/* A value is three bytes, low first, in two's complement. */
enum {
    VALUE_BYTES = 3,
    VALUE_SIGN = 0x800000,
};

static uint16_t key_of(SettingGroup group, uint8_t number)
{
    return (uint16_t)((unsigned)group << 8 | number);
}

/* Epson's numbers for the settings that change what prints. */
enum {
    VALUE_PAPER_WIDTH = 3,
    PAPER_58_MM = 2,
    VALUE_CODE_PAGE = 8,
    VALUE_NATIONAL_SET = 9,
    VALUE_FONT_A = 111, /* And the next for font B. */
    AUTO_LINE_FEED_SWITCH = 1,
    AUTO_LINE_FEED_BIT = 0x10,
};

int setting_load(const Printer *printer, SettingGroup group, uint8_t number)
{
    const PlatenRecord *record =
        platen_memory_find(&printer->memory, PLATEN_RECORD_SETTING, key_of(group, number));
    if (record == NULL || record->length != VALUE_BYTES) {
        const NumberedValues *factory = &printer->profile->memory.custom_values;
        return group == SETTING_CUSTOM_VALUE ? max_int(0, numbered_value(factory, number)) : 0;
    }
    return ((read_word(record->data) | record->data[2] << 16) ^ VALUE_SIGN) - VALUE_SIGN;
}

void setting_save(Printer *printer, SettingGroup group, uint8_t number, int value)
{
    const uint32_t bits = (uint32_t)value;
    const uint8_t bytes[VALUE_BYTES] = {(uint8_t)bits, (uint8_t)(bits >> 8), (uint8_t)(bits >> 16)};
    const PlatenRecord record = {PLATEN_RECORD_SETTING, key_of(group, number), .data = bytes,
                                 .length = sizeof bytes};
    /* A custom value of 0 must outweigh the profile, such as its code page. */
    const bool is_new = group == SETTING_CUSTOM_VALUE &&
                        platen_memory_find(&printer->memory, record.kind, record.key) == NULL;
    if (is_new || setting_load(printer, group, number) != value) {
        require_memory(printer, nv_memory_put(&printer->memory, &record));
    }
}

void settings_load_marks(Printer *printer, uint8_t slot)
{
    printer->marks.print_offset = setting_load(printer, SETTING_MARK_PRINT_OFFSET, slot);
    printer->marks.cut_offset = setting_load(printer, SETTING_MARK_CUT_OFFSET, slot);
}

void settings_apply_at_power_on(Printer *printer)
{
    settings_load_marks(printer, (uint8_t)setting_load(printer, SETTING_MARK_POWER_ON_SLOT, 0));
    printer->marks.correction = setting_load(printer, SETTING_MARK_CORRECTION, 0);
}

/* -1 unless a job has saved one that fits a byte. */
static int saved_value(const Printer *printer, uint8_t number)
{
    const bool saved = platen_memory_find(&printer->memory, PLATEN_RECORD_SETTING,
                                          key_of(SETTING_CUSTOM_VALUE, number)) != NULL;
    const int value = saved ? setting_load(printer, SETTING_CUSTOM_VALUE, number) : -1;
    return value >= 0 && value <= UINT8_MAX ? value : -1;
}

void settings_apply_to_modes(Printer *printer)
{
    const PlatenProfile *profile = printer->profile;
    Modes *modes = &printer->modes;
    if (saved_value(printer, VALUE_PAPER_WIDTH) == PAPER_58_MM && profile->paper.narrow_width > 0) {
        modes->printable_dots = min_int(profile->paper.narrow_width, profile->paper.width);
        modes->page_limit.width = modes->printable_dots;
    }
    const int page = saved_value(printer, VALUE_CODE_PAGE);
    if (page >= 0 && profile->code_pages[page].kind != PAGE_ABSENT) {
        modes->code_page = (uint8_t)page;
    }
    const int set = saved_value(printer, VALUE_NATIONAL_SET);
    if (set >= 0 && byte_set_has(&profile->text.national_sets, (uint8_t)set)) {
        modes->national_set = set;
    }
    for (int font = PLATEN_FONT_A; font <= PLATEN_FONT_B; font++) {
        const int value = saved_value(printer, (uint8_t)(VALUE_FONT_A + font));
        if (value >= 0 && small_number((uint8_t)value) < profile->text.fonts.count) {
            modes->replacements[font] = font_of_number(small_number((uint8_t)value));
        }
    }
    modes->font = modes->replacements[PLATEN_FONT_A];
    modes->auto_line_feed |= (setting_load(printer, SETTING_MEMORY_SWITCH, AUTO_LINE_FEED_SWITCH) &
                              AUTO_LINE_FEED_BIT) != 0;
}
