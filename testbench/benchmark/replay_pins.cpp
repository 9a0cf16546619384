// Usage: replay_pins ROM EDGES FILE.vcd
// Records the ZX81's pins, then times Verilator's own VCD writer as it replays them. The model has
// no logic, so the time is the writer's. It prints the seconds, and the signals.
#include "Vpins.h"
#include "verilated_vcd_c.h"

#include <zx81sim/machine.h>

#include <array>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <iterator>
#include <string>
#include <type_traits>
#include <vector>

// clang-format off
#define PINS(X) \
    X(cpu, clk) X(cpu, a) X(cpu, d) X(cpu, m1_n) X(cpu, mreq_n) \
    X(cpu, iorq_n) X(cpu, rd_n) X(cpu, wr_n) X(cpu, rfsh_n) X(cpu, halt_n) \
    X(cpu, wait_n) X(cpu, int_n) X(cpu, nmi_n) X(cpu, busrq_n) X(cpu, busak_n) \
    X(cpu, reset_n) X(ula, clk_n) X(ula, a) X(ula, d) X(ula, a14) \
    X(ula, a15) X(ula, romcs_n) X(ula, ramcs_n) X(ula, kbd) X(ula, tape_in) \
    X(ula, ntsc_n) X(ula, video) X(mem, a) X(mem, d) X(mem, romcs_n) \
    X(mem, ramcs_n)
// clang-format on

namespace
{

#define NAME(group, pin) #group "." #pin,
constexpr std::array names{PINS(NAME)};

struct recording {
    std::vector<zx_signal> signals;
    std::vector<uint16_t> values;
};

bool keep(void *context, const zx_sample *sample)
{
    auto *pins = static_cast<recording *>(context);

    for (const zx_signal &signal : pins->signals)
        pins->values.push_back(
            static_cast<uint16_t>(zx_signal_read(&signal, sample) & ((1U << signal.bits) - 1)));
    return true;
}

recording record(zx_machine *machine, size_t edges)
{
    size_t count = 0;
    const zx_signal *all = zx_machine_signals(machine, &count);
    recording pins;

    for (const std::string name : names) {
        for (size_t i = 0; i < count; i++) {
            if (name == all[i].name)
                pins.signals.push_back(all[i]);
        }
    }
    zx_machine_run_probed(machine, edges, keep, &pins);
    return pins;
}

void replay(const recording &pins, size_t edges, const char *path)
{
    Vpins model;
    VerilatedVcdC writer;
    const uint16_t *next = pins.values.data();

    model.trace(&writer, 2);
    writer.open(path);
    for (size_t edge = 0; edge < edges; edge++) {
#define SET(group, pin)                                                                            \
    model.group##_##pin =                                                                          \
        static_cast<std::remove_reference_t<decltype(model.group##_##pin)>>(*next++);
        PINS(SET)
        model.eval();
        writer.dump(static_cast<uint64_t>((edge * 4000 + 13) / 26));
    }
    writer.close();
}

} // namespace

int main(int argc, char **argv)
{
    std::ifstream file(argc == 4 ? argv[1] : "", std::ios::binary);
    const std::vector<uint8_t> rom(std::istreambuf_iterator<char>(file), {});
    zx_config config{};
    zx_error error;

    config.rom = rom.data();
    config.rom_bytes = rom.size();
    zx_machine *machine = zx_machine_create(&config, &error);
    if (machine == nullptr) {
        std::fprintf(stderr, "error: %s\n", error.message);
        return 2;
    }
    const size_t edges = std::strtoul(argv[2], nullptr, 10);
    const recording pins = record(machine, edges);
    zx_machine_destroy(machine);

    Verilated::traceEverOn(true);
    const auto start = std::chrono::steady_clock::now();
    replay(pins, edges, argv[3]);
    std::printf("%f ",
                std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    for (const char *name : names)
        std::printf("%s%c", name, name == names.back() ? '\n' : ',');
    return 0;
}
