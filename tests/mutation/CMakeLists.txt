add_executable(relata_mutation main.cpp behaviour.cpp declaring.cpp mutants.cpp measurement.cpp)
target_include_directories(relata_mutation PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(relata_mutation PRIVATE relata_host)
target_compile_options(relata_mutation PRIVATE -O0)

relata_add_tests(mutation relata_host fixes_test.cpp mutants.cpp)

add_test(NAME mutation COMMAND relata_mutation --per-kind 4 --at-least 70 tests/mutation/programs
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
add_test(NAME mutation.terms
         COMMAND relata_mutation --terms --per-kind 2 --at-least 50 tests/mutation/programs
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
