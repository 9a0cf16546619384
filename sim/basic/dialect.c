#include "sim/basic/dialect.h"

#include "sim/media/system_variables.h"

/* It has the same characters, with the first 25 in another order. */
static character_text spell_zx80(uint8_t code)
{
    static const uint8_t zx81_codes[] = {0x00, 0x0B, 0x05, 0x83, 0x01, 0x02, 0x04, 0x87, 0x06,
                                         0x08, 0x09, 0x0A, 0x0C, 0x0D, 0x0E, 0x0F, 0x10, 0x11,
                                         0x16, 0x15, 0x17, 0x18, 0x14, 0x12, 0x13};
    const unsigned glyph = code & CODE_Z;

    return character_in_unicode(
        glyph < sizeof zx81_codes ? zx81_codes[glyph] ^ (code & CODE_INVERSE) : code);
}

/* Six have given way to shapes for games. */
static character_text spell_lambda(uint8_t code)
{
    static const character_text shapes[0x10] = {
        [0x08] = {"🏎"}, [0x09] = {"◤"},    [0x0A] = {"◥"},
        [0x0C] = {"🕷"}, [0x0E] = {"🦋"}, [0x0F] = {"👻"}};
    const unsigned glyph = code & CODE_Z;

    return glyph < COUNT_OF(shapes) && *shapes[glyph].text ? shapes[glyph]
                                                           : character_in_unicode(code);
}

const dialect zx81_basic = {
    .keys = &zx81_keys,
    .spell = character_in_unicode,
    .font_address = 0x1E00,
    .flags_address = SYSVAR_FLAGS,
    .debounce_start = 0xFF,
    .programs = 1 << FOR_ZX81,
    .load_command = "LOAD \"\"\n",
    .image_start = SYSVAR_VERSN,
    .end_pointer = SYSVAR_E_LINE,
    .usual_top = 0x8000,
    .ramtop = SYSVAR_RAMTOP,
};

const dialect zx80_basic = {
    .keys = &zx80_keys,
    .spell = spell_zx80,
    .font_address = 0x0E00,
    .programs = 1 << FOR_ZX80,
    .load_command = "LOAD\n",
    .image_start = RAM_START,
    .end_pointer = ZX80_E_LINE,
    .usual_top = 0x8000,
};

const dialect lambda_basic = {
    .keys = &lambda_keys,
    .spell = spell_lambda,
    .flags_address = LAMBDA_FLAGS,
    .debounce_start = 0x0F,
    .programs = 1 << FOR_LAMBDA | 1 << FOR_ZX81,
    .load_command = "LOAD \"\"\n",
    .image_start = SYSVAR_VERSN,
    .end_pointer = SYSVAR_E_LINE,
    .usual_top = 0xC000,
};
