#include "expand/modules/library_order.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "expand/core/walk.h"

namespace relata::expand {
namespace {

class LibraryOrder {
 public:
  LibraryOrder(std::span<Pending* const> forms, std::span<const Scope* const> libraries) {
    for (const Scope* library : libraries) bodies_[library];
    std::vector<Pending*> others;
    for (Pending* form : forms) {
      const Scope* scope = form->scope;
      while (scope != nullptr && scope->parent != nullptr) scope = scope->parent;
      const auto body = bodies_.find(scope);
      (body != bodies_.end() ? body->second : others).push_back(form);
      if (body != bodies_.end() && form->defined != nullptr) {
        owners_[form->defined->binding] = &body->second;
      }
    }
    // The forms that one use of a macro gives stay together, since they may be one test.
    for (auto first = others.begin(); first != others.end();) {
      const auto last = std::find_if(first + 1, others.end(), [&](const Pending* form) {
        return form->expr == nullptr || (*first)->expr == nullptr ||
               form->expr->span != (*first)->expr->span;
      });
      std::for_each(first, last, [&](const Pending* form) { runLibrariesOf(*form); });
      ordered.insert(ordered.end(), first, last);
      first = last;
    }
    for (auto& [library, body] : bodies_) {
      std::erase_if(body, [](const Pending* form) { return form->defined == nullptr; });
    }
    for (const Scope* library : libraries) run(bodies_[library]);
  }

  std::vector<Pending*> ordered;

 private:
  void runLibrariesOf(const Pending& form) {
    if (form.expr == nullptr) return;
    std::vector<std::vector<Pending*>*> used;
    core::walk(*form.expr, [&](const core::Expr& part) {
      const auto* reference = part.as<core::Reference>();
      const auto owner = reference != nullptr ? owners_.find(reference->binding) : owners_.end();
      if (owner != owners_.end() && !owner->second->empty()) used.push_back(owner->second);
    });
    for (std::vector<Pending*>* body : used) run(*body);
  }

  void run(std::vector<Pending*>& waiting) {
    const std::vector<Pending*> body = std::exchange(waiting, {});
    for (const Pending* form : body) runLibrariesOf(*form);
    ordered.insert(ordered.end(), body.begin(), body.end());
  }

  /// Empty once it has run.
  std::unordered_map<const Scope*, std::vector<Pending*>> bodies_;
  std::unordered_map<const core::Binding*, std::vector<Pending*>*> owners_;
};

}  // namespace

std::vector<Pending*> withLibrariesAtFirstUse(std::span<Pending* const> forms,
                                              std::span<const Scope* const> libraries) {
  return LibraryOrder(forms, libraries).ordered;
}

}  // namespace relata::expand
