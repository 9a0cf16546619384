/* The VCD that `zx81sim run` writes, against a logic analyser on a real ZX81 as it boots. */
#include "testbench/support/scratch.h"
#include "testbench/support/wave.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <zlib.h>

enum {
    FIRST_T1 = 199981,
    CLOCKS = 6091475,
    CLOCKS_IN_A_SECOND = 3250000,

    /* The channels of a sample. */
    DATA = 0xFF,
    M1 = 1 << 8,
    RD = 1 << 9,
    WR = 1 << 10,
    MREQ = 1 << 11,
    IORQ = 1 << 12,
    WAIT = 1 << 13,
    CONTROL = M1 | RD | WR | MREQ | IORQ,

    /* The real CPU catches the NMI one HALT cycle early, and both leave the wait together. */
    RACE_CLOCKS = 16,
    LEFT_IN_A_ALT = 0xBF,
};

typedef struct differences {
    unsigned control;
    unsigned wait;
    unsigned races;
    unsigned strobed_bytes;
    unsigned data;
    long race_start;
} differences;

static wave trace;

static unsigned read_sample(gzFile capture)
{
    const int low = gzgetc(capture);
    const int high = gzgetc(capture);
    return high < 0 ? 0 : (unsigned)(low | high << 8);
}

/* The analyser sampled at the end of the clock's low phase, when /WAIT was already moving. */
static unsigned model_sample(bool *more)
{
    static const char *const names[] = {"cpu.m1_n",   "cpu.rd_n",   "cpu.wr_n", "cpu.mreq_n",
                                        "cpu.iorq_n", "cpu.wait_n", "cpu.d"};
    static const char *values[7];

    for (size_t i = 0; !values[6] && i < 7; i++)
        values[i] = wave_text(&trace, names[i]);

    REQUIRE(wave_step(&trace));
    unsigned sample = (unsigned)strtoul(values[6], NULL, 2);
    for (unsigned i = 0; i < 5; i++)
        sample |= *values[i] == '1' ? (unsigned)M1 << i : 0;
    *more = wave_step(&trace);
    return sample | (*values[5] == '1' ? WAIT : 0);
}

static void compare(differences *found, long clock, unsigned real, unsigned next, unsigned model)
{
    const unsigned differing = real ^ model;

    found->control += (differing & CONTROL) != 0;
    found->wait += (differing & WAIT) != 0;
    if (differing & (CONTROL | WAIT) && clock - found->race_start > RACE_CLOCKS) {
        found->races++;
        found->race_start = clock;
        assert_true(clock < CLOCKS_IN_A_SECOND);
    }

    /* Undriven lines rise slowly, so only the last sample of a strobe can be trusted. */
    if (~real & next & (RD | WR)) {
        found->strobed_bytes++;
        found->data += (differing & DATA) != 0;
        if (differing & DATA)
            assert_int_equal(real & DATA, LEFT_IN_A_ALT);
    }
}

TEST(the_whole_boot_matches_apart_from_the_races)
{
    REQUIRE(mkfifo("boot.vcd", 0600) == 0);
    const pid_t child =
        start_program(ARGUMENTS(ZX81SIM, "run", "--rom", "reference/roms/zx81.rom", "--ram", "1k",
                                "--hcount", "73", "--clocks", "6091475", "--trace", "boot.vcd",
                                "--signals", "cpu.d,m1_n,rd_n,wr_n,mreq_n,iorq_n,wait_n"),
                      0);
    gzFile capture = gzopen("reference/captures/zx81-1k-boot.bin.gz", "rb");
    REQUIRE(capture && gzseek(capture, 2L * FIRST_T1, SEEK_SET) > 0);
    wave_open(&trace, "boot.vcd");

    differences found = {0};
    unsigned real = read_sample(capture);
    long clock = 0;
    for (bool more = true; more; clock++) {
        const unsigned next = read_sample(capture);
        compare(&found, clock, real, next, model_sample(&more));
        real = next;
    }
    assert_true(gzeof(capture));
    gzclose(capture);
    expect_success(finish_program(child));

    assert_int_equal(clock, CLOCKS);
    assert_int_equal(found.races, 31);
    assert_int_equal(found.control, 62);
    assert_int_equal(found.wait, 124);
    assert_int_equal(found.strobed_bytes, 1394932);
    assert_int_equal(found.data, 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_whole_boot_matches_apart_from_the_races),
    };

    require_reference_data();
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
