# Each folder here is one way for a program to reach the panel.
file(GLOB routes CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/*/CMakeLists.txt)
foreach(route IN LISTS routes)
    get_filename_component(folder ${route} DIRECTORY)
    add_subdirectory(${folder})
endforeach()
