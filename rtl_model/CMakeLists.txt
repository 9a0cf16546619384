add_library(zx81sim_rtl OBJECT
    boards/zx81.c
    boards/zx81_signals.c
    chips/key_matrix.c
    z80/z80.c
    z80/z80_microcode.c
    z80/z80_sequencer.c)
target_link_libraries(zx81sim_rtl PRIVATE zx81sim_settings)

# Tracking the scope of every inlined chip's locals would make each edge 2.5 times slower again.
if(ZX81SIM_SANITIZE)
    set_source_files_properties(boards/zx81.c PROPERTIES
        COMPILE_OPTIONS -fno-sanitize-address-use-after-scope)
endif()
