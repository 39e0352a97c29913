#include <set>
#include <string_view>

#include "expand/builtins/builtin_names.h"
#include "lsp/features/features.h"
#include "syntax/style.h"

namespace relata::lsp {
namespace {

/// The forms whose bodies the formatter indents by two columns.
std::set<std::string_view> formsWithBodies(const Program& program) {
  std::set<std::string_view> names;
  for (const BuiltinName& builtin : builtinNames(program.dialect, program.host)) {
    if (operandsBeforeBody(builtin.name)) names.insert(builtin.name);
  }
  for (const VisibleName& name : program.topLevelNames) {
    const bool isOwnMacro = name.binding->kind == core::BindingKind::Macro &&
                            name.binding->span.file == program.entry->file.get();
    if (isOwnMacro || operandsBeforeBody(name.name.text())) names.insert(name.name.text());
  }
  return names;
}

}  // namespace

Json fileStatus(const Request& request) {
  const Program& program = request.program();
  const evaluate::Engine engine = evaluate::engineFor(program, request.runOptions());
  Json status = {{"usesMiniKanren", program.usesMiniKanren},
                 {"dialect", nameOf(program.dialect)},
                 {"engine", evaluate::nameOf(engine)},
                 {"bodyForms", formsWithBodies(program)}};
  if (engine == evaluate::Engine::Native && !program.inexactDialect.empty()) {
    status["inexact"] = program.inexactDialect;
  }
  return status;
}

}  // namespace relata::lsp
