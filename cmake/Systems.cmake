# A source file named NAME_linux.c or NAME_windows.c is built only for that system.
string(TOLOWER ${CMAKE_SYSTEM_NAME} VPANEL_SYSTEM)

# The C files that match the patterns and are meant for this system.
function(vpanel_sources variable)
    file(GLOB_RECURSE found CONFIGURE_DEPENDS ${ARGN})
    set(own ${found})
    list(FILTER found EXCLUDE REGEX "_(linux|windows)\\.c$")
    list(FILTER own INCLUDE REGEX "_${VPANEL_SYSTEM}\\.c$")
    set(${variable} ${found} ${own} PARENT_SCOPE)
endfunction()

if(WIN32)
    enable_language(RC)
    set(libc ${PROJECT_SOURCE_DIR}/emu/base/windows)
    include_directories(${libc} ${PROJECT_SOURCE_DIR}/host/client/windows)
    add_compile_definitions(_FILE_OFFSET_BITS=64 _WIN32_WINNT=0x0A00 WIN32_LEAN_AND_MEAN NOGDI)
    # GCC would check the formats against Microsoft's printf, which MinGW replaces.
    add_compile_options("$<$<COMPILE_LANGUAGE:C>:-include;${libc}/libc.h;-Wno-format>")
    add_link_options(-static LINKER:--stack,8388608) # as on Linux
    string(APPEND CMAKE_C_STANDARD_LIBRARIES " -lws2_32")

    add_library(vpanel-manifest OBJECT cmake/package/windows.rc)
endif()

# What every program needs on this system.
function(vpanel_program target)
    if(WIN32)
        target_sources(${target} PRIVATE $<TARGET_OBJECTS:vpanel-manifest>)
    endif()
endfunction()
