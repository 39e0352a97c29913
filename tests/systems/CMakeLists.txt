# cli_test has the reference answers already.
add_test(NAME system COMMAND python3 ${CMAKE_CURRENT_SOURCE_DIR}/system_test.py
         $<TARGET_FILE:relata> --without-answers --schemes chez,guile,racket)
set_tests_properties(system PROPERTIES TIMEOUT 600)
