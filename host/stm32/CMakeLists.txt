# Unicorn is under the GPL, so only this program links it, and it talks to vpanel by the socket.
if(VPANEL_STM32)
    pkg_check_modules(UNICORN IMPORTED_TARGET unicorn>=2.0.1 libelf libdw)
endif()
if(NOT VPANEL_STM32 OR NOT UNICORN_FOUND)
    message(NOTICE "vpanel: building without STM32 images, which need libunicorn-dev and libdw-dev")
    return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(vpanel-cortex-m ${sources})
target_link_libraries(vpanel-cortex-m PRIVATE vpanel-runner PkgConfig::UNICORN)
vpanel_sanitize(vpanel-cortex-m)
vpanel_ship_target(vpanel-cortex-m)
