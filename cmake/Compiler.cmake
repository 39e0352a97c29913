set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Each layer is compiled as one file. That is several times quicker from cold, and lets the compiler
# inline across the layer.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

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
  include(CheckLinkerFlag)
  set(options -static-libstdc++ -static-libgcc LINKER:--gc-sections,--as-needed)
  check_linker_flag(CXX "${options}" RELATA_CAN_LINK_RUNTIME)
  if(RELATA_CAN_LINK_RUNTIME AND CMAKE_BUILD_TYPE MATCHES "Rel" AND NOT RELATA_SANITIZE)
    target_link_options(${target} PRIVATE ${options})
  endif()
endfunction()
