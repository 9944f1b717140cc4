# The zip for Windows, which runs wherever it is unpacked. Shipping.cmake adds lib/vpanel.
install(TARGETS vpanel RUNTIME DESTINATION .)
install(FILES README.md DESTINATION .)
install(DIRECTORY docs DESTINATION .)

foreach(name DejaVuSans DejaVuSans-Bold DejaVuSansMono)
    configure_file(/usr/share/fonts/truetype/dejavu/${name}.ttf ${VPANEL_HOME}/fonts/${name}.ttf
                   COPYONLY)
endforeach()
install(DIRECTORY ${VPANEL_HOME}/fonts DESTINATION ${VPANEL_INSTALLED_HOME})

install(FILES LICENSE DESTINATION licences RENAME vpanel.txt)
install(FILES cmake/package/windows-notice.txt DESTINATION licences RENAME README.txt)
# scripts/windows-libraries keeps the notices of each library that it has built.
file(GLOB notices CONFIGURE_DEPENDS ${CMAKE_FIND_ROOT_PATH}/built/*)
foreach(notice ${notices})
    get_filename_component(name ${notice} NAME)
    install(FILES ${notice} DESTINATION licences RENAME ${name}.txt)
endforeach()
foreach(package fonts-dejavu-core mingw-w64-common gcc-mingw-w64-base)
    install(FILES /usr/share/doc/${package}/copyright DESTINATION licences RENAME ${package}.txt)
endforeach()
foreach(name Apache-2.0 GPL-2 GPL-3 LGPL-2.1 LGPL-3)
    install(FILES /usr/share/common-licenses/${name} DESTINATION licences RENAME ${name}.txt)
endforeach()

set(CPACK_GENERATOR ZIP)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_FILE_NAME vpanel-${PROJECT_VERSION}-windows)
include(CPack)
