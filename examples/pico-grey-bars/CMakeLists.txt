add_executable(pico-grey-bars main.c)
target_link_libraries(pico-grey-bars PRIVATE vpanel::pico)
