# Each C file is a program that one of the scripts beside it runs. NAME.cmake adds to its target.
file(GLOB programs CONFIGURE_DEPENDS *.c)
foreach(source ${programs})
    get_filename_component(name ${source} NAME_WE)
    add_executable(bench-${name} ${source})
    set_target_properties(bench-${name} PROPERTIES OUTPUT_NAME ${name})
    target_link_libraries(bench-${name} PRIVATE vpanel-objects)
    vpanel_sanitize(bench-${name})
    include(${CMAKE_CURRENT_SOURCE_DIR}/${name}.cmake OPTIONAL)
endforeach()

# bit_banging.py builds this with `vpanel cc`. The target gives clang-tidy its flags.
add_executable(bench-bit-bang EXCLUDE_FROM_ALL stm32/bit_bang.c)
target_compile_definitions(bench-bit-bang PRIVATE BUS_I2C=1)
target_link_libraries(bench-bit-bang PRIVATE vpanel::stm32)
