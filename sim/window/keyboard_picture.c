#include "sim/window/keyboard_picture.h"

#include "sim/basic/charset.h"
#include "sim/keyboard/key_layout.h"
#include "sim/media/firmware.h"
#include "sim/media/rom.h"

#include <SDL2_gfxPrimitives.h>
#include <string.h>

enum {
    COLUMNS = 10,
    LETTER_WIDTH = 8,
};

static const SDL_Color white = {235, 235, 235, 255};
static const SDL_Color red = {190, 20, 20, 255};
static const SDL_Color black = {0, 0, 0, 255};
static const SDL_Color yellow = {255, 214, 70, 255};

/* The left half of each row counts inwards, and so does the right. */
static unsigned key_at(int column, int row)
{
    return (unsigned)(column < COLUMNS / 2 ? 5 * (3 - row) + column
                                           : 5 * (4 + row) + COLUMNS - 1 - column);
}

uint64_t keyboard_picture_key_at(int x, int y)
{
    const bool is_inside = x >= 0 && y >= 0 && x < KEYBOARD_WIDTH && y < KEYBOARD_HEIGHT;
    return is_inside ? UINT64_C(1) << key_at(x / KEY_WIDTH, y / KEY_HEIGHT) : 0;
}

static const char *keyword_on(uint64_t keys, bool is_function)
{
    for (unsigned code = 0; code <= UINT8_MAX; code++) {
        const keyword *token = keyword_with_code(code);
        if (token && keys_for_keyword(token) == keys &&
            (token->kind == KEYWORD_FUNCTION) == is_function)
            return token->word;
    }
    return "";
}

static void fill(SDL_Renderer *renderer, SDL_Rect area, SDL_Color colour)
{
    SDL_SetRenderDrawColor(renderer, colour.r, colour.g, colour.b, colour.a);
    SDL_RenderFillRect(renderer, &area);
}

static void print(SDL_Renderer *renderer, int x, int y, const char *text, SDL_Color colour)
{
    stringRGBA(renderer, (Sint16)x, (Sint16)y, text, colour.r, colour.g, colour.b, colour.a);
}

static void draw_glyph(SDL_Renderer *renderer, int x, int y, int code, int scale, SDL_Color colour)
{
    const uint8_t *rows = firmware_rom + ROM_FONT_ADDRESS + 8 * (code & CODE_Z);

    for (int dot = 0; dot < 64; dot++) {
        if ((rows[dot / 8] << dot % 8 ^ code) & CODE_INVERSE)
            fill(renderer, (SDL_Rect){x + dot % 8 * scale, y + dot / 8 * scale, scale, scale},
                 colour);
    }
}

static void draw_graphic(SDL_Renderer *renderer, SDL_Rect cap, char letter)
{
    static const char keys[] = "12345678QWERTYASDFGH";
    static const uint8_t codes[] = {0x01, 0x02, 0x87, 0x04, 0x05, 0x83, 0x03, 0x85, 0x81, 0x82,
                                    0x07, 0x84, 0x06, 0x86, 0x08, 0x0A, 0x09, 0x8A, 0x89, 0x88};
    const char *found = strchr(keys, letter);
    const SDL_Rect box = {cap.x + cap.w - 13, cap.y + cap.h - 13, 10, 10};

    if (!found)
        return;
    SDL_SetRenderDrawColor(renderer, 130, 130, 130, 255);
    SDL_RenderDrawRect(renderer, &box);
    draw_glyph(renderer, box.x + 1, box.y + 1, codes[found - keys], 1, black);
}

static void draw_key(SDL_Renderer *renderer, int x, int y, unsigned key, bool is_pressed)
{
    const uint64_t bit = UINT64_C(1) << key;
    const SDL_Rect cap = {x + 2, y + 11, KEY_WIDTH - 4, KEY_HEIGHT - 22};
    char letters[2][2];
    const char *name = key_name(key, letters[0]);
    const char *shifted = bit == KEY_SHIFT ? "" : shifted_key_name(key, letters[1]);

    if (!*shifted)
        shifted =
            (bit | KEY_SHIFT) == KEY_QUOTE_IMAGE ? "\"\"" : keyword_on(bit | KEY_SHIFT, false);
    fill(renderer, cap, is_pressed ? yellow : white);
    print(renderer, cap.x + 1, y + 2, bit == KEY_SPACE ? "BREAK" : keyword_on(bit, false), white);
    print(renderer, cap.x + 1, cap.y + cap.h + 2, keyword_on(bit, true),
          (SDL_Color){130, 200, 255, 255});
    print(renderer, cap.x + cap.w - 1 - LETTER_WIDTH * (int)strlen(shifted), cap.y + 2, shifted,
          red);
    if (bit == KEY_SPACE)
        draw_glyph(renderer, cap.x + cap.w - 10, cap.y + 2, CODE_POUND, 1, red);
    if (name[1]) {
        print(renderer, cap.x + 2, cap.y + 16, name, bit == KEY_SHIFT ? red : black);
    } else {
        draw_graphic(renderer, cap, *name);
        draw_glyph(renderer, cap.x + 1, cap.y + 11, take_character(&name), 2, black);
    }
}

void keyboard_picture_draw(SDL_Renderer *renderer, SDL_Point corner, uint64_t pressed)
{
    for (int row = 0; row < KEYBOARD_HEIGHT / KEY_HEIGHT; row++) {
        for (int column = 0; column < COLUMNS; column++)
            draw_key(renderer, corner.x + column * KEY_WIDTH, corner.y + row * KEY_HEIGHT,
                     key_at(column, row), pressed >> key_at(column, row) & 1);
    }
}
