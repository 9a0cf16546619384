find_package(ZLIB REQUIRED)

add_executable(z80-replay
    conformance/replay_pins.c
    conformance/replay_single_steps.c
    conformance/z80_replay.c)
target_link_libraries(z80-replay PRIVATE zx81sim zx81sim_settings ZLIB::ZLIB PkgConfig::JANSSON)
