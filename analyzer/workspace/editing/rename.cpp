#include "workspace/editing/rename.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "base/text.h"
#include "platform/path.h"
#include "rules/fix.h"
#include "syntax/walk.h"
#include "workspace/navigation/names.h"
#include "workspace/navigation/references.h"

namespace relata::workspace {
namespace {

bool importsWithPrefix(const Document& document, std::string_view prefix) {
  bool found = false;
  for (const Datum* form : document.forms) {
    walkDatum(*form, [&](const Datum& datum) {
      if (datum.items.size() != 3) return;
      found |= (datum.startsWith("prefix-in") || datum.startsWith("prefix-out")) &&
               datum.items[1]->isSymbol(prefix);
      found |= datum.startsWith("prefix") && datum.items[2]->isSymbol(prefix);
    });
  }
  return found;
}

/// The part of a written name that spells `name`: all of it, or what follows an import's prefix.
/// In no file when an import has given the thing another name here.
Span partSpelling(Symbol name, const Document& document, Span written) {
  const std::string_view text = written.text();
  const std::vector<const Datum*> path = pathAt(document, written.begin);
  if (name == text || (!path.empty() && path.back()->name == name)) return written;
  if (!text.ends_with(name.text())) return {};
  const auto prefixBytes = static_cast<std::uint32_t>(text.size() - name.text().size());
  if (!importsWithPrefix(document, text.substr(0, prefixBytes))) return {};
  written.begin += prefixBytes;
  return written;
}

/// The edits for `references` at the name under the cursor. Where that is an alias, only the alias
/// is renamed.
std::vector<FileEdits> editsFor(const std::vector<NameUse>& references, const Occurrence& cursor,
                                const Document& entry, const std::string& newName) {
  const Symbol name = cursor.binding->name;
  const bool isAlias = !partSpelling(name, entry, cursor.span);
  std::vector<FileEdits> files;
  for (const NameUse& reference : references) {
    const bool sameAlias = reference.span.text() == cursor.span.text() &&
                           reference.span.file->path() == cursor.span.file->path();
    if (isAlias && !sameAlias) continue;
    const Span span =
        isAlias ? reference.span : partSpelling(name, *reference.document, reference.span);
    if (!span) continue;
    if (files.empty() || files.back().file->path() != span.file->path()) {
      files.push_back({reference.document->file});
    }
    files.back().edits.push_back({{files.back().file.get(), span.begin, span.end}, newName});
  }
  return files;
}

/// For each name in the entry file, in order, the index of the first that means the same thing.
/// An unbound name has none. Renaming keeps this list exactly when it captures and loses nothing.
std::vector<std::size_t> bindingPattern(const Program& program) {
  std::vector<Occurrence> names;
  for (const Occurrence& name : program.occurrences) {
    if (name.span.file == program.entry->file.get()) names.push_back(name);
  }
  std::ranges::stable_sort(names, {}, [](const Occurrence& name) { return name.span.begin; });
  std::unordered_map<const core::Binding*, std::size_t> firstUses;
  std::vector<std::size_t> pattern;
  pattern.reserve(names.size());
  for (const Occurrence& name : names) {
    const std::size_t first = firstUses.try_emplace(name.binding, pattern.size()).first->second;
    pattern.push_back(isUnbound(*name.binding) ? names.size() : first);
  }
  return pattern;
}

std::size_t countDefinitionsNamed(const Program& program, std::string_view name) {
  std::size_t most = 0;
  for (const VisibleName& visible : program.topLevelNames) {
    if (visible.name != name) continue;
    const auto isUsers = [](const core::Define* define) { return isUsersText(define->span); };
    most =
        std::max<std::size_t>(most, std::ranges::count_if(visible.binding->definitions, isUsers));
  }
  return most;
}

void refuseCapture(const Workspace& workspace, const std::vector<FileEdits>& files,
                   const Occurrence& cursor, const std::string& newName, const Job& job) {
  const std::vector<std::shared_ptr<const SourceFile>> texts = editedTexts(files);
  const Workspace renamed = workspace.supposing(texts);
  for (std::size_t index = 0; index < files.size(); ++index) {
    const auto before = workspace.programOf(files[index].file, job.cancellation);
    const auto after = renamed.programOf(texts[index], job.cancellation);
    const std::size_t taken = countDefinitionsNamed(*before, newName);
    const bool redefines = taken > 0 && countDefinitionsNamed(*after, newName) != taken;
    if (redefines || bindingPattern(*before) != bindingPattern(*after)) {
      throw RenameRefused(format("Renaming `{}` to `{}` would change what a name means in {}.",
                                 excerpt(cursor.span.text()), excerpt(newName),
                                 platform::fileNameOf(texts[index]->path())));
    }
  }
}

}  // namespace

Datum requireSymbol(const std::string& text) {
  const auto document = readDocument(std::make_shared<SourceFile>("", text));
  const std::vector<const Datum*>& forms = document->forms;
  if (!document->faults.empty() || forms.size() != 1 || !forms.front()->isSymbol() ||
      forms.front()->span.text() != text || text.starts_with('#')) {
    throw RenameRefused(format("`{}` is not a name.", excerpt(text)));
  }
  return {.kind = DatumKind::Symbol, .name = forms.front()->name};
}

std::vector<std::shared_ptr<const SourceFile>> editedTexts(const std::vector<FileEdits>& files) {
  std::vector<std::shared_ptr<const SourceFile>> texts;
  texts.reserve(files.size());
  for (const FileEdits& file : files) {
    texts.push_back(std::make_shared<SourceFile>(file.file->path(),
                                                 rules::applyEdits(file.file->text(), file.edits)));
  }
  return texts;
}

Span renameTarget(const Program& program, std::uint32_t offset) {
  const Occurrence* name = occurrenceAt(program, offset);
  if (name == nullptr) return {};
  const Span part = partSpelling(name->binding->name, *program.entry, name->span);
  if (!part) return name->span;
  if (isBuiltin(*name->binding) || isUnbound(*name->binding)) {
    throw RenameRefused(format("`{}` is {}, so it cannot be renamed.", excerpt(part.text()),
                               isBuiltin(*name->binding) ? "built in" : "not defined"));
  }
  return part;
}

std::vector<FileEdits> renameAt(const Workspace& workspace, const Program& program,
                                std::uint32_t offset, const std::string& newName, const Job& job) {
  const Span target = renameTarget(program, offset);
  if (!target) throw RenameRefused("There is no name to rename here.");
  requireSymbol(newName);
  const Occurrence& cursor = *occurrenceAt(program, offset);
  std::vector<FileEdits> files =
      editsFor(findReferences(workspace, program, offset, job), cursor, *program.entry, newName);
  refuseCapture(workspace, files, cursor, newName, job);
  return files;
}

}  // namespace relata::workspace
