#include "expand/builtins/prelude.h"

#include <algorithm>
#include <mutex>
#include <string>
#include <vector>

#include "base/text.h"

namespace relata::expand {
namespace {

constexpr std::size_t noPlace = std::string_view::npos;

PreludeEntry entryModelFor(std::string_view file) {
  PreludeEntry model;
  model.file = file;
  const std::string_view stem = file.substr(0, file.rfind('.'));
  const std::string_view audience = stem.substr(stem.rfind('-') + 1);
  model.dialect = dialectNamed(audience);
  if (audience == "chez") model.host = Host::Chez;
  if (audience == "racket") model.host = Host::Racket;
  const std::string_view subject = stem.substr(0, stem.find('-'));
  model.isArithmetic = subject == "numbers";
  model.isTest = subject == "tests";
  model.isRelation = model.isArithmetic || subject == "lists";
  return model;
}

/// Where the comment lines directly above the line at `begin` start.
std::size_t commentAbove(std::string_view text, std::size_t begin) {
  while (begin >= 2) {
    const std::size_t line = text.rfind('\n', begin - 2) + 1;
    if (text[line] != ';') break;
    begin = line;
  }
  return begin;
}

void indexPreludeFile(const EmbeddedFile& file, std::vector<PreludeEntry>& entries) {
  const std::string_view text = file.text;
  const PreludeEntry model = entryModelFor(file.name);
  for (std::size_t newline = text.find("\n("); newline != noPlace;) {
    const std::size_t form = newline + 1;
    newline = text.find("\n(", form);
    const std::size_t begin = commentAbove(text, form);
    const std::size_t end = newline == noPlace ? text.size() : commentAbove(text, newline + 1);
    const std::size_t name = text.find_first_not_of(" (", text.find(' ', form));
    PreludeEntry& entry = entries.emplace_back(model);
    entry.name = text.substr(name, text.find_first_of(" )\n", name) - name);
    entry.comment = text.substr(begin, form - begin);
    entry.text = text.substr(begin, end - begin);
    entry.order = static_cast<std::uint32_t>(entries.size() - 1);
    entry.isMacro = text.substr(form).starts_with("(define-syntax");
    entry.callsExpander =
        !entry.isMacro && (file.name.starts_with("macros") || entry.name == "eval");
  }
}

/// Searches sorted lines of `NAME p` and `NAME s` in place, so that there is nothing to set up.
ForeignKind searchNameList(std::string_view file, std::string_view name) {
  std::string_view lines = std::ranges::find(embeddedFiles(), file, &EmbeddedFile::name)->text;
  while (!lines.empty()) {
    const std::size_t begin = lines.substr(0, lines.size() / 2).rfind('\n') + 1;
    const std::size_t end = lines.find('\n', begin);
    const int order = name.compare(lines.substr(begin, end - 2 - begin));
    if (order == 0) return lines[end - 1] == 's' ? ForeignKind::Syntax : ForeignKind::Procedure;
    lines = order < 0 ? lines.substr(0, begin) : lines.substr(end + 1);
  }
  return ForeignKind::None;
}

}  // namespace

std::span<const PreludeEntry> preludeEntries() {
  static const std::vector<PreludeEntry> sorted = [] {
    std::vector<PreludeEntry> entries;
    for (const EmbeddedFile& file : embeddedFiles()) {
      if (file.name.ends_with(".scm")) indexPreludeFile(file, entries);
    }
    std::ranges::sort(entries, {}, &PreludeEntry::name);
    return entries;
  }();
  return sorted;
}

const PreludeEntry* findInPrelude(std::string_view name, Dialect dialect, Host host) {
  const auto rank = [&](const PreludeEntry& entry) {
    if (entry.dialect == dialect || entry.host == host) return 2;
    return entry.dialect ? 0 : 1;
  };
  const std::span<const PreludeEntry> entries = preludeEntries();
  const PreludeEntry* best = nullptr;
  for (auto each = std::ranges::lower_bound(entries, name, {}, &PreludeEntry::name);
       each != entries.end() && each->name == name; ++each) {
    if (each->host.value_or(host) != host) continue;
    if (best == nullptr || rank(*each) > rank(*best)) best = &*each;
  }
  return best;
}

const std::shared_ptr<const Document>& documentOf(const PreludeEntry& entry) {
  static std::mutex mutex;
  // Never destroyed, since a thread may still be expanding when the process ends.
  static auto& documents =
      *new std::vector<std::shared_ptr<const Document>>(preludeEntries().size());
  const std::lock_guard lock(mutex);
  std::shared_ptr<const Document>& document = documents[entry.order];
  if (!document) {
    document = readDocument(std::make_shared<const SourceFile>(
        format("{}{}", bundledFolder, entry.file), std::string(entry.text)));
  }
  return document;
}

ForeignKind foreignKindIn(Host host, std::string_view name) {
  return searchNameList(host == Host::Chez ? "chez.txt" : "racket.txt", name);
}

ForeignKind foreignKindInGuile(std::string_view name) { return searchNameList("guile.txt", name); }

ForeignKind foreignKindElsewhere(std::string_view name) {
  return searchNameList("other.txt", name);
}

}  // namespace relata::expand
