# The program holds the library itself, since loading it would cost a tenth of a replay. The
# window module finds the public functions in the program.
vpanel_sources(sources *.c)
add_executable(vpanel ${sources})
add_executable(vpanel::vpanel ALIAS vpanel)
# Each shared library costs a twentieth more. Without --exclude-libs, SDL would find these here too.
if(WIN32)
    target_link_options(vpanel PRIVATE LINKER:--export-all-symbols)
elseif(VPANEL_STATIC_CODECS)
    foreach(name png16 minizip gif z)
        find_library(VPANEL_STATIC_${name} lib${name}.a)
        if(VPANEL_STATIC_${name})
            target_link_libraries(vpanel PRIVATE ${VPANEL_STATIC_${name}})
        endif()
    endforeach()
    target_link_options(vpanel PRIVATE LINKER:--as-needed LINKER:--exclude-libs,ALL)
endif()
target_link_libraries(vpanel PRIVATE vpanel-objects ${CMAKE_DL_LIBS})
set_target_properties(vpanel PROPERTIES ENABLE_EXPORTS ON
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
vpanel_program(vpanel)
vpanel_sanitize(vpanel)
