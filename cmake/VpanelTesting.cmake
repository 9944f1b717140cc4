# vpanel_add_test(NAME name PANEL panel (REPLAY file | RUN program [args...] | FIRMWARE image)
#                 [EXPECT picture.png] [SCRIPT scenario] [UNTIL time] [MAP wiring]
#                 [OPTIONS more...])
#
# Adds a CTest test that fails if the picture differs or a finding is an error. A program or a
# firmware may be a target. Each test leaves NAME.json, NAME.xml and NAME-diff.png in vpanel-results/
# of the build tree. The target vpanel-accept rewrites the expected pictures that differ.
# AVR is another name for FIRMWARE.
function(vpanel_add_test)
    cmake_parse_arguments(PARSE_ARGV 0 test "" "NAME;PANEL;REPLAY;FIRMWARE;AVR;EXPECT;SCRIPT;UNTIL;MAP" "RUN;OPTIONS")
    set(sources "")
    foreach(kind REPLAY RUN FIRMWARE AVR)
        if(DEFINED test_${kind})
            list(APPEND sources ${kind})
        endif()
    endforeach()
    list(LENGTH sources source_count)
    if(NOT test_NAME OR NOT source_count EQUAL 1 OR test_UNPARSED_ARGUMENTS)
        message(FATAL_ERROR "vpanel_add_test takes NAME, one of REPLAY, RUN and FIRMWARE, and any of "
                            "PANEL, EXPECT, SCRIPT, UNTIL, MAP and OPTIONS; it got: ${ARGV}")
    endif()

    set(results "${CMAKE_BINARY_DIR}/vpanel-results")
    file(MAKE_DIRECTORY "${results}")
    string(REGEX REPLACE "[/\\]" "-" file_name "${test_NAME}")
    set(options --no-window --fail-on error --report "${results}/${file_name}.json"
        --junit "${results}/${file_name}.xml")
    if(DEFINED test_EXPECT OR DEFINED test_SCRIPT)
        list(APPEND options --diff "${results}/${file_name}-diff.png")
    endif()
    foreach(key PANEL EXPECT SCRIPT UNTIL MAP)
        if(DEFINED test_${key})
            string(TOLOWER ${key} option)
            list(APPEND options "--${option}=${test_${key}}")
        endif()
    endforeach()

    if(NOT TARGET vpanel-accept)
        add_custom_target(vpanel-accept VERBATIM WORKING_DIRECTORY "${CMAKE_BINARY_DIR}"
            COMMAND "${CMAKE_COMMAND}" -E env VPANEL_UPDATE=1
                    "${CMAKE_CTEST_COMMAND}" -C $<CONFIG> -L "^vpanel$" --output-on-failure)
        if(TARGET vpanel)
            add_dependencies(vpanel-accept vpanel)
        endif()
    endif()
    set(operands ${test_${sources}})
    list(POP_FRONT operands subject)
    if(TARGET "${subject}")
        add_dependencies(vpanel-accept ${subject})
        set(subject $<TARGET_FILE:${subject}>)
    endif()

    string(TOLOWER ${sources} command)
    add_test(NAME "${test_NAME}" WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
        COMMAND vpanel::vpanel ${command} ${options} ${test_OPTIONS} -- "${subject}" ${operands})
    set_tests_properties("${test_NAME}" PROPERTIES LABELS vpanel)
endfunction()
