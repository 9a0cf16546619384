/* The opcode maps, and the interrupt responses. */
#include "rtl_model/z80/z80_instructions.h"

/* clang-format off */

const z80_step z80_no_operation[] = {DONE};
const z80_step z80_halt[] = {DONE};

/* 5 3 3. The latch is held clear to the end, so an /NMI pulse that starts meanwhile is lost. */
const z80_step z80_nmi_response[] = {IDLE(1), PUSH_PAIR(PC), OP1(RESTART, 0x66), OP(CLEAR_NMI), DONE};
/* 7 3 3 */
const z80_step z80_mode_1_response[] = {IDLE(1), PUSH_PAIR(PC), OP1(RESTART, 0x38), DONE};
/* 7 3 3 3 3 */
const z80_step z80_mode_2_response[] = {
    IDLE(1), PUSH_PAIR(PC), OP(SELECT_VECTOR), READ(WZ, +1, TMP), READ(WZ, 0, W), MOVE(Z, TMP), JUMP, DONE};

#define EIGHT(x) x, x, x, x, x, x, x, x
#define NOP_ROW EIGHT(NOP)

#define EACH_SHIFT(row) \
    row(SHIFT, Z80_RLC), row(SHIFT, Z80_RRC), row(SHIFT, Z80_RL),  row(SHIFT, Z80_RR), \
    row(SHIFT, Z80_SLA), row(SHIFT, Z80_SRA), row(SHIFT, Z80_SLL), row(SHIFT, Z80_SRL)
#define EACH_BIT(row, action) \
    row(action, 0x01), row(action, 0x02), row(action, 0x04), row(action, 0x08), \
    row(action, 0x10), row(action, 0x20), row(action, 0x40), row(action, 0x80)
#define EACH_REGISTER(form, action, b, in_memory) \
    form(action, b, B), form(action, b, C), form(action, b, D), form(action, b, E), \
    form(action, b, H), form(action, b, L), in_memory, form(action, b, A)

#define MODIFY_ROW(action, b)          EACH_REGISTER(MODIFY_R, action, b, MODIFY_HL(action, b))
#define BIT_ROW(action, mask)          EACH_REGISTER(MODIFY_R, action, mask, BIT_AT(HL, mask))
#define MODIFY_INDEXED_ROW(action, b)  EACH_REGISTER(MODIFY_INDEXED, action, b, MODIFY_INDEXED(action, b, TMP))
#define BIT_INDEXED_ROW(action, mask)  EIGHT(BIT_AT(WZ, mask))

const z80_step *const z80_microcode[Z80_PAGE_COUNT][256] = {

#define XY         HL
#define MEM        HL
#define LOCATE
#define LD_M_N     LD_HL_N
#define PREFIX_CB  PREFIX(CB)
    [Z80_PAGE_MAIN] = {
#include "rtl_model/z80/z80_main_page.inc"
    },
#undef XY
#undef MEM
#undef LOCATE
#undef LD_M_N
#undef PREFIX_CB

#define XY         Z80_IX
#define MEM        WZ
#define LOCATE     OPERAND(TMP), INTERNAL(5), OP1(DISPLACE, XY),
#define LD_M_N     LD_INDEXED_N
#define PREFIX_CB  PREFIX_INDEXED_CB
    [Z80_PAGE_DD] = {
#include "rtl_model/z80/z80_main_page.inc"
    },
#undef XY

#define XY         Z80_IY
    [Z80_PAGE_FD] = {
#include "rtl_model/z80/z80_main_page.inc"
    },

    [Z80_PAGE_CB] = {
        EACH_SHIFT(MODIFY_ROW), EACH_BIT(BIT_ROW, BIT), EACH_BIT(MODIFY_ROW, RES), EACH_BIT(MODIFY_ROW, SET),
    },

    [Z80_PAGE_INDEXED_CB] = {
        EACH_SHIFT(MODIFY_INDEXED_ROW), EACH_BIT(BIT_INDEXED_ROW, BIT),
        EACH_BIT(MODIFY_INDEXED_ROW, RES), EACH_BIT(MODIFY_INDEXED_ROW, SET),
    },

    /* RETI differs from RETN only for the peripherals that watch the bus for it. */
    [Z80_PAGE_ED] = {
/* 00 */ EIGHT(NOP_ROW),
/* 40 */ IN_R_C(B),   OUT_C_R(B),        WIDE(SBC, HL, BC), LD_NN_PAIR(BC), PLAIN(NEG), RETN, IM(0), LD_SPECIAL_A(I),
/* 48 */ IN_R_C(C),   OUT_C_R(C),        WIDE(ADC, HL, BC), LD_PAIR_NN(BC), PLAIN(NEG), RETN, IM(0), LD_SPECIAL_A(R),
/* 50 */ IN_R_C(D),   OUT_C_R(D),        WIDE(SBC, HL, DE), LD_NN_PAIR(DE), PLAIN(NEG), RETN, IM(1), LD_A_SPECIAL(I),
/* 58 */ IN_R_C(E),   OUT_C_R(E),        WIDE(ADC, HL, DE), LD_PAIR_NN(DE), PLAIN(NEG), RETN, IM(2), LD_A_SPECIAL(R),
/* 60 */ IN_R_C(H),   OUT_C_R(H),        WIDE(SBC, HL, HL), LD_NN_PAIR(HL), PLAIN(NEG), RETN, IM(0), DIGITS(RRD),
/* 68 */ IN_R_C(L),   OUT_C_R(L),        WIDE(ADC, HL, HL), LD_PAIR_NN(HL), PLAIN(NEG), RETN, IM(0), DIGITS(RLD),
/* 70 */ IN_R_C(TMP), OUT_C_R(Z80_ZERO), WIDE(SBC, HL, SP), LD_NN_PAIR(SP), PLAIN(NEG), RETN, IM(1), NOP,
/* 78 */ IN_R_C(A),   OUT_C_R(A),        WIDE(ADC, HL, SP), LD_PAIR_NN(SP), PLAIN(NEG), RETN, IM(2), NOP,
/* 80 */ NOP_ROW, NOP_ROW, NOP_ROW, NOP_ROW,
/* A0 */ BLOCK(LOAD, +1), BLOCK(COMPARE, +1), BLOCK(INPUT, +1),     BLOCK(OUTPUT, +1),     NOP, NOP, NOP, NOP,
/* A8 */ BLOCK(LOAD, -1), BLOCK(COMPARE, -1), BLOCK(INPUT, -1),     BLOCK(OUTPUT, -1),     NOP, NOP, NOP, NOP,
/* B0 */ LOAD_REPEAT(+1), COMPARE_REPEAT(+1), IO_REPEAT(INPUT, +1), IO_REPEAT(OUTPUT, +1), NOP, NOP, NOP, NOP,
/* B8 */ LOAD_REPEAT(-1), COMPARE_REPEAT(-1), IO_REPEAT(INPUT, -1), IO_REPEAT(OUTPUT, -1), NOP, NOP, NOP, NOP,
/* C0 */ EIGHT(NOP_ROW),
    },
};

/* clang-format on */
