pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
# Debian's own, because the drivers under test are its packages.
find_program(VPANEL_PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH)
find_program(VPANEL_PYTHON python3 REQUIRED)

file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(test-support STATIC ${support} $<TARGET_OBJECTS:vpanel-objects>)
target_include_directories(test-support PUBLIC .)
target_link_libraries(test-support PUBLIC vpanel-objects PkgConfig::CMOCKA z)
vpanel_sanitize(test-support)

file(GLOB unit_tests CONFIGURE_DEPENDS unit/test_*.c)
foreach(source ${unit_tests})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE test-support)
    vpanel_sanitize(${name})
    add_test(NAME unit/${name} COMMAND ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()

file(GLOB end_to_end_tests CONFIGURE_DEPENDS e2e/test_*.py)
foreach(source ${end_to_end_tests})
    get_filename_component(name ${source} NAME_WE)
    add_test(NAME e2e/${name} COMMAND ${VPANEL_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${source})
    set_tests_properties(e2e/${name} PROPERTIES TIMEOUT 600 SKIP_RETURN_CODE 77 ENVIRONMENT
        "VPANEL_BUILD=${PROJECT_BINARY_DIR};VPANEL_SANITIZE=$<BOOL:${VPANEL_SANITIZE}>")
endforeach()

# The tests build these with `vpanel cc`. The targets only tell clang-tidy how they are compiled.
foreach(program cmsis:stm32 kernel:stm32 cores:pico idf:esp-idf)
    string(REPLACE ":" ";" program ${program})
    list(POP_FRONT program name)
    add_library(rtos-${name} OBJECT EXCLUDE_FROM_ALL e2e/rtos/${name}.c)
    target_link_libraries(rtos-${name} PRIVATE vpanel::${program})
endforeach()
# The same for the fuzzers, which scripts/fuzz builds.
file(GLOB fuzzers CONFIGURE_DEPENDS fuzz/*.c)
add_library(fuzz-sources OBJECT EXCLUDE_FROM_ALL ${fuzzers})
target_link_libraries(fuzz-sources PRIVATE vpanel-objects)
target_include_directories(fuzz-sources PRIVATE ${PROJECT_SOURCE_DIR}/host)
