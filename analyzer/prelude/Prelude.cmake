# Builds the prelude and the name lists into the expander, as `embeddedFiles()` of expand/builtins/prelude.h.
file(GLOB prelude_files CONFIGURE_DEPENDS
  ${CMAKE_CURRENT_LIST_DIR}/*.scm ${CMAKE_CURRENT_LIST_DIR}/names/*.txt)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${prelude_files})

set(prelude_rows "")
foreach(file IN LISTS prelude_files)
  cmake_path(GET file FILENAME name)
  file(READ ${file} text)
  string(APPEND prelude_rows "    {\"${name}\", R\"embedded(${text})embedded\"sv},\n")
endforeach()

set(prelude_source ${CMAKE_CURRENT_BINARY_DIR}/embedded_prelude.cpp)
file(WRITE ${prelude_source}.new "#include \"expand/builtins/prelude.h\"

std::span<const relata::expand::EmbeddedFile> relata::expand::embeddedFiles() {
  using std::string_view_literals::operator\"\"sv;
  static constexpr EmbeddedFile files[] = {
${prelude_rows}  };
  return files;
}
")
file(COPY_FILE ${prelude_source}.new ${prelude_source} ONLY_IF_DIFFERENT)
target_sources(relata_expand PRIVATE ${prelude_source})
