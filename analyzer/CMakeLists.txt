relata_layer(base relata_dependencies)
set_source_files_properties(base/text.cpp PROPERTIES
  COMPILE_DEFINITIONS FMT_HEADER_ONLY SKIP_UNITY_BUILD_INCLUSION ON)
relata_layer(syntax relata_base)
relata_layer(expand relata_syntax)
relata_layer(relations relata_expand)
relata_layer(analysis relata_relations)
relata_layer(solver relata_analysis)
relata_layer(rules relata_solver)
relata_layer(workspace relata_rules)

include(${PROJECT_SOURCE_DIR}/grammar/Grammar.cmake)
include(prelude/Prelude.cmake)
