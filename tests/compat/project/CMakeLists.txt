cmake_minimum_required(VERSION 3.18)
project(released C CXX)
enable_testing()
find_package(vpanel 0.1 REQUIRED)

foreach(name library client stm32 pico arduino vpanel)
    if(NOT TARGET vpanel::${name})
        message(FATAL_ERROR "the target vpanel::${name} is gone")
    endif()
endforeach()

add_executable(library library.c)
target_link_libraries(library PRIVATE vpanel::library)
add_test(NAME library COMMAND library WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/..)

add_executable(client client.c)
target_link_libraries(client PRIVATE vpanel::client)
vpanel_add_test(NAME client PANEL ssd1306-128x64 RUN client EXPECT ../ssd1306.png
                OPTIONS --disable uninitialised-ram)

vpanel_add_sketch(sketch sketch.ino)
vpanel_board(sketch arduino uno)
vpanel_add_test(NAME sketch PANEL ssd1306-128x64 RUN sketch EXPECT ../ssd1306.png UNTIL 1s MAP res=8
                OPTIONS --disable uninitialised-ram)

vpanel_add_test(NAME scenario PANEL ssd7317-96x128 REPLAY ../ssd7317.bus SCRIPT ../touch.scenario
                OPTIONS --disable uninitialised-ram)
