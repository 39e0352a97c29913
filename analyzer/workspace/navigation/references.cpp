#include "workspace/navigation/references.h"

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "workspace/navigation/names.h"

namespace relata::workspace {
namespace {

using BindingSet = std::unordered_set<const core::Binding*>;

/// `start` and the bindings that share a written name with it, directly or through others.
BindingSet bindingsJoinedTo(const Program& program, const core::Binding& start) {
  std::map<std::pair<const SourceFile*, std::uint32_t>, std::vector<const core::Binding*>> sharing;
  std::unordered_map<const core::Binding*, std::vector<Span>> written;
  for (const Occurrence& name : program.occurrences) {
    if (name.binding->name != start.name) continue;
    sharing[{name.span.file, name.span.begin}].push_back(name.binding);
    written[name.binding].push_back(name.span);
  }
  BindingSet joined{&start};
  for (std::vector<const core::Binding*> pending{&start}; !pending.empty();) {
    const core::Binding* binding = pending.back();
    pending.pop_back();
    for (const Span& span : written[binding]) {
      for (const core::Binding* other : std::exchange(sharing[{span.file, span.begin}], {})) {
        if (joined.insert(other).second) pending.push_back(other);
      }
    }
  }
  return joined;
}

bool isTopLevel(const core::Binding* binding) {
  return binding->kind == core::BindingKind::Global || binding->kind == core::BindingKind::Macro ||
         binding->kind == core::BindingKind::Primitive;
}

/// References that mean one thing, one for each place.
class Group {
 public:
  /// Without `places`, paths are taken as they are.
  Group(const Program& program, const BindingSet& bindings, Places* places) {
    for (const Occurrence& name : program.occurrences) {
      if (!bindings.contains(name.binding) || !isUsersText(name.span)) continue;
      const Place place = places != nullptr ? places->of(name.span)
                                            : Place(name.span.file->path(), name.span.begin);
      const NameUse reference{*documentOf(program, name.span), name.span, name.role};
      const bool projects = name.binding->kind == core::BindingKind::Projected;
      NameUse& kept = places_.try_emplace(place, reference).first->second;
      if (projects && name.role == Occurrence::Role::Definition) kept.role = Occurrence::Role::Use;
    }
    builtins_ =
        std::ranges::any_of(bindings, [](const auto* binding) { return isBuiltin(*binding); });
  }

  /// Takes in `other` if it means the same thing.
  bool absorb(Group& other) {
    const auto isShared = [this](const auto& entry) { return places_.contains(entry.first); };
    if (!(builtins_ && other.builtins_) && std::ranges::none_of(other.places_, isShared))
      return false;
    places_.merge(other.places_);
    return true;
  }

  std::set<std::shared_ptr<const SourceFile>> files() const {
    std::set<std::shared_ptr<const SourceFile>> all;
    for (const auto& [place, reference] : places_) all.insert(reference.document->file);
    return all;
  }

  std::vector<NameUse> references() const {
    std::vector<NameUse> all;
    all.reserve(places_.size());
    for (const auto& [place, reference] : places_) all.push_back(reference);
    return all;
  }

 private:
  std::map<Place, NameUse> places_;
  /// A built-in name is one thing everywhere, though no place defines it.
  bool builtins_ = false;
};

/// One group for each thing in `program` that has this top-level name.
void addGroupsNamed(Symbol name, const Program& program, Places& places,
                    std::vector<Group>& groups) {
  BindingSet seen;
  for (const Occurrence& occurrence : program.occurrences) {
    const core::Binding* binding = occurrence.binding;
    if (binding->name != name || !isTopLevel(binding) || seen.contains(binding)) continue;
    BindingSet joined = bindingsJoinedTo(program, *binding);
    groups.emplace_back(program, joined, &places);
    seen.merge(joined);
  }
}

}  // namespace

Place Places::of(const Span& span) {
  const auto [known, isNew] = identities_.try_emplace(span.file->path());
  if (isNew) known->second = files_.identityOf(known->first);
  return {known->second, span.begin};
}

std::vector<NameUse> referencesInProgram(const Program& program, std::uint32_t offset) {
  const Occurrence* name = occurrenceAt(program, offset);
  if (name == nullptr) return {};
  return Group(program, bindingsJoinedTo(program, *name->binding), nullptr).references();
}

std::vector<NameUse> findReferences(const Workspace& workspace, const Program& program,
                                    std::uint32_t offset, const Job& job) {
  const Occurrence* occurrence = occurrenceAt(program, offset);
  if (occurrence == nullptr) return {};
  const BindingSet bindings = bindingsJoinedTo(program, *occurrence->binding);
  Places places(workspace.files());
  Group found(program, bindings, &places);
  if (std::ranges::none_of(bindings, isTopLevel)) return found.references();

  const Symbol name = occurrence->binding->name;
  std::vector<Group> candidates;
  std::unordered_set<std::string> searched{
      workspace.files().identityOf(program.entry->file->path())};
  const auto search = [&](const std::shared_ptr<const SourceFile>& file) {
    if (file->text().find(name.text()) == std::string::npos ||
        !searched.insert(workspace.files().identityOf(file->path())).second) {
      return;
    }
    addGroupsNamed(name, *workspace.programOf(file, job.cancellation), places, candidates);
  };
  workspace.forEachSource(job, search);
  // An imported file may be outside the workspace, and have submodules that importing passes over.
  // A file that redefines the name can link two others that share nothing.
  do {
    for (const auto& file : found.files()) search(file);
  } while (std::erase_if(candidates, [&](Group& group) { return found.absorb(group); }) > 0);
  return found.references();
}

}  // namespace relata::workspace
