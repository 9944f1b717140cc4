# The installed tree and the Debian package. No file in either holds the prefix, so the tree can be
# moved. Shipping.cmake adds lib/vpanel.
include(CMakePackageConfigHelpers)
set(templates ${CMAKE_CURRENT_LIST_DIR}/package)
set(made ${PROJECT_BINARY_DIR}/package)
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/vpanel)
set(doc_folder ${CMAKE_INSTALL_DATAROOTDIR}/doc/vpanel)

# The program looks for lib/vpanel beside its own folder, so this path is fixed.
install(TARGETS vpanel EXPORT vpanel RUNTIME DESTINATION bin)
install(TARGETS vpanel-library EXPORT vpanel)
install(DIRECTORY emu/include/ TYPE INCLUDE FILES_MATCHING PATTERN *.h)

if(VPANEL_TESTS)
    add_executable(example-embed examples/embed/test_pixel.c)
    target_link_libraries(example-embed PRIVATE vpanel::library)
    vpanel_sanitize(example-embed)
    add_test(NAME example/embed COMMAND example-embed)
endif()

configure_package_config_file(${templates}/vpanelConfig.cmake.in ${made}/vpanelConfig.cmake
    INSTALL_DESTINATION ${config_folder} PATH_VARS VPANEL_INSTALLED_HOME)
write_basic_package_version_file(${made}/vpanelConfigVersion.cmake COMPATIBILITY SameMinorVersion)
file(GLOB modules CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/Vpanel*.cmake)
install(EXPORT vpanel NAMESPACE vpanel:: FILE vpanel-targets.cmake DESTINATION ${config_folder})
install(FILES ${made}/vpanelConfig.cmake ${made}/vpanelConfigVersion.cmake ${modules}
        DESTINATION ${config_folder})

file(RELATIVE_PATH headers_from_pc ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(${templates}/vpanel.pc.in ${made}/vpanel.pc @ONLY)
install(FILES ${made}/vpanel.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

find_program(VPANEL_GZIP gzip)
if(VPANEL_GZIP AND NOT CMAKE_CROSSCOMPILING)
    add_custom_command(OUTPUT ${made}/vpanel.1.gz DEPENDS vpanel ${templates}/manual.sh VERBATIM
        COMMAND sh ${templates}/manual.sh $<TARGET_FILE:vpanel> ${made}/vpanel.1
        COMMAND ${VPANEL_GZIP} -9nf ${made}/vpanel.1)
    add_custom_target(vpanel-manual ALL DEPENDS ${made}/vpanel.1.gz)
    install(FILES ${made}/vpanel.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
install(FILES ${templates}/completion.bash RENAME vpanel
        DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/bash-completion/completions)
install(DIRECTORY docs DESTINATION ${doc_folder})
install(FILES README.md DESTINATION ${doc_folder} OPTIONAL)

file(READ LICENSE licence)
if(TARGET vpanel-avr)
    file(READ ${templates}/avr-notice.txt notice)
    string(APPEND licence "\n${notice}")
endif()
if(TARGET vpanel-cortex-m)
    file(READ ${templates}/stm32-notice.txt notice)
    string(APPEND licence "\n${notice}")
endif()
if(VPANEL_STATIC_CODECS)
    file(READ ${templates}/codec-notice.txt notice)
    string(APPEND licence "\n${notice}")
    foreach(package libpng-dev zlib1g-dev libminizip-dev libgif-dev)
        file(GLOB notice /usr/share/doc/${package}/copyright)
        if(notice)
            install(FILES ${notice} DESTINATION ${doc_folder} RENAME copyright.${package})
        endif()
    endforeach()
endif()
file(WRITE ${made}/copyright "${licence}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS LICENSE ${templates}/avr-notice.txt
             ${templates}/stm32-notice.txt)
install(FILES ${made}/copyright DESTINATION ${doc_folder})

# A project that includes vpanel makes its own package.
if(NOT is_top_level)
    return()
endif()
set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The vpanel contributors" CACHE STRING "The package's Maintainer field")
set(CPACK_PACKAGE_DESCRIPTION "Shows what a small OLED or LCD display would show,
from a logic-analyzer capture or a running driver, and says why a picture is
wrong.")
set(CPACK_RESOURCE_FILE_LICENSE ${made}/copyright)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${templates}/triggers)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
# For `vpanel cc`, source lines, and the file dialog.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gcc, g++, libc6-dev, libdw1, zenity | kdialog")
if(TARGET vpanel-window)
    set(CPACK_DEBIAN_PACKAGE_DEPENDS fonts-dejavu-core)
endif()
include(CPack)
