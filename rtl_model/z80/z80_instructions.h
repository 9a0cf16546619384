/* Each instruction as its row in the data sheet. The comments give the T-states of each machine
 * cycle, the opcode fetch included. Only z80_microcode.c includes this.
 *
 * XY stands for HL, IX or IY, whichever the opcode page uses. */
#ifndef RTL_MODEL_Z80_INSTRUCTIONS_H
#define RTL_MODEL_Z80_INSTRUCTIONS_H

#include "rtl_model/z80/z80_microcode.h"

/* clang-format off */

/* ---- Steps ---- */

#define BC Z80_BC
#define DE Z80_DE
#define HL Z80_HL
#define AF Z80_AF
#define SP Z80_SP
#define PC Z80_PC
#define WZ Z80_WZ
#define A Z80_A
#define B Z80_B
#define C Z80_C
#define D Z80_D
#define E Z80_E
#define H Z80_H
#define L Z80_L
#define W Z80_W
#define Z Z80_Z
#define TMP Z80_TMP
#define LOW Z80_LOW
#define HIGH Z80_HIGH

#define OP(action)                  {Z80_DO_##action, 0, 0, 0}
#define OP1(action, a)              {Z80_DO_##action, a, 0, 0}
#define OP2(action, a, b)           {Z80_DO_##action, a, b, 0}
#define OPERAND(to)                 {Z80_DO_OPERAND, PC, to, 0}
#define READ(pair, delta, to)       {Z80_DO_READ, pair, to, delta}
#define WRITE(pair, delta, from)    {Z80_DO_WRITE, pair, from, delta}
#define INPUT(pair, delta, to)      {Z80_DO_IN, pair, to, delta}
#define OUTPUT(pair, delta, from)   {Z80_DO_OUT, pair, from, delta}
#define MOVE_PAIR(to, from, delta)  {Z80_DO_MOVE_PAIR, to, from, delta}
#define MOVE(to, from)              OP2(MOVE, to, from)
#define IDLE(t_states)              OP1(IDLE, t_states)
#define INTERNAL(t_states)          OP1(INTERNAL, t_states)
#define DONE                        OP(DONE)

#define OPERAND_PAIR(pair)  OPERAND(LOW(pair)), OPERAND(HIGH(pair))
#define POP_PAIR(pair)      READ(SP, +1, LOW(pair)), READ(SP, +1, HIGH(pair))
#define PUSH_PAIR(pair)     MOVE_PAIR(SP, SP, -1), WRITE(SP, -1, HIGH(pair)), WRITE(SP, 0, LOW(pair))
#define JUMP                MOVE_PAIR(PC, WZ, 0)
#define JUMP_RELATIVE       INTERNAL(5), OP1(DISPLACE, PC), JUMP

#define IF_NZ OP2(END_UNLESS, Z80_FLAG_Z, 0)
#define IF_Z  OP2(END_UNLESS, Z80_FLAG_Z, Z80_FLAG_Z)
#define IF_NC OP2(END_UNLESS, Z80_FLAG_C, 0)
#define IF_C  OP2(END_UNLESS, Z80_FLAG_C, Z80_FLAG_C)
#define IF_PO OP2(END_UNLESS, Z80_FLAG_PV, 0)
#define IF_PE OP2(END_UNLESS, Z80_FLAG_PV, Z80_FLAG_PV)
#define IF_P  OP2(END_UNLESS, Z80_FLAG_S, 0)
#define IF_M  OP2(END_UNLESS, Z80_FLAG_S, Z80_FLAG_S)

#define STEPS(...) (const z80_step[]){__VA_ARGS__, DONE}

#define NOP           z80_no_operation
#define HALT          z80_halt
#define PREFIX(page)  (const z80_step[]){OP1(PREFIX, Z80_PAGE_##page)}

/* ---- Loads ----
 * Each page defines MEM, the pair that addresses a memory operand, and LOCATE, the steps that
 * find it: none for (HL), and 3 + 5 T for (IX+d). */

