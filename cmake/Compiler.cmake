set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Each layer is compiled as one file. That is several times quicker from cold, and lets the compiler
# inline across the layer. A debug build has small units, so that an edit compiles little else.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
if(CMAKE_BUILD_TYPE STREQUAL Debug)
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 6)
endif()

# With relative paths in its keys, one cache serves every checkout.
find_program(RELATA_CCACHE ccache)
if(RELATA_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER AND NOT CMAKE_CROSSCOMPILING)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env
      CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1 ${RELATA_CCACHE})
endif()

# Linking takes most of a small rebuild otherwise.
include(CheckLinkerFlag)
if(CMAKE_BUILD_TYPE STREQUAL Debug)
  check_linker_flag(CXX -fuse-ld=mold RELATA_HAS_MOLD)
  add_link_options($<$<BOOL:${RELATA_HAS_MOLD}>:-fuse-ld=mold>)
endif()

# Before version 20, libc++ has std::stop_token and std::jthread only on request.
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(_LIBCPP_VERSION version RELATA_USES_LIBCXX)
if(RELATA_USES_LIBCXX)
  add_compile_definitions(_LIBCPP_ENABLE_EXPERIMENTAL)
endif()

# GCC 12 sees an impossible overlap in `"text" + std::string(...)`.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wno-restrict>)
endif()

if(RELATA_SANITIZE)
  add_compile_options(-fsanitize=${RELATA_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -O1 -g1)
  add_link_options(-fsanitize=${RELATA_SANITIZE})
  add_compile_definitions(RELATA_SANITIZED _GLIBCXX_ASSERTIONS)
endif()

# Loading the shared C++ runtime takes longer than answering a small query. A portable build
# holds its own already.
function(relata_link_for_quick_start target)
  if(RELATA_TARGET)
    return()
  endif()
  set(options -static-libstdc++ -static-libgcc LINKER:--gc-sections,--as-needed)
  check_linker_flag(CXX "${options}" RELATA_CAN_LINK_RUNTIME)
  if(RELATA_CAN_LINK_RUNTIME AND CMAKE_BUILD_TYPE MATCHES "Rel" AND NOT RELATA_SANITIZE)
    target_link_options(${target} PRIVATE ${options})
  endif()
endfunction()
