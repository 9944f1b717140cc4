# cmake -B build && cmake --build build && ctest --test-dir build
cmake_minimum_required(VERSION 3.18)
project(embed C)

set(VPANEL_URL "" CACHE STRING "A git URL of vpanel; without one, an installed vpanel is used")
if(VPANEL_URL)
    include(FetchContent)
    FetchContent_Declare(vpanel GIT_REPOSITORY ${VPANEL_URL} GIT_TAG main)
    FetchContent_MakeAvailable(vpanel)
else()
    find_package(vpanel REQUIRED)
endif()

add_executable(test_pixel test_pixel.c)
target_link_libraries(test_pixel PRIVATE vpanel::library)
enable_testing()
add_test(NAME pixel COMMAND test_pixel)
