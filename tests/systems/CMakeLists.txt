find_program(RELATA_PYTHON python3 DOC "The Python that runs the test of the whole program")
if(RELATA_PYTHON)
  # cli_test has the reference answers already.
  add_test(NAME system COMMAND ${RELATA_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/system_test.py
           $<TARGET_FILE:relata> --without-answers)
endif()
