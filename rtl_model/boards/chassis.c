#include "rtl_model/boards/chassis.h"

#include "rtl_model/chips/memory.h"
#include "rtl_model/sockets/cpu_socket.h"
#include "rtl_model/sockets/edge_socket.h"
#include "rtl_model/z80/z80_edge.h"

void chassis_wake_cpu(chassis *base)
{
    const zx_bus idle = {
        .control = {
            .wait_n = true, .int_n = true, .nmi_n = true, .busrq_n = true, .reset_n = true}};

    base->cpu.phase = z80_edge(&base->cpu, base->cpu.phase, &idle);
}

void chassis_power_on(chassis *base, const board_faults *faults)
{
    *base = (chassis){.faults = *faults, .is_open = faults->any};
    key_matrix_press(&base->keyboard, 0);
    z80_power_on(&base->cpu);
    chassis_wake_cpu(base);
}

void chassis_set_controls(chassis *base, uint64_t controls, const uint64_t *stick_keys)
{
    key_matrix_press(&base->keyboard,
                     controls | (stick_keys ? keys_of_stick(controls, stick_keys) : 0));
    base->reset_pressed = controls & ZX_KEY_RESET;
    base->connector.controls = controls & ~ZX_ALL_KEYS & ~ZX_KEY_RESET;
}

void chassis_start_sockets(chassis *base)
{
    socket_part *parts = base->sockets.parts;

    if (parts[CPU_SOCKET].self)
        cpu_part_power_on(&parts[CPU_SOCKET]);
    if (parts[EDGE_SOCKET].self)
        edge_part_power_on(&parts[EDGE_SOCKET]);
    base->sockets.ula_clock |= !parts[ULA_SOCKET].self;
    base->sockets.cpu_clock = true;
    base->sockets.any = base->is_open = true;
}

void chassis_find_overlaps(chassis *base, const board_type *type, const void *self)
{
    const connector *edge = &base->connector;

    for (uint32_t place = 0; edge->count && place < 2 * ADDRESS_SPACE; place++) {
        const bool is_port = place >= ADDRESS_SPACE;
        const zx_cycle cycle = is_port ? ZX_CYCLE_IN : ZX_CYCLE_READ;
        const uint16_t address = (uint16_t)place;

        if (!edge->sees_every_edge && !connector_is_selected(edge, is_port, address))
            continue;
        const board_answer found = type->look(self, cycle, address);
        const unsigned parts = found.place.parts;
        if (parts & ZX_DRIVER_DEVICE &&
            parts & (ZX_DRIVER_ANOTHER_DEVICE | ZX_DRIVER_PACK | ZX_DRIVER_LOW_RAM))
            note_incident(base,
                          (zx_incident){ZX_INCIDENT_OVERLAP, cycle, .drivers = found.place.parts,
                                        .devices = found.devices},
                          0, address);
    }
}

void chassis_drive_cpu(const chassis *base, zx_bus *bus)
{
    if (base->sockets.parts[CPU_SOCKET].self)
        cpu_part_drive(&base->sockets.parts[CPU_SOCKET], bus);
    else
        z80_drive(&base->cpu, base->cpu.phase, bus);
}

void chassis_observe_cpu(chassis *base, zx_sample *sample)
{
    z80_observer *seen = &base->sockets.observer;
    zx_bus driven;

    chassis_drive_cpu(base, &driven);
    if (!sample->is_held)
        z80_observe(seen, &sample->bus);
    sample->cycle = seen->cycle;
    sample->t_state = seen->t_state;
    sample->d_out = driven.data.d;
    sample->d_out_floating = !driven.data.drivers;
    if (seen->cycle == ZX_CYCLE_FETCH && seen->t_state == 1)
        base->instruction_address = sample->bus.address.a;
}
