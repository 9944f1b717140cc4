# The stand-ins as targets, such as vpanel::stm32 and vpanel::arduino. VPANEL_STANDINS_DIR names
# their sources. Each is built when something links it; one that is written in C++ exists only
# where that language is enabled.
include_guard(GLOBAL)

# A platform's folder, and then the folders that it uses, directly or through others.
function(vpanel_platform_parts result platform)
    set(parts ${platform})
    file(STRINGS ${VPANEL_STANDINS_DIR}/${platform}/platform.txt lines REGEX "^uses ")
    list(TRANSFORM lines REPLACE "^uses +" "")
    string(REGEX REPLACE " +" ";" lines "${lines}")
    foreach(part ${lines})
        vpanel_platform_parts(more ${part})
        list(APPEND parts ${more})
    endforeach()
    list(REMOVE_DUPLICATES parts)
    set(${result} ${parts} PARENT_SCOPE)
endfunction()

# The words of the lines that start with `key`, in the flags that all share and in a platform's.
function(vpanel_platform_words result platform key)
    set(words "")
    vpanel_platform_parts(files ${platform})
    list(REVERSE files)
    list(TRANSFORM files APPEND /platform.txt)
    foreach(name flags.txt ${files})
        set(path ${VPANEL_STANDINS_DIR}/${name})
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

# Writes standin/calls/GROUP.h, where each further word is a call without effect. It goes to
# `handler`, which returns 0, or the RESULT of the last word before it that has the form RESULT=.
function(vpanel_inert_calls platform handler group)
    set(text "#pragma GCC system_header\n")
    set(result 0)
    foreach(word ${ARGN})
        if(word MATCHES "(.*)=$")
            set(result ${CMAKE_MATCH_1})
        else()
            string(APPEND text "#define ${word}(...) ${handler}(${result} "
                               "__VA_OPT__(,) __VA_ARGS__)\n")
        endif()
    endforeach()
    vpanel_forward_header(${platform} standin/calls/${group}.h "${text}")
endfunction()

function(vpanel_add_platform platform)
    set(headers ${CMAKE_CURRENT_BINARY_DIR}/vpanel-headers/${platform})
    vpanel_platform_parts(folders ${platform})
    list(TRANSFORM folders PREPEND ${VPANEL_STANDINS_DIR}/)
    file(GLOB sources CONFIGURE_DEPENDS ${VPANEL_STANDINS_DIR}/core/*.c)
    set(includes "")
    set(names "")
    foreach(folder ${folders})
        file(GLOB found RELATIVE ${folder} CONFIGURE_DEPENDS ${folder}/*.c ${folder}/*.cpp)
        foreach(name ${found})
            if(NOT name IN_LIST names) # a file replaces its namesake in a folder that is used
                list(APPEND sources ${folder}/${name})
            endif()
        endforeach()
        list(APPEND names ${found})
        list(APPEND includes ${folder}/include)
        if(EXISTS ${folder}/libraries)
            list(APPEND includes ${folder}/libraries)
        endif()
    endforeach()
    if(sources MATCHES "\\.cpp(;|$)" AND NOT CMAKE_CXX_COMPILER_LOADED)
        return()
    endif()
    file(MAKE_DIRECTORY ${headers})
    list(REVERSE folders)
    foreach(folder ${folders})
        include(${folder}/headers.cmake OPTIONAL)
    endforeach()

    if(EXISTS ${headers}/libraries)
        list(APPEND includes ${headers}/libraries)
    endif()

    set(target vpanel-${platform})
    add_library(${target} STATIC EXCLUDE_FROM_ALL ${sources})
    add_library(vpanel::${platform} ALIAS ${target})
    set_target_properties(${target} PROPERTIES C_STANDARD 11 CXX_STANDARD 17)
    target_include_directories(${target} PUBLIC ${includes} ${headers}
                               PRIVATE ${VPANEL_STANDINS_DIR}/core ${folders})
    target_compile_definitions(${target} PRIVATE _GNU_SOURCE VPS_BUILDING)
    target_compile_options(${target} PRIVATE -ffunction-sections -fdata-sections
                           -fno-omit-frame-pointer)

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
    list(TRANSFORM flags REPLACE "^\\+(.*)" 
         "-I${VPANEL_STANDINS_DIR}/\\1/include;-I${VPANEL_STANDINS_DIR}/\\1/libraries")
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
file(GLOB vpanel_manifests RELATIVE ${VPANEL_STANDINS_DIR} CONFIGURE_DEPENDS
     ${VPANEL_STANDINS_DIR}/*/platform.txt)
foreach(vpanel_manifest ${vpanel_manifests})
    get_filename_component(vpanel_platform ${vpanel_manifest} DIRECTORY)
    file(STRINGS ${VPANEL_STANDINS_DIR}/${vpanel_manifest} vpanel_about REGEX "^about ")
    if(vpanel_about) # without it, the folder is only a part of other platforms
        vpanel_add_platform(${vpanel_platform})
    endif()
endforeach()
