# Text, units and file reading, for the programs here that stay clear of the emulator.
set(base ${PROJECT_SOURCE_DIR}/emu/base)
vpanel_sources(libc ${base}/windows/*.c)
add_library(vpanel-host-base STATIC ${libc}
            ${base}/input.c ${base}/memory.c ${base}/text.c ${base}/units.c)
target_include_directories(vpanel-host-base PUBLIC ${base}/.. ${base}/../include)
target_link_libraries(vpanel-host-base PUBLIC m)
vpanel_sanitize(vpanel-host-base)

# Each folder here is one way for a program to reach the panel.
file(GLOB routes CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/*/CMakeLists.txt)
if(WIN32)
    list(FILTER routes INCLUDE REGEX "/(avr|client|runner|stm32)/CMakeLists.txt$")
endif()
foreach(route IN LISTS routes)
    get_filename_component(folder ${route} DIRECTORY)
    add_subdirectory(${folder})
endforeach()
