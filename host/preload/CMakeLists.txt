if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
    return()
endif()

add_library(vpanel-preload MODULE caller.c descriptors.c folders.c nodes.c paths.c)
set_target_properties(vpanel-preload PROPERTIES PREFIX "" OUTPUT_NAME preload)
target_include_directories(vpanel-preload PRIVATE ..)
# Each of these would rename or inline the very functions that are defined here.
target_compile_options(vpanel-preload PRIVATE -U_FORTIFY_SOURCE -U_FILE_OFFSET_BITS -U_TIME_BITS
                       -fno-delete-null-pointer-checks -fno-lto -fno-sanitize=all)
target_link_options(vpanel-preload PRIVATE -fno-sanitize=all)
target_link_libraries(vpanel-preload PRIVATE ${CMAKE_DL_LIBS})
vpanel_ship_target(vpanel-preload)
