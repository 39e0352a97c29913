#include "trace/assumed_answer.h"

#include <map>
#include <string_view>

#include "scheme/runtime/data.h"

namespace relata::trace {
namespace {

class AnswerPattern {
 public:
  explicit AnswerPattern(Runtime& runtime) : runtime_(runtime) {}

  Value withVariables(Value term) {
    runtime_.spend();
    if (term.isSymbol()) return variableFor(term);
    if (!term.isPair()) return term;
    std::vector<Value> items;
    for (; term.isPair(); term = term.cdr()) items.push_back(withVariables(term.car()));
    return makeList(runtime_.heap, items, withVariables(term));
  }

 private:
  Value variableFor(Value symbol) {
    const std::string_view name = nameOfSymbol(symbol);
    if (name == "_") return runtime_.newVariable();
    const std::size_t number = name.starts_with("_.") ? 2 : 1;
    const bool isReified = name.starts_with('_') && name.size() > number &&
                           name.find_first_not_of("0123456789", number) == std::string_view::npos;
    if (!isReified) return symbol;
    return named_.try_emplace(name, runtime_.newVariable()).first->second;
  }

  Runtime& runtime_;
  std::map<std::string_view, Value> named_;
};

}  // namespace

std::optional<Value> assumeAnswer(SiteRunner& runner, const Datum* term, bool isLiteral) {
  runner.store.resume(BindingMap::empty);
  if (term == nullptr) return BindingMap::empty;
  const std::optional<Value> value = runner.valueOf(*term);
  if (!value) raiseUnsupported("such a term");
  const Value pattern = isLiteral ? *value : AnswerPattern(runner.runtime).withVariables(*value);
  runner.store.shareAll();
  if (!runner.store.unify(runner.unfolder.target(), pattern)) return std::nullopt;
  return runner.store.snapshot();
}

}  // namespace relata::trace
