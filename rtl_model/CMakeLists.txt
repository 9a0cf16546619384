add_library(zx81sim_rtl OBJECT
    addons/analogue_joystick.c
    addons/centronics.c
    addons/character_ram.c
    addons/chroma.c
    addons/g007.c
    addons/graphics_rom.c
    addons/key_joysticks.c
    addons/lambda_colour.c
    addons/memotech_hrg.c
    addons/port_joysticks.c
    addons/ppi.c
    addons/qs_characters.c
    addons/qs_hires.c
    addons/qs_sound.c
    addons/sync_sound.c
    addons/ts1510.c
    addons/zon_x.c
    addons/zx_printer.c
    addons/zxm.c
    boards/ace.c
    boards/chassis.c
    boards/connector.c
    boards/incidents.c
    boards/signals.c
    boards/spectrum.c
    boards/spectrum_signals.c
    boards/taps.c
    boards/zx81.c
    boards/zx81_access.c
    boards/zx81_open.c
    boards/zx81_outside.c
    boards/zx81_routes.c
    boards/zx81_signals.c
    boards/zx81_sockets.c
    chips/ay.c
    chips/key_matrix.c
    sockets/cpu_socket.c
    sockets/edge_socket.c
    sockets/ula_socket.c
    z80/z80.c
    z80/z80_microcode.c
    z80/z80_observer.c
    z80/z80_operations.c)
target_link_libraries(zx81sim_rtl PRIVATE zx81sim_settings)
set_target_properties(zx81sim_rtl PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)

add_loops(zx81sim_rtl_loops boards/zx81_stock.c boards/zx81_expanded.c boards/zx81_rewired.c)

# At higher levels GCC keeps nets that nothing reads, and this loop is less than half as fast.
set_source_files_properties(boards/zx81_rewired.c PROPERTIES COMPILE_OPTIONS "-O1;-fstrict-aliasing")

# Their loops are not sanitized, and would leave marks on the stack from what they inline.
if(ZX81SIM_SANITIZE)
    set_source_files_properties(boards/ace.c boards/spectrum.c
        PROPERTIES COMPILE_OPTIONS -fno-sanitize-address-use-after-scope)
endif()

# Nets are single bytes. Gathered into a vector, they are read back wider than they were stored,
# and the host's CPU stalls on that.
target_compile_options(zx81sim_rtl PRIVATE -fno-tree-slp-vectorize)

# A project that chooses no build type still gets a quick machine.
target_compile_options(zx81sim_rtl PRIVATE $<$<CONFIG:>:-O2>)
