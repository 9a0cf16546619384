/* Designs for the sockets. */
#ifndef TESTBENCH_VERILOG_H
#define TESTBENCH_VERILOG_H

#include "testbench/support/checking.h"

#define OUR_ULA SOURCE_DIR "/rtl_model/verilog/zx81_ula.v"
#define TEST_DESIGNS SOURCE_DIR "/testbench/verilog/"
#define QUALIFY(...) VERDICT("qualify", __VA_ARGS__)

/* Exits as skipped if there is no Verilator. Otherwise all tests will share one cache. */
void require_verilator(void);

/* Copies a design, with `edits` as for build_driver. Each text has to occur exactly. */
void write_edited(const char *original, const char *path, const char *const *edits);

#endif
