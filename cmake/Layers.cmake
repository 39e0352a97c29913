# relata_layer(FOLDER DEPENDENCY...) builds every .cpp below FOLDER as the library relata_FOLDER.
function(relata_layer folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(WIN32)
    list(FILTER sources EXCLUDE REGEX /platform/posix/)
  else()
    list(FILTER sources EXCLUDE REGEX /platform/windows/)
  endif()
  add_library(relata_${folder} STATIC ${sources})
  target_include_directories(relata_${folder} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(relata_${folder} PUBLIC ${ARGN})
  target_compile_options(relata_${folder} PRIVATE
    -Wall -Wextra -Wshadow $<$<BOOL:${RELATA_WERROR}>:-Werror>
    $<$<BOOL:${RELATA_FUZZ}>:-fsanitize=fuzzer-no-link>)
endfunction()