/* 4 */                 #define LD(to, from)    STEPS(MOVE(to, from))
/* 4 3 */               #define LD_R_N(r)       STEPS(OPERAND(r))
/* 4 3 */               #define LD_R_M(r)       STEPS(LOCATE READ(MEM, 0, r))
/* 4 3 */               #define LD_M_R(r)       STEPS(LOCATE WRITE(MEM, 0, r))
/* 4 3 3 */             #define LD_HL_N         STEPS(OPERAND(TMP), WRITE(HL, 0, TMP))
/* 4 4 3 5 3 */         #define LD_INDEXED_N    STEPS(OPERAND(TMP), OP1(DISPLACE, XY), OPERAND(TMP), IDLE(2), WRITE(WZ, 0, TMP))
/* 4 3 */               #define LD_A_AT(pair)   STEPS(MOVE_PAIR(WZ, pair, 0), READ(WZ, +1, A))
/* 4 3 */               #define LD_AT_A(pair)   STEPS(MOVE_PAIR(WZ, pair, 0), WRITE(WZ, +1, A), MOVE(W, A))
/* 4 3 3 3 */           #define LD_A_NN         STEPS(OPERAND_PAIR(WZ), READ(WZ, +1, A))
/* 4 3 3 3 */           #define LD_NN_A         STEPS(OPERAND_PAIR(WZ), WRITE(WZ, +1, A), MOVE(W, A))
/* 4 5 */               #define LD_SPECIAL_A(r) STEPS(IDLE(1), MOVE(Z80_##r, A))
/* 4 5 */               #define LD_A_SPECIAL(r) STEPS(IDLE(1), OP1(LOAD_A_SPECIAL, Z80_##r))
/* 4 3 3 */             #define LD_PAIR(pair)   STEPS(OPERAND_PAIR(pair))
/* 4 3 3 3 3 */         #define LD_PAIR_NN(p)   STEPS(OPERAND_PAIR(WZ), READ(WZ, +1, LOW(p)), READ(WZ, 0, HIGH(p)))
/* 4 3 3 3 3 */         #define LD_NN_PAIR(p)   STEPS(OPERAND_PAIR(WZ), WRITE(WZ, +1, LOW(p)), WRITE(WZ, 0, HIGH(p)))
/* 6 */                 #define LD_SP_XY        STEPS(IDLE(2), MOVE_PAIR(SP, XY, 0))
/* 5 3 3 */             #define PUSH(pair)      STEPS(IDLE(1), PUSH_PAIR(pair))
/* 4 3 3 */             #define POP(pair)       STEPS(POP_PAIR(pair))

/* ---- Exchanges ---- */

/* 4 */                 #define EX(one, other)  STEPS(OP2(SWAP_PAIRS, one, other))
/* 4 */                 #define EXX             STEPS(OP2(SWAP_PAIRS, BC, Z80_BC_ALT), OP2(SWAP_PAIRS, DE, Z80_DE_ALT), \
                                                      OP2(SWAP_PAIRS, HL, Z80_HL_ALT))
/* 4 3 4 3 5 */         #define EX_SP_XY        STEPS(READ(SP, +1, Z), READ(SP, 0, W), IDLE(1), WRITE(SP, -1, HIGH(XY)), \
                                                      WRITE(SP, 0, LOW(XY)), IDLE(2), MOVE_PAIR(XY, WZ, 0))

/* ---- Arithmetic and logic ---- */

/* 4 */                 #define PLAIN(action)   STEPS(OP(action))
/* 4 */                 #define ALU(action, r)  STEPS(OP1(action, r))
/* 4 3 */               #define ALU_N(action)   STEPS(OPERAND(TMP), OP1(action, TMP))
/* 4 3 */               #define ALU_M(action)   STEPS(LOCATE READ(MEM, 0, TMP), OP1(action, TMP))
/* 4 4 3 */             #define COUNT_M(action) STEPS(LOCATE READ(MEM, 0, TMP), IDLE(1), OP1(action, TMP), WRITE(MEM, 0, TMP))
/* 4 */                 #define ROTATE_A(shift) STEPS(OP2(ROTATE_A, A, Z80_##shift))
/* 6 */                 #define INC_PAIR(pair)  STEPS(IDLE(2), MOVE_PAIR(pair, pair, +1))
/* 6 */                 #define DEC_PAIR(pair)  STEPS(IDLE(2), MOVE_PAIR(pair, pair, -1))
/* 4 4 3 */             #define WIDE(op, to, p) STEPS(INTERNAL(4), INTERNAL(3), MOVE_PAIR(WZ, to, +1), OP2(op##_PAIR, to, p))
/* 4 4 3 4 3 */         #define DIGITS(action)  STEPS(MOVE_PAIR(WZ, HL, +1), READ(HL, 0, TMP), INTERNAL(4), OP(action), WRITE(HL, 0, TMP))

/* ---- After CB: a shift, RES or SET is MODIFY ---- */

/* 4 4 */               #define MODIFY_R(action, b, r)  STEPS(OP2(action, r, b))
/* 4 4 4 3 */           #define MODIFY_HL(action, b)    STEPS(READ(HL, 0, TMP), IDLE(1), OP2(action, TMP, b), WRITE(HL, 0, TMP))
/* 4 4 4 */             #define BIT_AT(pair, mask)      STEPS(READ(pair, 0, TMP), IDLE(1), OP2(BIT_MEMORY, TMP, mask))
/* 4 4 3 5: the opcode comes last, in a plain read */
                        #define PREFIX_INDEXED_CB       STEPS(OPERAND(TMP), OP1(DISPLACE, XY), OPERAND(TMP), IDLE(2), OP(DECODE_INDEXED_CB))
