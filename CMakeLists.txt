cmake_minimum_required(VERSION 3.22)
project(relata VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Language server, static analyzer and solver for miniKanren")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
option(RELATA_BUILD_TESTS "Build the tests" ON)
option(RELATA_WERROR "Treat warnings in the source as errors" OFF)
option(RELATA_FUZZ "Build the libFuzzer program; needs Clang" OFF)
set(RELATA_SANITIZE "" CACHE STRING "What -fsanitize gets, such as address,undefined or thread")

include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Layers.cmake)

add_subdirectory(analyzer)
add_subdirectory(server)
if(RELATA_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
include(cmake/Package.cmake)
