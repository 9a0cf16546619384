#include "rtl_model/chips/ay.h"

#include <string.h>

enum {
    NOISE_PERIOD = 6,
    MIXER = 7,
    FIRST_VOLUME = 8,
    ENVELOPE_PERIOD = 11,
    ENVELOPE_SHAPE = 13,
    PORT_A = 14,

    FOLLOWS_ENVELOPE = 0x10,
    HOLD = 1,
    ALTERNATE = 2,
    ATTACK = 4,
    CONTINUE = 8,
    RAMP_STEPS = 16,
    CLOCKS_IN_A_STEP = 8,
};

void ay_power_on(ay *chip, uint32_t clock_hz, uint32_t edge_rate, const zx_outlet *outlet)
{
    *chip = (ay){.outlet = outlet, .clock_hz = clock_hz, .edge_rate = edge_rate, .noise = 1};
}

/* In steps. A period of 0 acts as 1. */
static uint32_t period_at(const ay *chip, unsigned low_register)
{
    const uint32_t high = low_register == NOISE_PERIOD ? 0 : chip->registers[low_register + 1];
    const uint32_t value = high << 8 | chip->registers[low_register];

    return (value ? value : 1) << (low_register >= NOISE_PERIOD);
}

static uint32_t steps_to_expiry(uint32_t count, uint32_t period)
{
    return count < period ? period - count : 1;
}

/* Gives the number of times that the counter expires. */
static uint32_t count_up(uint32_t *count, uint32_t period, uint32_t steps)
{
    const uint32_t first = steps_to_expiry(*count, period);

    if (steps < first) {
        *count += steps;
        return 0;
    }
    *count = (steps - first) % period;
    return 1 + (steps - first) / period;
}

static void advance(ay *chip, uint32_t steps)
{
    for (unsigned i = 0; i < AY_CHANNELS; i++)
        chip->tones[i] ^= count_up(&chip->tone_counts[i], period_at(chip, 2 * i), steps) & 1;
    for (uint32_t shifts = count_up(&chip->noise_count, period_at(chip, NOISE_PERIOD), steps);
         shifts; shifts--)
        chip->noise = chip->noise >> 1 | ((chip->noise ^ chip->noise >> 3) & 1) << 16;

    /* After its first ramp, every shape repeats within two more. */
    chip->envelope_steps +=
        count_up(&chip->envelope_count, period_at(chip, ENVELOPE_PERIOD), steps);
    if (chip->envelope_steps >= RAMP_STEPS)
        chip->envelope_steps = RAMP_STEPS + (chip->envelope_steps - RAMP_STEPS) % (2 * RAMP_STEPS);
    chip->steps += steps;
}

static unsigned envelope_level(const ay *chip)
{
    const unsigned shape = chip->registers[ENVELOPE_SHAPE];
    const unsigned ramp = chip->envelope_steps / RAMP_STEPS;
    const unsigned step = chip->envelope_steps % RAMP_STEPS;
    const bool is_turned = shape & ALTERNATE && (shape & HOLD ? ramp > 0 : ramp % 2);
    const bool rises = !(shape & ATTACK) == is_turned;

    if (ramp && !(shape & CONTINUE))
        return 0;
    if (ramp && shape & HOLD)
        return rises ? RAMP_STEPS - 1 : 0;
    return rises ? step : RAMP_STEPS - 1 - step;
}

static void drive_dacs(ay *chip, uint64_t edge)
{
    /* The data sheet's 3 dB a level. */
    static const int16_t amplitudes[] = {
        0,   64,   91,   128,  181,  256,  362,  512,
        724, 1024, 1448, 2048, 2896, 4096, 5793, ZX_FULL_SOUND / AY_CHANNELS};
    int32_t step = 0;

    for (unsigned i = 0; i < AY_CHANNELS; i++) {
        const unsigned muted = (unsigned)chip->registers[MIXER] >> i;
        const unsigned volume = chip->registers[FIRST_VOLUME + i];
        const bool is_high = (chip->tones[i] || muted & 1) && (chip->noise & 1 || muted & 8);
        const unsigned level = !is_high                    ? 0
                               : volume & FOLLOWS_ENVELOPE ? envelope_level(chip)
                                                           : volume;

        step += amplitudes[level] - amplitudes[chip->levels[i]];
        chip->levels[i] = (uint8_t)level;
    }
    if (step)
        zx_outlet_send(chip->outlet, (zx_output){edge, ZX_OUTPUT_SOUND, step});
}

static uint32_t sooner(uint32_t steps, uint32_t count, uint32_t period)
{
    const uint32_t other = steps_to_expiry(count, period);
    return other < steps ? other : steps;
}

/* At most so many. */
static uint32_t steps_to_next_sound(const ay *chip, uint32_t steps)
{
    for (unsigned i = 0; i < AY_CHANNELS && chip->outlet->take; i++) {
        const unsigned muted = chip->registers[MIXER] >> i;
        const unsigned volume = chip->registers[FIRST_VOLUME + i];

        if (volume && !(muted & 1))
            steps = sooner(steps, chip->tone_counts[i], period_at(chip, 2 * i));
        if (volume && !(muted & 8))
            steps = sooner(steps, chip->noise_count, period_at(chip, NOISE_PERIOD));
        if (volume & FOLLOWS_ENVELOPE)
            steps = sooner(steps, chip->envelope_count, period_at(chip, ENVELOPE_PERIOD));
    }
    return steps;
}

/* value * over / under, where the product may not fit. */
static uint64_t scaled(uint64_t value, uint64_t over, uint64_t under, bool rounds_up)
{
    return value / under * over + (value % under * over + (rounds_up ? under - 1 : 0)) / under;
}

static uint64_t edge_of_step(const ay *chip, uint64_t step)
{
    return scaled(step, (uint64_t)CLOCKS_IN_A_STEP * chip->edge_rate, chip->clock_hz, true);
}

void ay_run_to(ay *chip, uint64_t edge)
{
    const uint64_t due =
        scaled(edge, chip->clock_hz, (uint64_t)CLOCKS_IN_A_STEP * chip->edge_rate, false);

    while (chip->steps < due) {
        const uint64_t left = due - chip->steps;
        advance(chip, steps_to_next_sound(chip, left < UINT16_MAX ? (uint32_t)left : UINT16_MAX));
        drive_dacs(chip, edge_of_step(chip, chip->steps));
    }
    chip->next_step_edge = edge_of_step(chip, due + 1);
}

void ay_write(ay *chip, uint8_t value, uint64_t edge)
{
    static const uint8_t widths[AY_REGISTERS] = {0xFF, 0x0F, 0xFF, 0x0F, 0xFF, 0x0F, 0x1F, 0xFF,
                                                 0x1F, 0x1F, 0x1F, 0xFF, 0xFF, 0x0F, 0xFF, 0xFF};

    if (!ay_is_selected(chip))
        return;
    chip->registers[chip->selected] = value & widths[chip->selected];
    if (chip->selected == ENVELOPE_SHAPE)
        chip->envelope_count = chip->envelope_steps = 0;
    drive_dacs(chip, edge);
}

void ay_reset(ay *chip, uint64_t edge)
{
    memset(chip->registers, 0, sizeof chip->registers);
    drive_dacs(chip, edge);
}

/* A port's pins have only weak pull-ups, so the outside can hold one low even as an output. */
uint8_t ay_read(const ay *chip, uint8_t pins)
{
    const uint8_t value = chip->registers[chip->selected];

    if (chip->selected < PORT_A)
        return value;
    return chip->registers[MIXER] & 0x40 << (chip->selected - PORT_A) ? value & pins : pins;
}
