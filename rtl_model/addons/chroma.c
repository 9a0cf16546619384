/* Paul Farrow's Chroma 81. It makes the picture again from the buses, in colour. Port 7FEF has
 * colour on (bit 5), the mode (bit 4) and the border. Its 16K at C000 has the attributes: by code
 * and row in mode 0, and at the address of the display fetch in mode 1.
 *
 * Its switches can put the upper 8K of that at 2000 too, and the second 1K at 8400 as Quicksilva's
 * character board. */
#include "rtl_model/addons/ula_copy.h"

enum {
    PORT = 0x7FEF,
    COLOUR_ON = 1 << 5,
    BY_ADDRESS = 1 << 4,
    RAM_START = 0xC000,
    RAM_BYTES = 0x4000,
    QS_START = 0x8400,
    QS_BYTES = 0x400,
    NOT_SERVED = RAM_BYTES,
};

typedef struct chroma {
    ula copy;
    bool has_low_ram;
    bool has_wrx;
    bool has_qs;
    uint8_t control;
    uint16_t fetched;
    uint8_t attribute; /* paper, then ink */
    uint8_t pixels_left;
    uint8_t cell[RAM_BYTES];
} chroma;

static const char *power_on(void *state, const zx_device_setup *setup)
{
    chroma *board = state;

    board->has_wrx = strstr(setup->argument, "wrx");
    board->has_low_ram = strstr(setup->argument, "lowram") || board->has_wrx;
    board->has_qs = strstr(setup->argument, "qs");
    return NULL;
}

static bool is_low_ram(const chroma *board, const zx_edge_pins *pins)
{
    return board->has_low_ram && (pins->a & (A14 | A13)) == A13;
}

/* With I odd there are 128 characters. */
static unsigned pattern_cell(const chroma *board, const zx_edge_pins *pins)
{
    const unsigned pattern = ula_copy_pattern_address(&board->copy);

    if (board->has_qs && ula_copy_wants_rom_font(&board->copy, pins))
        return QS_BYTES + pattern;
    if (!is_low_ram(board, pins))
        return NOT_SERVED;
    if (board->has_wrx)
        return pins->a % RAM_BYTES;
    return pins->a & A8 ? (pins->a % RAM_BYTES & ~0x3FFU) | pattern
                        : (pins->a % RAM_BYTES & ~0x1FFU) | (pattern & 0x1FF);
}

static unsigned served_cell(const chroma *board, const zx_edge_pins *pins)
{
    if (pins->mreq_n)
        return NOT_SERVED;
    if (!pins->rfsh_n)
        return ula_copy_wants_pattern(&board->copy, pins) ? pattern_cell(board, pins) : NOT_SERVED;
    return (pins->a >= RAM_START && pins->m1_n) || is_low_ram(board, pins) ||
                   (board->has_qs && is_addressed(pins, QS_START, QS_BYTES))
               ? pins->a % RAM_BYTES
               : NOT_SERVED;
}

static uint8_t picture(const chroma *board, const zx_edge_pins *pins)
{
    const uint8_t plain = ula_copy_video(board->copy, pins);
    const unsigned colour = !board->pixels_left       ? board->control
                            : plain == ZX_VIDEO_BLACK ? board->attribute
                                                      : board->attribute >> 4;

    return plain == ZX_VIDEO_SYNC || !(board->control & COLOUR_ON)
               ? plain
               : (uint8_t)(ZX_VIDEO_COLOUR | (colour & 0xF));
}

static void drive(const void *state, const zx_edge_pins *pins, zx_edge_drive *out)
{
    const chroma *board = state;
    const unsigned cell = served_cell(board, pins);

    out->drives_video = true;
    out->video = picture(board, pins);
    if (cell != NOT_SERVED) {
        out->disables_rom = out->disables_ram = out->withholds_mreq = true;
        if (!pins->rd_n || !pins->rfsh_n)
            answer(out, board->cell[cell]);
    }
    if (reads_port(pins, 0xFFFF, PORT))
        answer(out, 0xFF & ~COLOUR_ON);
}

static void clock_edge(void *state, const zx_edge_pins *pins)
{
    chroma *board = state;

    if (!pins->wr_n && served_cell(board, pins) != NOT_SERVED)
        board->cell[served_cell(board, pins)] = pins->d;
    if (writes_port(pins, 0xFFFF, PORT))
        board->control = pins->d;
    if (!pins->m1_n)
        board->fetched = pins->a % RAM_BYTES;

    if (board->pixels_left)
        board->pixels_left--;
    if (pins->clk && ula_copy_wants_pattern(&board->copy, pins)) {
        board->attribute =
            board->cell[board->control & BY_ADDRESS ? board->fetched
                                                    : ula_copy_pattern_address(&board->copy)];
        board->pixels_left = 8;
    }
    ula_copy_clock(&board->copy, pins);
}

static const zx_device_signal signals[] = {
    {"control", "port 7FEF", 6, offsetof(chroma, control)},
    {"attribute", "paper and ink", 8, offsetof(chroma, attribute)},
};

const zx_device chroma_device = {DEVICE_OF("chroma81", chroma), WITH_SIGNALS(signals),
                                 .power_on = power_on, .drive = drive, .clock = clock_edge};
