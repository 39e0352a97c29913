find_package(GTest REQUIRED)

# One test program a layer, from the folder of the same name. Tests run from the project's root.
function(relata_test_program folder library)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${folder}_test ${sources} $<TARGET_OBJECTS:relata_test_main>)
  target_include_directories(${folder}_test PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(${folder}_test PRIVATE ${library} GTest::gmock)
  add_test(NAME ${folder} COMMAND ${folder}_test --gtest_brief=1
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${folder} PROPERTIES ENVIRONMENT RELATA=$<TARGET_FILE:relata>)
endfunction()

add_library(relata_test_main OBJECT support/main.cpp)
target_link_libraries(relata_test_main PRIVATE relata_base GTest::gmock)

foreach(layer base syntax expand host rpc lsp cli workspace rules solver)
  relata_test_program(${layer} relata_${layer})
endforeach()
relata_test_program(relations relata_relations)
relata_test_program(analysis relata_solver)

# A folder that needs more than that brings its own list.
file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list IN LISTS lists)
  cmake_path(GET list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
