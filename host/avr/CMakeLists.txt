# libsimavr is under the GPL, so only this program links it, and it talks to vpanel by the socket.
if(VPANEL_AVR)
    pkg_check_modules(SIMAVR IMPORTED_TARGET simavr libelf)
endif()
if(NOT VPANEL_AVR OR NOT SIMAVR_FOUND)
    message(NOTICE "vpanel: building without AVR images, which need libsimavr-dev and libelf-dev")
    return()
endif()

add_executable(vpanel-avr main.c arduino.c callers.c firmware.c mcu.c pins.c spi.c twi.c uart.c
    usb.c)
target_link_libraries(vpanel-avr PRIVATE vpanel-runner PkgConfig::SIMAVR)
vpanel_sanitize(vpanel-avr)
vpanel_ship_target(vpanel-avr)
