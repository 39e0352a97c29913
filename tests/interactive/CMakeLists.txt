# Debian's Python packages are for its own interpreter.
find_program(RELATA_PYTHON python3 HINTS /usr/bin DOC "The Python that drives the adapter and the REPL")
if(RELATA_PYTHON)
  execute_process(COMMAND ${RELATA_PYTHON} -c "import jsonschema, pexpect, pip"
                  RESULT_VARIABLE lacks_packages OUTPUT_QUIET ERROR_QUIET)
endif()
if(NOT RELATA_PYTHON OR lacks_packages)
  message(STATUS "Python with jsonschema, pexpect and pip was not found, so dap and repl are not tested")
  return()
endif()

foreach(name dap repl)
  add_test(NAME ${name} COMMAND ${RELATA_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py)
  set_tests_properties(${name} PROPERTIES TIMEOUT 300 ENVIRONMENT RELATA=$<TARGET_FILE:relata>)
endforeach()
