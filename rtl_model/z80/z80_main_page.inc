/* The main opcode map. It is included three times: plain, after DD and after FD. */
/* clang-format off */
#define XH HIGH(XY)
#define XL LOW(XY)

/* Beside a memory operand, H and L are never halves of an index register. */
#define LD_ROW(to, to_beside_memory) \
    LD(to, B), LD(to, C), LD(to, D), LD(to, E), LD(to, XH), LD(to, XL), LD_R_M(to_beside_memory), LD(to, A)
#define ALU_ROW(op) \
    ALU(op, B), ALU(op, C), ALU(op, D), ALU(op, E), ALU(op, XH), ALU(op, XL), ALU_M(op), ALU(op, A)

/* 00 */ NOP,                LD_PAIR(BC),       LD_AT_A(BC),    INC_PAIR(BC),       ALU(INC, B),  ALU(DEC, B),  LD_R_N(B),  ROTATE_A(RLC),
/* 08 */ EX(AF, Z80_AF_ALT), WIDE(ADD, XY, BC), LD_A_AT(BC),    DEC_PAIR(BC),       ALU(INC, C),  ALU(DEC, C),  LD_R_N(C),  ROTATE_A(RRC),
/* 10 */ DJNZ,               LD_PAIR(DE),       LD_AT_A(DE),    INC_PAIR(DE),       ALU(INC, D),  ALU(DEC, D),  LD_R_N(D),  ROTATE_A(RL),
/* 18 */ JR,                 WIDE(ADD, XY, DE), LD_A_AT(DE),    DEC_PAIR(DE),       ALU(INC, E),  ALU(DEC, E),  LD_R_N(E),  ROTATE_A(RR),
/* 20 */ JR_IF(NZ),          LD_PAIR(XY),       LD_NN_PAIR(XY), INC_PAIR(XY),       ALU(INC, XH), ALU(DEC, XH), LD_R_N(XH), PLAIN(DAA),
/* 28 */ JR_IF(Z),           WIDE(ADD, XY, XY), LD_PAIR_NN(XY), DEC_PAIR(XY),       ALU(INC, XL), ALU(DEC, XL), LD_R_N(XL), PLAIN(CPL),
/* 30 */ JR_IF(NC),          LD_PAIR(SP),       LD_NN_A,        INC_PAIR(SP),       COUNT_M(INC), COUNT_M(DEC), LD_M_N,     PLAIN(SCF),
/* 38 */ JR_IF(C),           WIDE(ADD, XY, SP), LD_A_NN,        DEC_PAIR(SP),       ALU(INC, A),  ALU(DEC, A),  LD_R_N(A),  PLAIN(CCF),

/* 40 */ LD_ROW(B, B),       LD_ROW(C, C),      LD_ROW(D, D),   LD_ROW(E, E),       LD_ROW(XH, H), LD_ROW(XL, L),
/* 70 */ LD_M_R(B),          LD_M_R(C),         LD_M_R(D),      LD_M_R(E),          LD_M_R(H),    LD_M_R(L),    HALT,       LD_M_R(A),
/* 78 */ LD_ROW(A, A),

/* 80 */ ALU_ROW(ADD),       ALU_ROW(ADC),      ALU_ROW(SUB),   ALU_ROW(SBC),       ALU_ROW(AND), ALU_ROW(XOR), ALU_ROW(OR), ALU_ROW(CP),

/* C0 */ RET_IF(NZ),         POP(BC),           JP_IF(NZ),      JP,                 CALL_IF(NZ),  PUSH(BC),     ALU_N(ADD), RST(0x00),
/* C8 */ RET_IF(Z),          RET,               JP_IF(Z),       PREFIX_CB,          CALL_IF(Z),   CALL,         ALU_N(ADC), RST(0x08),
/* D0 */ RET_IF(NC),         POP(DE),           JP_IF(NC),      OUT_N_A,            CALL_IF(NC),  PUSH(DE),     ALU_N(SUB), RST(0x10),
/* D8 */ RET_IF(C),          EXX,               JP_IF(C),       IN_A_N,             CALL_IF(C),   PREFIX(DD),   ALU_N(SBC), RST(0x18),
/* E0 */ RET_IF(PO),         POP(XY),           JP_IF(PO),      EX_SP_XY,           CALL_IF(PO),  PUSH(XY),     ALU_N(AND), RST(0x20),
/* E8 */ RET_IF(PE),         JP_XY,             JP_IF(PE),      EX(DE, HL),         CALL_IF(PE),  PREFIX(ED),   ALU_N(XOR), RST(0x28),
/* F0 */ RET_IF(P),          POP(AF),           JP_IF(P),       PLAIN(DISABLE_INT), CALL_IF(P),   PUSH(AF),     ALU_N(OR),  RST(0x30),
/* F8 */ RET_IF(M),          LD_SP_XY,          JP_IF(M),       PLAIN(ENABLE_INT),  CALL_IF(M),   PREFIX(FD),   ALU_N(CP),  RST(0x38),
/* clang-format on */
