#include "testbench/support/rig.h"

#include "sim/machine/models.h"
#include "testbench/support/scratch.h"

#include <string.h>

rig *rig_new(void)
{
    static rig test;

    zx_machine_destroy(test.machine);
    memset(&test, 0, sizeof test);
    test.config = (zx_config){.rom = test.rom, .rom_bytes = RIG_ROM_BYTES};
    return &test;
}

rig *rig_of(const char *machine)
{
    rig *test = rig_new();
    const machine_model *model = find_model(machine, &(zx_error){""});

    test->config.machine = machine;
    if (!model_takes_rom(model, RIG_ROM_BYTES))
        test->config.rom_bytes = *model->rom_sizes;
    return test;
}

void rig_write_rom(const rig *test, const char *path)
{
    write_file(path, test->rom, test->config.rom_bytes);
}

rig *rig_with_mod(const char *mod)
{
    rig *test = rig_new();

    test->mods[0] = mod;
    test->config.mods = test->mods;
    test->config.mod_count = 1;
    return test;
}

void rig_emit(rig *test, const uint8_t *code, size_t size)
{
    REQUIRE(test->origin + size <= sizeof test->rom);
    memcpy(test->rom + test->origin, code, size);
    test->origin += (unsigned)size;
}

void rig_emit_delay(rig *test, unsigned t_states)
{
    if (t_states % 2) {
        EMIT(test, 0x0E, 0); /* LD C,0 */
        t_states -= 7;
    }
    if (t_states % 4) {
        EMIT(test, 0x03); /* INC BC */
        t_states -= 6;
    }
    for (; t_states; t_states -= 4)
        EMIT(test, 0x00);
}

zx_machine *rig_machine(rig *test)
{
    zx_error error;

    if (!test->machine)
        test->machine = zx_machine_create(&test->config, &error);
    REQUIRE(test->machine);
    return test->machine;
}

static bool record(void *context, const zx_sample *sample)
{
    rig *test = context;

    REQUIRE(test->count < RIG_MAX_EDGES);
    test->samples[test->count++] = *sample;
    return true;
}

void rig_run(rig *test, size_t clocks)
{
    zx_machine_run_probed(rig_machine(test), 2 * clocks, record, test);
}

void rig_skip(rig *test, size_t clocks)
{
    uint8_t video[1000];

    for (size_t left = 2 * clocks, edges = 0; left; left -= edges) {
        edges = left < sizeof video ? left : sizeof video;
        zx_machine_run(rig_machine(test), edges, video);
    }
}

static const zx_signal *signal_named(const rig *test, const char *name)
{
    size_t count = 0;
    const zx_signal *signal = zx_machine_signals(test->machine, &count);

    for (; count && strcmp(signal->name, name) != 0; count--)
        signal++;
    REQUIRE(count);
    return signal;
}

uint32_t rig_value(const rig *test, size_t edge, const char *signal)
{
    REQUIRE(edge < test->count);
    return zx_signal_read(signal_named(test, signal), &test->samples[edge]);
}

size_t rig_find(const rig *test, size_t start, const char *signal, uint32_t value)
{
    const zx_signal *named = signal_named(test, signal);

    for (size_t edge = start; edge < test->count; edge++) {
        if (zx_signal_read(named, &test->samples[edge]) == value)
            return edge;
    }
    return RIG_MAX_EDGES;
}
