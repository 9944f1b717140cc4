# simavr's SSD1306 is the yardstick, where it is installed.
find_path(SIMAVR_HEADERS parts/ssd1306_virt.h PATH_SUFFIXES simavr)
find_library(SIMAVR_FOR_BENCH simavr)
if(SIMAVR_HEADERS AND SIMAVR_FOR_BENCH)
    target_compile_definitions(bench-models PRIVATE WITH_SIMAVR_PARTS)
    target_include_directories(bench-models SYSTEM PRIVATE ${SIMAVR_HEADERS})
    target_link_libraries(bench-models PRIVATE ${SIMAVR_FOR_BENCH} ${CMAKE_DL_LIBS})
endif()
