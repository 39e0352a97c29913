# The generated parser is committed, so building needs neither Rust nor Node.
add_library(relata_grammar STATIC
  ${CMAKE_CURRENT_LIST_DIR}/src/parser.c ${CMAKE_CURRENT_LIST_DIR}/src/scanner.c)
target_include_directories(relata_grammar PRIVATE ${CMAKE_CURRENT_LIST_DIR}/src)
target_link_libraries(relata_syntax PRIVATE relata_grammar)
