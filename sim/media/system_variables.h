/* The places in RAM that Sinclair BASIC, and so the .p format, gives a fixed meaning. */
#ifndef SIM_SYSTEM_VARIABLES_H
#define SIM_SYSTEM_VARIABLES_H

enum {
    SYSVAR_FLAGS = 0x4001,
    FLAGS_RUNNING = 0x80, /* not checking syntax */
    SYSVAR_RAMTOP = 0x4004,
    SYSVAR_VERSN = 0x4009,  /* the first byte that is saved */
    SYSVAR_E_LINE = 0x4014, /* points past the last */
    SYSVAR_LAST_K = 0x4025,
    SYSVAR_DEBOUNCE = 0x4027,
    SYSVAR_NXTLIN = 0x4029, /* points to the line to run next */
    SYSVAR_CDFLAG = 0x403B,
};

#endif
