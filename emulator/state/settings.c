#include "emulator/state/settings.h"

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

int setting_load(const Printer *printer, SettingGroup group, uint8_t number)
{
    const PlatenRecord *record =
        platen_memory_find(&printer->memory, PLATEN_RECORD_SETTING, key_of(group, number));
    if (record == NULL || record->length != VALUE_BYTES) {
        return 0;
    }
    return ((read_word(record->data) | record->data[2] << 16) ^ VALUE_SIGN) - VALUE_SIGN;
}

void setting_save(Printer *printer, SettingGroup group, uint8_t number, int value)
{
    const uint32_t bits = (uint32_t)value;
    const uint8_t bytes[VALUE_BYTES] = {(uint8_t)bits, (uint8_t)(bits >> 8), (uint8_t)(bits >> 16)};
    const PlatenRecord record = {PLATEN_RECORD_SETTING, key_of(group, number), .data = bytes,
                                 .length = sizeof bytes};
    if (setting_load(printer, group, number) != value) {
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
