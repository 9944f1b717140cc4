# The program holds the library itself, since loading it would cost a tenth of a replay. The
# window module finds the public functions in the program.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(vpanel ${sources})
add_executable(vpanel::vpanel ALIAS vpanel)
target_link_libraries(vpanel PRIVATE vpanel-objects ${CMAKE_DL_LIBS})
set_target_properties(vpanel PROPERTIES ENABLE_EXPORTS ON
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
vpanel_sanitize(vpanel)
