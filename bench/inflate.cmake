# Only scripts/bench installs libdeflate.
find_library(VPANEL_DEFLATE deflate)
if(VPANEL_DEFLATE)
    target_link_libraries(bench-inflate PRIVATE ${VPANEL_DEFLATE})
else()
    set_target_properties(bench-inflate PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
