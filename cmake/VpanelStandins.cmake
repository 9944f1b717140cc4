# The stand-ins as targets: vpanel::stm32, vpanel::arduino, vpanel::pico. VPANEL_STANDINS_DIR
# names their sources. Each is built when something links it; one that is written in C++ exists
# only where that language is enabled.
include_guard(GLOBAL)

# The words of the lines that start with `key`, in the flags that all share and in a platform's.
function(vpanel_platform_words result platform key)
    set(words "")
    foreach(path ${VPANEL_STANDINS_DIR}/flags.txt ${VPANEL_STANDINS_DIR}/${platform}/platform.txt)
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
        file(STRINGS ${path} lines REGEX "^${key} ")
        list(TRANSFORM lines REPLACE "^${key} +" "")
        string(REGEX REPLACE " +" ";" lines "${lines}")
        list(APPEND words ${lines})
    endforeach()
    set(${result} ${words} PARENT_SCOPE)
endfunction()

# Writes a header that only includes another: an SDK has many names for what is one file here.
function(vpanel_forward_header platform name text)
    file(CONFIGURE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/vpanel-headers/${platform}/${name}
         CONTENT "${text}\n" @ONLY)
endfunction()

function(vpanel_add_platform platform)
    set(folder ${VPANEL_STANDINS_DIR}/${platform})
    set(headers ${CMAKE_CURRENT_BINARY_DIR}/vpanel-headers/${platform})
    file(GLOB sources CONFIGURE_DEPENDS ${VPANEL_STANDINS_DIR}/core/*.c ${folder}/*.c ${folder}/*.cpp)
    if(sources MATCHES "\\.cpp(;|$)" AND NOT CMAKE_CXX_COMPILER_LOADED)
        return()
    endif()
    file(MAKE_DIRECTORY ${headers})
    include(${folder}/headers.cmake OPTIONAL)

    set(target vpanel-${platform})
    add_library(${target} STATIC EXCLUDE_FROM_ALL ${sources})
    add_library(vpanel::${platform} ALIAS ${target})
    set_target_properties(${target} PROPERTIES C_STANDARD 11 CXX_STANDARD 17)
    target_include_directories(${target} PUBLIC ${folder}/include ${headers}
                               PRIVATE ${VPANEL_STANDINS_DIR}/core)
    target_compile_definitions(${target} PRIVATE _GNU_SOURCE VPS_BUILDING)
    target_compile_options(${target} PRIVATE -ffunction-sections -fdata-sections)

    vpanel_platform_words(for_both ${platform} abi)
    target_compile_options(${target} PUBLIC ${for_both})
    vpanel_platform_words(for_all ${platform} compile)
    vpanel_platform_words(for_c ${platform} c)
    vpanel_platform_words(for_cxx ${platform} "c\\+\\+")
    vpanel_platform_words(for_link ${platform} link)
    list(FILTER for_cxx EXCLUDE REGEX "^-std=") # the project's own choice
    target_compile_options(${target} INTERFACE ${for_all} "$<$<COMPILE_LANGUAGE:C>:${for_c}>"
                           "$<$<COMPILE_LANGUAGE:CXX>:${for_cxx}>")
    target_link_libraries(${target} INTERFACE ${for_link})
    set(VPANEL_PLATFORMS ${VPANEL_PLATFORMS} ${platform} PARENT_SCOPE)
endfunction()

# vpanel_board(TARGET PLATFORM BOARD) does what `vpanel cc --board` does.
function(vpanel_board target platform board)
    vpanel_platform_words(flags ${platform} "board ${board}")
    if(NOT flags)
        message(FATAL_ERROR "${platform} has no board '${board}'; 'vpanel cc --help' lists them")
    endif()
    target_compile_options(${target} PRIVATE ${flags})
endfunction()

# vpanel_add_sketch(TARGET FILES...) makes a program of .ino files, the main one first, and of any
# other sources.
function(vpanel_add_sketch target)
    set(sketches "")
    set(others "")
    foreach(path ${ARGN})
        get_filename_component(path ${path} ABSOLUTE)
        if(path MATCHES "\\.(ino|pde)$")
            list(APPEND sketches ${path})
        else()
            list(APPEND others ${path})
        endif()
    endforeach()
    if(NOT sketches OR NOT TARGET vpanel::arduino)
        message(FATAL_ERROR "vpanel_add_sketch needs an .ino file, and CXX enabled before vpanel")
    endif()
    if(TARGET vpanel)
        set(program $<TARGET_FILE:vpanel>)
    else()
        find_program(VPANEL_PROGRAM vpanel HINTS ${VPANEL_STANDINS_DIR}/../../../bin REQUIRED)
        set(program ${VPANEL_PROGRAM})
    endif()
    set(joined ${CMAKE_CURRENT_BINARY_DIR}/${target}.ino.cpp)
    add_custom_command(OUTPUT ${joined} DEPENDS ${sketches} VERBATIM
                       COMMAND ${program} cc --platform arduino --join -o ${joined} ${sketches})
    add_executable(${target} ${joined} ${others})
    list(GET sketches 0 main)
    get_filename_component(folder ${main} DIRECTORY)
    target_include_directories(${target} PRIVATE ${folder})
    target_link_libraries(${target} PRIVATE vpanel::arduino)
endfunction()

set(VPANEL_STANDINS_DIR ${VPANEL_STANDINS_DIR} CACHE INTERNAL "")
set(VPANEL_PLATFORMS "")
file(GLOB vpanel_manifests RELATIVE ${VPANEL_STANDINS_DIR} ${VPANEL_STANDINS_DIR}/*/platform.txt)
foreach(vpanel_manifest ${vpanel_manifests})
    get_filename_component(vpanel_platform ${vpanel_manifest} DIRECTORY)
    vpanel_add_platform(${vpanel_platform})
endforeach()
