find_program(RELATA_NEOVIM nvim DOC "The Neovim that the plugin's test drives")
find_program(RELATA_EMACS emacs DOC "The Emacs, with Eglot, that tries the documented set-up")

# add_editor_test(NAME PROGRAM ARGUMENT...) runs an editor in a home of its own. The test fails
# if the editor was not found.
function(add_editor_test name program)
  add_test(NAME ${name} COMMAND ${program} ${ARGN} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set(home ${CMAKE_CURRENT_BINARY_DIR}/home)
  set(environment RELATA=$<TARGET_FILE:relata>
    XDG_CONFIG_HOME=${home} XDG_DATA_HOME=${home} XDG_CACHE_HOME=${home} XDG_STATE_HOME=${home})
  set_tests_properties(${name} PROPERTIES TIMEOUT 300 ENVIRONMENT "${environment}")
endfunction()

add_editor_test(neovim ${RELATA_NEOVIM}
  --headless -n -i NONE -u ${CMAKE_CURRENT_SOURCE_DIR}/neovim_test.lua)
add_editor_test(emacs ${RELATA_EMACS} --batch -l ${CMAKE_CURRENT_SOURCE_DIR}/emacs_test.el)
