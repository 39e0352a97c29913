# relata_layer(FOLDER DEPENDENCY...) builds every .cpp below FOLDER as the library relata_FOLDER.
function(relata_layer folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(WIN32)
    list(FILTER sources EXCLUDE REGEX /platform/posix/)
  else()
    list(FILTER sources EXCLUDE REGEX /platform/windows/)
  endif()
  add_library(relata_${folder} STATIC ${sources})
  if(CMAKE_BUILD_TYPE STREQUAL Debug)
    # With one unit for each folder inside the layer, an edit compiles little else.
    set_target_properties(relata_${folder} PROPERTIES UNITY_BUILD_MODE GROUP)
    foreach(source IN LISTS sources)
      cmake_path(GET source PARENT_PATH parent)
      cmake_path(GET parent FILENAME group)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
  endif()
  target_include_directories(relata_${folder} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(relata_${folder} PUBLIC ${ARGN})
  target_compile_options(relata_${folder} PRIVATE
    -Wall -Wextra -Wshadow $<$<BOOL:${RELATA_WERROR}>:-Werror>
    $<$<BOOL:${RELATA_FUZZ}>:-fsanitize=fuzzer-no-link>)
endfunction()
