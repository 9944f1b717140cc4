if(TARGET vpanel-cortex-m)
    target_compile_definitions(bench-firmware PRIVATE WITH_UNICORN)
    target_link_libraries(bench-firmware PRIVATE unicorn)
endif()
