find_package(GTest REQUIRED)
include(GoogleTest)

# relata_add_tests(NAME LIBRARY SOURCE...) builds NAME_test. Tests run from the project's root, and
# find the binary in $RELATA. They are not optimised, since they take longer to compile than to run.
function(relata_add_tests name library)
  add_executable(${name}_test ${ARGN} $<TARGET_OBJECTS:relata_test_main>)
  target_include_directories(${name}_test PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${name}_test PRIVATE ${library} GTest::gmock)
  target_compile_options(${name}_test PRIVATE $<$<CONFIG:Release,Sanitize,Debug>:-O0>)
  gtest_discover_tests(${name}_test
    TEST_PREFIX ${name}. NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    PROPERTIES ENVIRONMENT RELATA=${PROJECT_BINARY_DIR}/relata TIMEOUT 300)
endfunction()

# The same, from every .cpp below a folder.
function(relata_test_program folder library)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  relata_add_tests(${folder} ${library} ${sources})
endfunction()

add_library(relata_test_main OBJECT support/main.cpp)
target_link_libraries(relata_test_main PRIVATE relata_base GTest::gmock)

foreach(layer platform base syntax expand meaning relations evaluate rules explain workspace
        host rpc lsp cli)
  relata_test_program(${layer} relata_${layer})
endforeach()
# These are tested by running whole programs.
foreach(layer analysis scheme solver trace)
  relata_test_program(${layer} relata_evaluate)
endforeach()
relata_test_program(layout relata_base)

# A folder that needs more than that brings its own list.
file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list IN LISTS lists)
  cmake_path(GET list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