/* ... 4 3: the result also goes to the register that the opcode names */
                        #define MODIFY_INDEXED(action, b, r)  STEPS(READ(WZ, 0, r), IDLE(1), OP2(action, r, b), WRITE(WZ, 0, r))

/* ---- Jumps, calls and returns ---- */

/* 4 3 3 */             #define JP              STEPS(OPERAND_PAIR(WZ), JUMP)
/* 4 3 3 */             #define JP_IF(cc)       STEPS(OPERAND_PAIR(WZ), IF_##cc, JUMP)
/* 4 */                 #define JP_XY           STEPS(MOVE_PAIR(PC, XY, 0))
/* 4 3 5 */             #define JR              STEPS(OPERAND(TMP), JUMP_RELATIVE)
/* 4 3 (5) */           #define JR_IF(cc)       STEPS(OPERAND(TMP), IF_##cc, JUMP_RELATIVE)
/* 5 3 (5) */           #define DJNZ            STEPS(IDLE(1), OP(COUNT_B), OPERAND(TMP), OP(END_IF_B_0), JUMP_RELATIVE)
/* 4 3 4 3 3 */         #define CALL            STEPS(OPERAND_PAIR(WZ), IDLE(1), PUSH_PAIR(PC), JUMP)
/* 4 3 3 (+1 3 3) */    #define CALL_IF(cc)     STEPS(OPERAND_PAIR(WZ), IF_##cc, IDLE(1), PUSH_PAIR(PC), JUMP)
/* 5 3 3 */             #define RST(address)    STEPS(IDLE(1), PUSH_PAIR(PC), OP1(RESTART, address))
/* 4 3 3 */             #define RET             STEPS(POP_PAIR(WZ), JUMP)
/* 5 (3 3) */           #define RET_IF(cc)      STEPS(IDLE(1), IF_##cc, POP_PAIR(WZ), JUMP)
/* 4 4 3 3 */           #define RETN            STEPS(POP_PAIR(WZ), JUMP, OP(RESTORE_IFF1))
/* 4 4 */               #define IM(mode)        STEPS(OP1(SET_MODE, mode))

/* ---- Input and output ---- */

/* 4 3 4 */             #define IN_A_N          STEPS(OPERAND(Z), MOVE(W, A), INPUT(WZ, +1, A))
/* 4 3 4 */             #define OUT_N_A         STEPS(OPERAND(Z), MOVE(W, A), OUTPUT(WZ, +1, A), MOVE(W, A))
/* 4 4 4 */             #define IN_R_C(r)       STEPS(MOVE_PAIR(WZ, BC, 0), INPUT(WZ, +1, r), OP1(INPUT_FLAGS, r))
/* 4 4 4 */             #define OUT_C_R(r)      STEPS(MOVE_PAIR(WZ, BC, 0), OUTPUT(WZ, +1, r))

/* ---- Blocks. d is +1 or -1. A repeat adds a machine cycle of 5 T. ---- */

/* 4 4 3 5 */           #define LOAD_ONE(d)     READ(HL, d, TMP), WRITE(DE, d, TMP), IDLE(2), OP(BLOCK_LOAD)
/* 4 4 3 5 */           #define COMPARE_ONE(d)  READ(HL, d, TMP), INTERNAL(5), MOVE_PAIR(WZ, WZ, d), OP(BLOCK_COMPARE)
/* 4 5 4 3 */           #define INPUT_ONE(d)    IDLE(1), MOVE_PAIR(WZ, BC, 0), INPUT(WZ, d, TMP), OP(COUNT_B), \
                                                WRITE(HL, d, TMP), {Z80_DO_BLOCK_IO, C, 0, d}
/* 4 5 3 4 */           #define OUTPUT_ONE(d)   IDLE(1), OP(COUNT_B), READ(HL, d, TMP), MOVE_PAIR(WZ, BC, 0), \
                                                OUTPUT(WZ, d, TMP), {Z80_DO_BLOCK_IO, L, 0, 0}

#define BLOCK(kind, d)       STEPS(kind##_ONE(d))
#define LOAD_REPEAT(d)       STEPS(LOAD_ONE(d), IF_PE, INTERNAL(5), OP(REPEAT))
#define COMPARE_REPEAT(d)    STEPS(COMPARE_ONE(d), IF_PE, IF_NZ, INTERNAL(5), OP(REPEAT))
#define IO_REPEAT(kind, d)   STEPS(kind##_ONE(d), IF_NZ, INTERNAL(5), OP(REPEAT), OP(REPEAT_IO))

/* clang-format on */

#endif
