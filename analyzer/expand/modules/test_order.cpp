#include "expand/modules/test_order.h"

#include "expand/core/walk.h"

namespace relata::expand {
namespace {

bool isCallOf(const core::Expr& expr, const Meaning* callee) {
  const auto* call = expr.as<core::Call>();
  return call != nullptr && callee != nullptr &&
         core::bindingUsedBy(*call->callee) == callee->binding;
}

std::vector<Pending*> withChecksDeferred(Expander& x, const std::vector<Pending*>& forms) {
  const Meaning* runChecks = x.names().builtin(Symbol("%run-checks"));
  std::vector<Pending*> ordered;
  std::vector<Pending*> waiting;
  for (Pending* form : forms) {
    const auto* test = form->expr != nullptr ? form->expr->as<core::Test>() : nullptr;
    if (test != nullptr && test->framework == core::Test::Framework::TestEngine) {
      waiting.push_back(form);
      continue;
    }
    if (form->expr != nullptr && form->submodule != Submodule::Main &&
        isCallOf(*form->expr, runChecks)) {
      ordered.insert(ordered.end(), waiting.begin(), waiting.end());
      waiting.clear();
    }
    ordered.push_back(form);
  }
  for (Pending* form : waiting) {
    form->submodule = Submodule::Test;
    ordered.push_back(form);
  }
  return ordered;
}

class SuiteStarter {
 public:
  explicit SuiteStarter(Expander& x)
      : x_(x),
        runTests_(x.names().builtin(Symbol("run-tests"))),
        makeSuite_(x.names().builtin(Symbol("%make-suite"))),
        listSuite_(x.names().builtin(Symbol("make-test-suite"))) {}

  void addCalls(std::vector<Pending*>& forms) {
    if (!makeSuite_->wanted && !runTests_->wanted) return;
    std::vector<Pending*> unused;
    for (Pending* form : forms) {
      if (form->expr == nullptr ||
          (form->origin != Origin::Entry && form->origin != Origin::Loaded))
        continue;
      const bool isUnused = form->defined != nullptr && !form->defined->wanted;
      const core::Expr& value = isUnused ? valueOf(*form) : *form->expr;
      if (form->submodule != Submodule::Main && (isSuite(value) || (isUnused && isGrader(value)))) {
        unused.push_back(form);
      } else if (!isUnused && mentionsRunTests(*form->expr)) {
        return;
      }
    }
    for (Pending* form : unused) {
      Pending* start = form->defined != nullptr
                           ? forms.emplace_back(x_.scratch().make(Pending{.origin = form->origin}))
                           : form;
      start->expr = callStarting(*form);
      start->submodule = Submodule::Test;
      start->isImplied = true;
    }
  }

 private:
  static const core::Expr& valueOf(const Pending& definition) {
    return *definition.expr->as<core::Define>()->value;
  }

  bool isSuite(const core::Expr& value) const {
    return isCallOf(value, makeSuite_) || isCallOf(value, listSuite_);
  }

  bool isGrader(const core::Expr& value) const {
    const auto* lambda = value.as<core::Lambda>();
    return lambda != nullptr && lambda->parameters.empty() && mentionsRunTests(value);
  }

  bool mentionsRunTests(const core::Expr& code) const {
    bool found = false;
    core::walk(code, [&](const core::Expr& part) {
      found |= core::bindingUsedBy(part) == runTests_->binding;
    });
    return found;
  }

  core::Expr* callStarting(const Pending& form) {
    if (form.defined == nullptr)
      return x_.callBuiltin(*form.form, "run-tests", x_.exprs({form.expr}));
    core::Expr* name = x_.reference(*form.name, *form.defined);
    name->generated = true;
    if (isSuite(valueOf(form))) return x_.callBuiltin(*form.name, "run-tests", x_.exprs({name}));
    auto* call = x_.generated<core::Call>(*form.name);
    call->callee = name;
    return call;
  }

  Expander& x_;
  const Meaning* runTests_;
  const Meaning* makeSuite_;
  const Meaning* listSuite_;
};

}  // namespace

std::vector<Pending*> inOrderOfTests(Expander& expander, const std::vector<Pending*>& forms) {
  std::vector<Pending*> ordered = withChecksDeferred(expander, forms);
  SuiteStarter(expander).addCalls(ordered);
  return ordered;
}

}  // namespace relata::expand
