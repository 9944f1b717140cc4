cmake_minimum_required(VERSION 3.18)
project(battery-gauge C)
enable_testing()
find_package(vpanel REQUIRED)

add_executable(gauge gauge.c)

vpanel_add_test(NAME gauge-at-70 PANEL ssd1306-128x32 RUN gauge 70 EXPECT gauge-at-70.png)
