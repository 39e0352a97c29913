find_package(GTest REQUIRED)
include(GoogleTest)

# One test program from each folder. Tests run from the project's root, and find the binary in
# $RELATA. Their own code is not optimised, since it takes far longer to compile than to run.
function(relata_test_program folder library)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${folder}_test ${sources} $<TARGET_OBJECTS:relata_test_main>)
  target_include_directories(${folder}_test PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(${folder}_test PRIVATE ${library} GTest::gmock)
  target_compile_options(${folder}_test PRIVATE $<$<CONFIG:Release,Sanitize>:-O0>)
  gtest_discover_tests(${folder}_test
    TEST_PREFIX ${folder}. NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    PROPERTIES ENVIRONMENT RELATA=${PROJECT_BINARY_DIR}/relata TIMEOUT 300)
endfunction()

add_library(relata_test_main OBJECT support/main.cpp)
target_link_libraries(relata_test_main PRIVATE relata_base GTest::gmock)

foreach(layer base syntax expand relations solver rules workspace host rpc lsp cli)
  relata_test_program(${layer} relata_${layer})
endforeach()
# The analysis is tested for soundness against the solver.
relata_test_program(analysis relata_solver)
relata_test_program(layout relata_base)

# A folder that needs more than that brings its own list.
file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list IN LISTS lists)
  cmake_path(GET list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
