# No search or analysis runs in this folder, so it is not worth the time that more takes to compile.
add_compile_options($<$<CONFIG:Release>:-O2> $<$<CONFIG:Sanitize>:-O0>)

relata_layer(host relata_workspace)
target_compile_definitions(relata_host PUBLIC RELATA_VERSION="${PROJECT_VERSION}")
relata_layer(external relata_host)
relata_layer(rpc relata_external)
relata_layer(lsp relata_rpc)
relata_layer(dap relata_rpc)
relata_layer(cli relata_lsp relata_dap)

# Each of these holds a large header-only library that runs once.
set_source_files_properties(cli/arguments.cpp host/configuration.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS $<$<CONFIG:Release>:-Os>)

add_executable(relata main.cpp)
target_link_libraries(relata PRIVATE relata_cli)
relata_link_for_quick_start(relata)
