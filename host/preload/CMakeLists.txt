if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
    return()
endif()

find_package(Threads REQUIRED)
add_library(vpanel-caller OBJECT call_chain.c caller.c filter.c nodes.c settings.c)
add_library(vpanel-preload MODULE by_number.c descriptors.c exec.c folders.c mappings.c micropython.c
            paths.c peripherals.c streams.c)
add_library(vpanel-notifications MODULE notifications.c traced_mappings.c)
foreach(name caller preload notifications)
    set(target vpanel-${name})
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
    target_include_directories(${target} PRIVATE ..)
    # Each of these would rename or inline the very functions that are defined here.
    target_compile_options(${target} PRIVATE -U_FORTIFY_SOURCE -U_FILE_OFFSET_BITS -U_TIME_BITS
                           -fno-delete-null-pointer-checks -fno-lto -fno-sanitize=all)
    if(NOT name STREQUAL caller)
        set_target_properties(${target} PROPERTIES PREFIX "" OUTPUT_NAME ${name})
        target_link_options(${target} PRIVATE -fno-sanitize=all)
        target_link_libraries(${target} PRIVATE vpanel-caller Threads::Threads ${CMAKE_DL_LIBS})
        vpanel_ship_target(${target})
    endif()
endforeach()

set(sysroot ${VPANEL_HOME}/sysroot)
add_custom_command(OUTPUT ${sysroot}/proc/cpuinfo DEPENDS make-sysroot commands/vcgencmd
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/make-sysroot ${sysroot}
    COMMAND ${CMAKE_COMMAND} -E copy_directory ${CMAKE_CURRENT_SOURCE_DIR}/commands ${sysroot}/bin)
add_custom_target(vpanel-sysroot DEPENDS ${sysroot}/proc/cpuinfo)
add_dependencies(vpanel vpanel-sysroot)
if(VPANEL_INSTALL)
    install(DIRECTORY ${sysroot} DESTINATION ${VPANEL_INSTALLED_HOME} USE_SOURCE_PERMISSIONS)
endif()
