add_library(vpanel-client STATIC vpanel_client.c)
add_library(vpanel::client ALIAS vpanel-client)
target_include_directories(vpanel-client PUBLIC .)
vpanel_ship_folder(. client)

if(VPANEL_TESTS)
    add_executable(example-stripes ${PROJECT_SOURCE_DIR}/examples/socket/stripes.c)
    target_link_libraries(example-stripes PRIVATE vpanel-client)
endif()
