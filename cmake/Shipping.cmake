# The program finds its modules and the stand-ins in lib/vpanel: beside it in the build tree, and
# beside bin/ once installed.
set(VPANEL_HOME ${PROJECT_BINARY_DIR}/lib/vpanel)
set(VPANEL_INSTALLED_HOME lib/vpanel)

function(vpanel_ship_target target)
    set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${VPANEL_HOME}
        LIBRARY_OUTPUT_DIRECTORY ${VPANEL_HOME} ARCHIVE_OUTPUT_DIRECTORY ${VPANEL_HOME})
    get_target_property(type ${target} TYPE)
    if(type STREQUAL EXECUTABLE)
        vpanel_program(${target})
    endif()
    if(WIN32 AND type STREQUAL MODULE_LIBRARY) # it must name the program whose functions it calls
        target_link_libraries(${target} PRIVATE vpanel)
    else()
        add_dependencies(vpanel ${target})
    endif()
    if(VPANEL_INSTALL)
        install(TARGETS ${target} DESTINATION ${VPANEL_INSTALLED_HOME})
    endif()
endfunction()

# The files of a source folder appear as lib/vpanel/NAME.
function(vpanel_ship_folder folder name)
    get_filename_component(folder ${folder} ABSOLUTE)
    file(MAKE_DIRECTORY ${VPANEL_HOME})
    file(CREATE_LINK ${folder} ${VPANEL_HOME}/${name} SYMBOLIC)
    if(VPANEL_INSTALL)
        install(DIRECTORY ${folder}/ DESTINATION ${VPANEL_INSTALLED_HOME}/${name}
                PATTERN CMakeLists.txt EXCLUDE PATTERN __pycache__ EXCLUDE
                PATTERN .clang-* EXCLUDE)
    endif()
endfunction()
