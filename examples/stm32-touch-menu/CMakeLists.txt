add_executable(stm32-touch-menu main.c menu.c oled.c touch.c)
target_link_libraries(stm32-touch-menu PRIVATE vpanel::stm32)
