#include "expand/builtins/builtin_names.h"

#include <algorithm>
#include <map>
#include <mutex>
#include <utility>

#include "expand/builtins/form.h"
#include "expand/builtins/prelude.h"

namespace relata {
namespace {

/// A comment line without its semicolons, taken off the front of `comment`.
std::string_view takeCommentLine(std::string_view& comment) {
  std::string_view line = comment.substr(0, comment.find('\n'));
  comment.remove_prefix(std::min(comment.size(), line.size() + 1));
  line.remove_prefix(std::min(line.size(), line.find_first_not_of("; ")));
  return line;
}

/// A comment that starts with a parenthesis gives the signature; else a procedure's header does.
BuiltinName describeBundled(const expand::PreludeEntry& entry) {
  BuiltinName described = {entry.isMacro      ? BuiltinName::Kind::Form
                           : entry.isRelation ? BuiltinName::Kind::Relation
                                              : BuiltinName::Kind::Procedure,
                           entry.name, "", ""};
  std::string_view comment = entry.comment;
  described.summary = takeCommentLine(comment);
  if (described.summary.starts_with('(')) {
    described.signature = std::exchange(described.summary, takeCommentLine(comment));
  } else if (const char* header = entry.name.data() - 1; *header == '(') {
    const std::string_view rest = entry.text.substr(header - entry.text.data());
    described.signature = rest.substr(0, rest.find(')') + 1);
  }
  return described;
}

std::vector<BuiltinName> collectBuiltinNames(Dialect dialect, Host host) {
  std::vector<BuiltinName> names;
  for (const BuiltinGoal& goal : builtinGoals) {
    names.push_back({BuiltinName::Kind::Relation, goal.name(), goal.signature, goal.summary});
  }
  for (const expand::Form* form : expand::allForms()) {
    const bool isGoal =
        form->role == expand::Form::Role::Goal || form->name() == "run" || form->name() == "run*";
    names.push_back({isGoal ? BuiltinName::Kind::GoalForm : BuiltinName::Kind::Form, form->name(),
                     form->signature, form->summary});
  }
  for (const core::Primitive& primitive : core::allPrimitives()) {
    if (primitive.onlyIn.value_or(host) != host) continue;
    names.push_back({BuiltinName::Kind::Procedure, primitive.name, "", ""});
  }
  for (const expand::PreludeEntry& entry : expand::preludeEntries()) {
    if (expand::findInPrelude(entry.name, dialect, host) != &entry) continue;
    names.push_back(describeBundled(entry));
  }
  std::erase_if(names, [](const BuiltinName& each) { return each.name.starts_with('%'); });
  std::ranges::stable_sort(names, {}, &BuiltinName::name);
  const auto same = [](const BuiltinName& left, const BuiltinName& right) {
    return left.name == right.name;
  };
  names.erase(std::unique(names.begin(), names.end(), same), names.end());
  return names;
}

}  // namespace

const std::vector<BuiltinName>& builtinNames(Dialect dialect, Host host) {
  static std::mutex mutex;
  static auto& lists = *new std::map<std::pair<Dialect, Host>, std::vector<BuiltinName>>;
  const std::lock_guard lock(mutex);
  std::vector<BuiltinName>& names = lists[{dialect, host}];
  if (names.empty()) names = collectBuiltinNames(dialect, host);
  return names;
}

const BuiltinName* findBuiltinName(std::string_view name, Dialect dialect, Host host) {
  const std::vector<BuiltinName>& names = builtinNames(dialect, host);
  const auto found = std::ranges::lower_bound(names, name, {}, &BuiltinName::name);
  return found != names.end() && found->name == name ? &*found : nullptr;
}

}  // namespace relata
