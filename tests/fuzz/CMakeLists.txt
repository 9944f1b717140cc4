# A project of its own, since everything in it is built by clang with libFuzzer: see scripts/fuzz.
cmake_minimum_required(VERSION 3.18)
project(vpanel-fuzz LANGUAGES C)

add_compile_options(-O1 -gline-tables-only -fno-omit-frame-pointer -fno-sanitize-recover=all
                    -fsanitize=fuzzer-no-link,address,undefined,float-cast-overflow)
add_link_options(-fsanitize=fuzzer,address,undefined)
set(VPANEL_WINDOW OFF CACHE BOOL "")
set(VPANEL_AVR OFF CACHE BOOL "")
set(VPANEL_STM32 OFF CACHE BOOL "")
add_subdirectory(../.. vpanel EXCLUDE_FROM_ALL)

add_library(fuzz-support OBJECT support.c)
target_compile_definitions(fuzz-support PUBLIC _GNU_SOURCE)
target_link_libraries(fuzz-support PUBLIC vpanel-objects)

file(GLOB targets CONFIGURE_DEPENDS fuzz_*.c)
foreach(source ${targets})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE fuzz-support vpanel-objects z)
endforeach()

# The two loaders need neither simulator.
target_sources(fuzz_image PRIVATE ../../host/avr/firmware.c ../../host/stm32/memory.c
               ../../host/runner/image.c)
target_link_libraries(fuzz_image PRIVATE elf)
