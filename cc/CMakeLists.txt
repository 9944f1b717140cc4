# The build tool behind `vpanel cc`. It is a part of the program, and not of the library.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(vpanel-cc OBJECT ${sources})
target_include_directories(vpanel-cc PUBLIC .. PRIVATE ../emu ../emu/include)
target_link_libraries(vpanel-cc PRIVATE vpanel-objects)
vpanel_sanitize(vpanel-cc)
target_link_libraries(vpanel PRIVATE vpanel-cc)
