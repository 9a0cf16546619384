/* missing-ram, restart, cpu-stopped and no-picture. */
#include "sim/check/inspection.h"

#include <stdio.h>

enum {
    RESET_ADDRESS = 0,
    /* A longer stretch of code is not worth calling a loop. */
    LOOP_BYTES = 0x100,
    SHORTEST_LINE = 8,
};

static bool is_rom_mirror(const memory_map *map, uint16_t address)
{
    return map->pages[address >> 8].parts == ZX_DRIVER_ROM && home_of(map, address) != address;
}

static void report_missing_ram(inspection *look, const step *done, const char *use,
                               uint16_t address)
{
    finding *fault = findings_add(&look->sightings, RULE_MISSING_RAM, SEVERITY_ERROR, done);

    fault->is_certain = true;
    SAY(fault->message, "the program has put %s at %s, where there is only a mirror of the ROM",
        use, name_address(look, address).text);
    SAY(fault->effect, "it crashes");
    SAY(fault->advice, "%s",
        address & ECHO ? "it needs RAM above 8000 (--ram 32k), and --mod m1not to run code there"
                       : "it needs RAM at 2000: --mod lowram=rom for characters and ARX, or "
                         "lowram=cpu for WRX");
}

/* Other writes there may be only a test for whether there is RAM. */
void inspect_missing_ram(inspection *look)
{
    const field *log = look->log;

    for (const memory_write *write = log->writes; write < log->writes + log->write_count; write++) {
        const step *done = &log->steps[write->step];
        if (is_rom_mirror(&look->map, write->address) &&
            (done->op.kind == ZX_CYCLE_NMI || step_is_call(done))) {
            report_missing_ram(look, done, "its stack", write->address);
            break;
        }
    }
    EACH_STEP (done, log) {
        const uint16_t address = done->op.address;
        if (look->map.written[address >> 8] && is_rom_mirror(&look->map, address) &&
            done->op.kind == ZX_CYCLE_FETCH) {
            report_missing_ram(look, done, "code", address);
            break;
        }
    }
}

/* A small ROM may have its main loop there. */
static bool is_jump_within_rom(const memory_map *map, const step *done)
{
    const uint8_t opcode = done->op.bytes[0];

    return (opcode == 0xC3 || opcode == 0x18) &&
           map->pages[done->op.address >> 8].parts == ZX_DRIVER_ROM &&
           !is_rom_mirror(map, done->op.address);
}

/* A clock that stands still in T1 shows the start of one fetch again and again. */
static bool got_no_opcode(const step *done)
{
    return done->op.kind == ZX_CYCLE_FETCH && !done->op.length;
}

void inspect_restart(inspection *look)
{
    const field *log = look->log;

    for (const step *done = log->steps + 1; done < log->steps + log->step_count; done++) {
        if (done->op.address != RESET_ADDRESS || done->op.kind != ZX_CYCLE_FETCH ||
            got_no_opcode(done - 1) || is_jump_within_rom(&look->map, done - 1))
            continue;
        finding *fault = findings_add(&look->sightings, RULE_RESTART, SEVERITY_ERROR, done - 1);
        fault->is_certain = true;
        SAY(fault->message, "%s leads to address 0000", name_step(look, done - 1).text);
        SAY(fault->effect, "the screen goes blank, and the machine starts afresh");
        SAY(fault->advice,
            "look for a PUSH without its POP, or a write over the stack or the code");
        return;
    }
}

static const char *what_stops_cpu(const zx_control_bus *pins)
{
    if (!pins->reset_n)
        return "/RESET stays low";
    if (!pins->busrq_n && !pins->busak_n)
        return "/BUSRQ stays low";
    return pins->wait_n ? "its clock stands still" : "/WAIT stays low";
}

finding find_stopped_cpu(const inspection *look)
{
    const field *log = look->log;
    finding fault = finding_at(RULE_CPU_STOPPED, SEVERITY_ERROR, log->steps);

    SAY(fault.message, "the CPU does not run: %s", what_stops_cpu(&log->last_control));
    SAY(fault.effect, "%s",
        log->machine->fetches_picture ? "a frozen picture" : "a blank or rolling screen");
    SAY(fault.advice, "look at what drives that pin: a fault, an add-on or a socket");
    return fault;
}

static phrase describe_cpu(const inspection *look, const step *last)
{
    uint16_t low = UINT16_MAX;
    uint16_t high = 0;
    phrase words;

    EACH_STEP (done, look->log) {
        if (done->in_handler == last->in_handler) {
            low = done->op.address < low ? done->op.address : low;
            high = done->op.address > high ? done->op.address : high;
        }
    }
    if (last->op.kind == ZX_CYCLE_HALT && low == high)
        snprintf(words.text, sizeof words.text, "halted at %.100s with nothing to wake it",
                 name_address(look, (uint16_t)(low - 1)).text);
    else if (high - low < LOOP_BYTES)
        snprintf(words.text, sizeof words.text, "in a loop at %.100s",
                 name_address(look, low).text);
    else
        snprintf(words.text, sizeof words.text, "running, last at %.100s",
                 name_address(look, last->op.address).text);
    return words;
}

/* The first of a run of NOPs that a driver meant for characters. */
static const step *find_lost_nops(const field *log)
{
    unsigned count = 0;

    EACH_STEP (done, log) {
        count =
            done->op.kind == ZX_CYCLE_FETCH && !done->op.bytes[0] && !done->nmi_on ? count + 1 : 0;
        if (count == SHORTEST_LINE)
            return done - (SHORTEST_LINE - 1);
    }
    return NULL;
}

void explain_no_picture(const inspection *look, finding *fault)
{
    const step *last = &look->log->steps[look->log->step_count - 1];
    const step *nops = find_lost_nops(look->log);

    if (look->log->has_vsync && (look->measured.uses_nmi || nops)) {
        fault->pc = nops ? nops->op.address : field_vsync(look->log)->in_address;
        SAY(fault->message, "from frame %u on there is sync, but no character is fetched",
            fault->at.frame);
        SAY(fault->effect, "a blank white screen");
        SAY(fault->advice, "the ULA shows only what is fetched with A15 high; jump to the line's "
                           "address plus 8000 hex");
        return;
    }
    fault->pc = (uint16_t)(last->op.address - (last->op.kind == ZX_CYCLE_HALT));
    SAY(fault->message, "there is no picture from frame %u on; the CPU is %s", fault->at.frame,
        describe_cpu(look, last).text);
    SAY(fault->effect, "a blank or rolling screen");
    SAY(fault->advice,
        "if it waits for a key, give --type; if it is still working, a longer --timeout; else %s",
        look->log->machine->has_line_timer
            ? "see that the driver turns the NMI generator back on"
            : "note that this machine has no NMI, and so no SLOW, without --mod nmi");
}
