if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
    return()
endif()

add_executable(vpanel-devices main.c caller.c dispatch.c files.c panel.c i2c.c i2c_adapter.c
               smbus.c spi.c lines.c gpio_chip.c gpio_v1.c gpio_v2.c gpio_sysfs.c
               gpio_registers.c sites.c)
target_link_libraries(vpanel-devices PRIVATE vpanel-client vpanel-host-base)
vpanel_sanitize(vpanel-devices)
vpanel_ship_target(vpanel-devices)
