#include "rtl_model/z80/z80_observer.h"

enum {
    PREFIX_CB = 0xCB,
    PREFIX_DD = 0xDD,
    PREFIX_ED = 0xED,
    PREFIX_FD = 0xFD,
    DI = 0xF3,
    EI = 0xFB,
    RETN = 0x45,
    RETN_MASK = 0xC7,
    LAST_T_STATE = 6,
};

static void start_m1(z80_observer *seen, const zx_bus *now)
{
    seen->t_state = 1;
    if (seen->prefix) {
        seen->cycle = ZX_CYCLE_FETCH_SECOND;
    } else if (seen->nmi_sampled) {
        seen->cycle = ZX_CYCLE_NMI;
        seen->iff1 = false;
    } else if (seen->int_sampled && seen->iff1 && !seen->after_ei) {
        seen->cycle = ZX_CYCLE_INT_ACK;
    } else {
        seen->cycle = now->control.halt_n ? ZX_CYCLE_FETCH : ZX_CYCLE_HALT;
    }
    seen->after_ei = false;
    seen->answers_nmi = seen->cycle == ZX_CYCLE_NMI;
}

static void take_opcode(z80_observer *seen, uint8_t opcode)
{
    const uint8_t prefix = seen->prefix;

    seen->prefix = 0;
    if (prefix == PREFIX_ED && (opcode & RETN_MASK) == RETN) {
        seen->after_ei = seen->iff1 != seen->iff2;
        seen->iff1 = seen->iff2;
    }
    if (prefix == PREFIX_ED || prefix == PREFIX_CB)
        return;
    /* After DD CB, the opcode comes in a read. */
    if (opcode == PREFIX_DD || opcode == PREFIX_FD || opcode == PREFIX_ED ||
        (opcode == PREFIX_CB && !prefix))
        seen->prefix = opcode;
    if (opcode == EI || opcode == DI)
        seen->iff1 = seen->iff2 = seen->after_ei = opcode == EI;
}

static void take_rising_edge(z80_observer *seen, const zx_bus *now)
{
    const bool in_m1 = !now->control.m1_n;

    if (!in_m1 && !seen->before.control.m1_n) {
        seen->t_state = 3;
        if (seen->cycle <= ZX_CYCLE_FETCH_SECOND)
            take_opcode(seen, seen->before.data.d);
    } else if (seen->t_state == 2 || seen->t_state == ZX_T_WAIT) {
        const bool has_own_wait =
            seen->t_state == 2 && (seen->cycle == ZX_CYCLE_IN || seen->cycle == ZX_CYCLE_OUT);
        seen->t_state = in_m1 || seen->waits || has_own_wait ? ZX_T_WAIT : 3;
    } else if (seen->t_state < LAST_T_STATE) {
        seen->t_state++;
    }
}

static void take_strobes(z80_observer *seen, const zx_control_bus *now)
{
    const zx_control_bus *before = &seen->before.control;

    if (!now->m1_n && !now->iorq_n) {
        seen->cycle = ZX_CYCLE_INT_ACK;
        seen->iff1 = seen->iff2 = false;
    } else if (!now->m1_n && !now->mreq_n && seen->cycle == ZX_CYCLE_INT_ACK) {
        seen->cycle = ZX_CYCLE_FETCH;
    } else if (now->m1_n && now->rfsh_n && !(now->mreq_n && now->iorq_n)) {
        const zx_cycle reading = now->mreq_n ? ZX_CYCLE_IN : ZX_CYCLE_READ;
        seen->cycle = (uint8_t)(reading + now->rd_n);
        if (before->mreq_n && before->iorq_n)
            seen->t_state = now->clk || now->mreq_n ? 2 : 1;
    }
}

static void take_edge(z80_observer *seen, const zx_bus *now)
{
    const zx_control_bus *before = &seen->before.control;

    /* A pulse that starts during the response to an NMI is lost. */
    seen->nmi_latch =
        !seen->answers_nmi && (seen->nmi_latch || (!before->nmi_n && !seen->nmi_was_low));
    seen->nmi_was_low = !before->nmi_n;
    if (!now->control.m1_n && before->m1_n)
        start_m1(seen, now);
    else if (now->control.clk)
        take_rising_edge(seen, now);

    if (now->control.clk) {
        seen->nmi_sampled = seen->nmi_latch;
        seen->int_sampled = !before->int_n;
    } else {
        seen->waits = !before->wait_n;
    }
}

void z80_observe(z80_observer *seen, const zx_bus *now)
{
    if (!seen->has_started || !now->control.reset_n) {
        *seen = (z80_observer){
            .cycle = ZX_CYCLE_RESET,
            .t_state = LAST_T_STATE,
            .has_started = now->control.reset_n,
            .before.control = {.m1_n = true,
                               .int_n = true,
                               .nmi_n = true,
                               .clk = !now->control.clk},
        };
        if (!seen->has_started)
            return;
    }
    if (now->control.clk != seen->before.control.clk)
        take_edge(seen, now);
    if (now->control.busak_n) {
        take_strobes(seen, &now->control);
    } else {
        seen->cycle = ZX_CYCLE_BUS_GRANT;
        seen->t_state = LAST_T_STATE;
    }
    seen->before = *now;
}
