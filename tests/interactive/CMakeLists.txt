# scripts/test makes this environment. Without it, or without one of its packages, the tests fail.
set(RELATA_INTERACTIVE_PYTHON ${PROJECT_SOURCE_DIR}/.cache/test-python/bin/python
    CACHE FILEPATH "A Python with the packages of tests/interactive/requirements.txt")

foreach(name dap repl)
  add_test(NAME ${name}
           COMMAND ${RELATA_INTERACTIVE_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py)
  set_tests_properties(${name} PROPERTIES TIMEOUT 300 ENVIRONMENT RELATA=$<TARGET_FILE:relata>)
endforeach()
