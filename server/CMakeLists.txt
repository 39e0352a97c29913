relata_layer(host relata_workspace)
target_compile_definitions(relata_host PUBLIC RELATA_VERSION="${PROJECT_VERSION}")
relata_layer(rpc relata_host nlohmann_json::nlohmann_json)
relata_layer(lsp relata_rpc)
relata_layer(cli relata_lsp)

add_executable(relata main.cpp)
target_link_libraries(relata PRIVATE relata_cli)
