add_executable(relata_localisation main.cpp ../mutation/mutants.cpp)
target_include_directories(relata_localisation PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(relata_localisation PRIVATE relata_host)
target_compile_options(relata_localisation PRIVATE -O0)

add_test(NAME localisation
         COMMAND relata_localisation --per-kind 1 --steps 10000 --at-least 60
                 tests/mutation/programs
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
