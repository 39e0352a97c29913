#include <string>
#include <vector>

#include "base/text.h"
#include "expand/modules/loader.h"

namespace relata::expand {
namespace {

template <Loader::Search Where>
void declareLoad(Loader& loader, const Datum& form, const FormPosition& place) {
  requireParts(form, 1);
  // What follows the path of a `load` is an environment, but `include` takes several paths.
  const Items targets =
      form.items.subspan(1, headOf(form).starts_with("load") ? 1 : form.items.size() - 1);
  for (const Datum* written : targets) {
    const Datum& target = isTagged(*written, "file") ? *written->items[1] : *written;
    if (target.kind != DatumKind::String)
      unsupported(format("`{}` of a computed path", headOf(form)));
    std::vector<std::string> names = {std::string(target.text)};
    if (!hasSourceExtension(target.text)) {
      for (const char* extension : {".scm", ".ss"}) names.push_back(names[0] + extension);
    }
    const Located located = loader.find(names, Where, place);
    if (located.document) {
      loader.load(target, located, place);
    } else {
      loader.reportMissing(target, located, Severity::Warning);
    }
  }
}

/// Compile-time code only serves procedural macros, which are opaque.
void declareNothing(Loader& /*loader*/, const Datum& /*form*/, const FormPosition& /*place*/) {}

void declareEvalWhen(Loader& loader, const Datum& form, const FormPosition& place) {
  requireParts(form, 1);
  if (!mentionsAny(*form.items[1], "eval load")) return;
  for (const Datum* item : form.items.subspan(2)) loader.scan(*item, place);
}

constexpr Form loadFormTable[] = {
    declaration("(load \"path\")", "Evaluates a file at the top level.",
                declareLoad<Loader::Search::BesideRoot>),
    declaration("(load-relative \"path\")", "Evaluates a file that is beside this one.",
                declareLoad<Loader::Search::BesideFile>),
    declaration("(include \"path\")", "Puts a file's forms in this place.",
                declareLoad<Loader::Search::BesideFile>),
    declaration("(include-from-path \"path\")", "Includes a file from the load path.",
                declareLoad<Loader::Search::BesideRoot>),
    declaration("(eval-when (situation ...) form ...)", "", declareEvalWhen),
    declaration("(define-for-syntax name value)", "", declareNothing),
    declaration("(begin-for-syntax form ...)", "", declareNothing),
    declaration("(implicit-exports flag)", "", declareNothing),
};

}  // namespace

std::span<const Form> loadForms() { return loadFormTable; }

}  // namespace relata::expand
