# What the two programs that run firmware images share: host/avr and host/stm32.
pkg_check_modules(LIBELF IMPORTED_TARGET libelf)
if(LIBELF_FOUND)
    add_library(vpanel-runner STATIC EXCLUDE_FROM_ALL chains.c image.c link.c serial.c system.c
                serial_port_${VPANEL_SYSTEM}.c)
    target_include_directories(vpanel-runner PUBLIC ..)
    target_link_libraries(vpanel-runner PUBLIC vpanel-client vpanel-host-base PkgConfig::LIBELF)
    vpanel_sanitize(vpanel-runner)
endif()
