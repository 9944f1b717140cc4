pkg_check_modules(VPANEL_LIBRARIES REQUIRED IMPORTED_TARGET GLOBAL libcjson libpng minizip libisal)
find_package(GIF 5 REQUIRED)
find_package(Threads REQUIRED)

include(${PROJECT_SOURCE_DIR}/cmake/Embedding.cmake)
file(GLOB panels CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/panels/*.json)
vpanel_embed(${CMAKE_CURRENT_BINARY_DIR}/panel_files.c vp_panel_files ${panels})
vpanel_embed(${CMAKE_CURRENT_BINARY_DIR}/manual_files.c vp_manual_files
             ${PROJECT_SOURCE_DIR}/docs/findings.md)

# The program and the tests link these objects; other programs link the shared library.
vpanel_sources(sources *.c)
add_library(vpanel-objects OBJECT ${sources} ${CMAKE_CURRENT_BINARY_DIR}/panel_files.c
            ${CMAKE_CURRENT_BINARY_DIR}/manual_files.c)
target_include_directories(vpanel-objects PUBLIC include . PRIVATE ${GIF_INCLUDE_DIRS})
target_compile_definitions(vpanel-objects PRIVATE VP_VERSION="${PROJECT_VERSION}")
target_link_libraries(vpanel-objects PUBLIC PkgConfig::VPANEL_LIBRARIES ${GIF_LIBRARIES}
                      Threads::Threads m ${CMAKE_DL_LIBS})
vpanel_sanitize(vpanel-objects)
if(WIN32) # TRE has the regular expressions. There is no library for other programs.
    find_library(VPANEL_TRE tre REQUIRED)
    target_link_libraries(vpanel-objects PUBLIC ${VPANEL_TRE} winpthread)
    return()
endif()

add_library(vpanel-library SHARED)
add_library(vpanel::library ALIAS vpanel-library)
target_link_libraries(vpanel-library PRIVATE vpanel-objects)
target_include_directories(vpanel-library INTERFACE
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(vpanel-library PROPERTIES OUTPUT_NAME vpanel EXPORT_NAME library
    VERSION ${PROJECT_VERSION} SOVERSION 0 LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
vpanel_sanitize(vpanel-library)
