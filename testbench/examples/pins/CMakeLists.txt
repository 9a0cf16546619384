cmake_minimum_required(VERSION 3.21)
project(pins C)

# With -DZX81SIM_URL=..., it fetches the source. Otherwise it finds an installed copy.
set(ZX81SIM_TAG origin/HEAD CACHE STRING "Which commit to fetch")
if(ZX81SIM_URL)
    include(FetchContent)
    FetchContent_Declare(zx81sim GIT_REPOSITORY "${ZX81SIM_URL}" GIT_TAG "${ZX81SIM_TAG}")
    FetchContent_MakeAvailable(zx81sim)
else()
    find_package(zx81sim 1.0 REQUIRED)
endif()

add_executable(pins pins.c)
target_link_libraries(pins PRIVATE zx81sim::zx81sim)
