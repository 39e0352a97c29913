add_library(relata_fuzz_targets OBJECT targets.cpp)
target_include_directories(relata_fuzz_targets PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(relata_fuzz_targets PUBLIC relata_lsp)
target_compile_options(relata_fuzz_targets PRIVATE -O0)

relata_add_tests(fuzz relata_fuzz_targets replay_test.cpp)

if(RELATA_FUZZ)
  add_executable(relata_fuzzer fuzzer.cpp)
  target_link_libraries(relata_fuzzer PRIVATE relata_fuzz_targets)
  target_link_options(relata_fuzzer PRIVATE -fsanitize=fuzzer)
endif()
