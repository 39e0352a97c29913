# The toolchain file of scripts/package: Zig's Clang, which carries every target's system headers
# and links libc++ statically. RELATA_TOOLS is the folder that scripts/portable.sh fills.
list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES RELATA_TARGET RELATA_TOOLS)

macro(relata_target system processor triple wheel_platform)
  set(CMAKE_SYSTEM_NAME ${system})
  set(CMAKE_SYSTEM_PROCESSOR ${processor})
  set(CMAKE_C_COMPILER_TARGET ${triple})
  set(CMAKE_CXX_COMPILER_TARGET ${triple})
  set(RELATA_WHEEL_PLATFORM ${wheel_platform})
endmacro()

if(RELATA_TARGET STREQUAL linux-x64)
  relata_target(Linux x86_64 x86_64-linux-gnu.2.17 manylinux_2_17_x86_64)
  set(CPACK_DEBIAN_PACKAGE_ARCHITECTURE amd64)
elseif(RELATA_TARGET STREQUAL linux-arm64)
  relata_target(Linux aarch64 aarch64-linux-gnu.2.17 manylinux_2_17_aarch64)
  set(CPACK_DEBIAN_PACKAGE_ARCHITECTURE arm64)
elseif(RELATA_TARGET STREQUAL darwin-x64)
  relata_target(Darwin x86_64 x86_64-macos.11.0 macosx_11_0_x86_64)
elseif(RELATA_TARGET STREQUAL darwin-arm64)
  relata_target(Darwin arm64 aarch64-macos.11.0 macosx_11_0_arm64)
elseif(RELATA_TARGET STREQUAL win32-x64)
  relata_target(Windows AMD64 x86_64-windows-gnu win_amd64)
else()
  message(FATAL_ERROR "There is no target named '${RELATA_TARGET}'")
endif()
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6 (>= 2.17)")

set(CMAKE_C_COMPILER ${RELATA_TOOLS}/cc)
set(CMAKE_CXX_COMPILER ${RELATA_TOOLS}/c++)
set(CMAKE_AR ${RELATA_TOOLS}/ar)
set(CMAKE_RANLIB ${RELATA_TOOLS}/ranlib)
# CMake insists on these two, and the build calls neither.
set(CMAKE_RC_COMPILER ${RELATA_TOOLS}/rc)
set(CMAKE_INSTALL_NAME_TOOL false)

# Unlike Clang, Zig keeps debugging data and frame pointers unless it is told not to.
# Apple's ABI for arm64 requires the frame pointer, and exceptions may not unwind without it.
if(RELATA_TARGET STREQUAL darwin-arm64)
  set(CMAKE_C_FLAGS_INIT "-g0 -fno-omit-frame-pointer")
else()
  set(CMAKE_C_FLAGS_INIT "-g0 -fomit-frame-pointer")
endif()
set(CMAKE_CXX_FLAGS_INIT ${CMAKE_C_FLAGS_INIT})
set(CMAKE_EXE_LINKER_FLAGS_INIT -s)
# To link a probe, Zig would build a second, unoptimised libc++.
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)

# The header-only libraries, apart from the system headers of the building machine.
set(CMAKE_INCLUDE_PATH ${RELATA_TOOLS}/include)
set(RELATA_TREE_SITTER_SOURCE ${RELATA_TOOLS}/tree-sitter)
