# For scripts/test-systems. No GoogleTest is packaged for this target, so it is built from its source.
set(googletest /usr/src/googletest/googletest)
if(EXISTS ${googletest})
  add_executable(windows_test EXCLUDE_FROM_ALL
    ${CMAKE_CURRENT_LIST_DIR}/windows_test.cpp ${googletest}/src/gtest-all.cc)
  target_include_directories(windows_test SYSTEM PRIVATE ${googletest} ${googletest}/include)
  target_link_libraries(windows_test PRIVATE relata_platform)
  target_compile_options(windows_test PRIVATE -O0 -fno-sanitize=undefined)
endif()
