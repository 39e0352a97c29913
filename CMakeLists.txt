cmake_minimum_required(VERSION 3.22)
project(relata VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Language server, static analyzer and solver for miniKanren")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
option(RELATA_BUILD_TESTS "Build the tests" ON)
option(RELATA_WERROR "Treat warnings in the source as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(cmake/Dependencies.cmake)
include(cmake/Layers.cmake)

add_subdirectory(analyzer)
add_subdirectory(server)
if(RELATA_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
