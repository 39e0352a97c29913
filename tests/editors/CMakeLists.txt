find_program(RELATA_NEOVIM nvim DOC "The Neovim that the plugin's test drives")
if(NOT RELATA_NEOVIM)
  message(STATUS "Neovim was not found, so its plugin is not tested")
  return()
endif()

add_test(NAME neovim
  COMMAND ${RELATA_NEOVIM} --headless -n -i NONE -u ${CMAKE_CURRENT_SOURCE_DIR}/neovim_test.lua
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set(home ${CMAKE_CURRENT_BINARY_DIR}/home)
set(environment RELATA=$<TARGET_FILE:relata>
  XDG_CONFIG_HOME=${home} XDG_DATA_HOME=${home} XDG_CACHE_HOME=${home} XDG_STATE_HOME=${home})
set_tests_properties(neovim PROPERTIES TIMEOUT 300 ENVIRONMENT "${environment}")
