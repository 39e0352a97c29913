#include "host/configuration.h"

// toml++ 3.3 asserts things that bad input breaks, and under NDEBUG lets the compiler assume them.
// With neither, it goes on to report the mistake.
#undef NDEBUG
#define TOML_ASSERT(condition) static_cast<void>(0)
#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "base/text.h"
#include "expand/builtins/builtin_names.h"
#include "host/disk.h"
#include "platform/files.h"
#include "platform/path.h"
#include "rules/registry.h"

namespace relata::host {
namespace {

/// The parser recurses once for each part of a dotted key, so the size bounds its depth too.
constexpr std::size_t configurationBytes = std::size_t{64} << 10U;

void addFault(Configuration& into, const toml::source_region& place, std::string message) {
  const auto offsetOf = [&](toml::source_position position) {
    return into.file->offsetOf({std::max(position.line, 1U) - 1, std::max(position.column, 1U) - 1},
                               ColumnUnit::CodePoint);
  };
  const std::uint32_t begin = offsetOf(place.begin);
  const Span span{into.file.get(), begin, std::max(begin, offsetOf(place.end))};
  into.faults.push_back({"configuration", Severity::Error, span, std::move(message)});
}

std::string folderOf(const Configuration& configuration) {
  return platform::folderOf(platform::absolutePath(configuration.file->path()));
}

std::vector<std::string> stringsOf(Configuration& into, std::string_view key,
                                   const toml::node& value) {
  const toml::array* items = value.as_array();
  if (items == nullptr || !(items->empty() || items->is_homogeneous(toml::node_type::string))) {
    addFault(into, value.source(),
             format("`{}` must be a list of strings, such as [\"lib\"]", key));
    return {};
  }
  std::vector<std::string> strings;
  for (const toml::node& item : *items) strings.push_back(item.as_string()->get());
  return strings;
}

std::string_view stringOf(const toml::node& value) {
  return value.is_string() ? value.as_string()->get() : std::string_view();
}

void readDialect(Configuration& into, const toml::node& value) {
  into.settings.expand.projectDialect = dialectNamed(stringOf(value));
  if (into.settings.expand.projectDialect) return;
  addFault(into, value.source(), R"(`dialect` must be "faster", "trs2" or "trs1")");
}

void readLoadPaths(Configuration& into, const toml::node& value) {
  for (const std::string& path : stringsOf(into, "load-paths", value)) {
    into.settings.expand.loadPaths.push_back(
        platform::absolutePath(platform::joinPath(folderOf(into), path)));
  }
}

void readExclude(Configuration& into, const toml::node& value) {
  into.exclude = PathPatterns(folderOf(into));
  for (std::string_view pattern : stringsOf(into, "exclude", value)) into.exclude.add(pattern);
}

void readStrict(Configuration& into, const toml::node& value) {
  if (!value.is_boolean()) return addFault(into, value.source(), "`strict` must be true or false");
  into.settings.check.strict = value.as_boolean()->get();
}

void readRule(Configuration& into, const toml::key& name, const toml::node& value) {
  if (rules::findRule(name) == nullptr) {
    return addFault(into, name.source(), unknownRuleMessage(name));
  }
  std::optional<Severity> chosen;
  for (const auto severity : {Severity::Error, Severity::Warning, Severity::Info, Severity::Hint}) {
    if (nameOf(severity) == stringOf(value)) chosen = severity;
  }
  if (!chosen && stringOf(value) != "off") {
    return addFault(
        into, value.source(),
        format(R"(`{}` must be "error", "warning", "info", "hint" or "off")", name.str()));
  }
  into.settings.check.severities[std::string(name)] = chosen;
}

void readMacro(Configuration& into, const toml::key& name, const toml::node& value) {
  const auto isKnownTo = [&](Host host) {
    return std::ranges::any_of(std::array{Dialect::Faster, Dialect::Trs2, Dialect::Trs1},
                               [&](Dialect dialect) {
                                 return findBuiltinName(stringOf(value), dialect, host) != nullptr;
                               });
  };
  if (!isKnownTo(Host::Chez) && !isKnownTo(Host::Racket)) {
    return addFault(into, value.source(),
                    format(R"(`{}` must name a built-in form, such as "defrel")", excerpt(name)));
  }
  into.settings.expand.macroAliases[std::string(name)] = stringOf(value);
}

template <auto ReadEntry>
void readTable(Configuration& into, const toml::node& value) {
  if (!value.is_table()) {
    return addFault(into, value.source(), "this must be a table of `name = \"value\"` lines");
  }
  for (const auto& [name, entry] : *value.as_table()) ReadEntry(into, name, entry);
}

struct Setting {
  std::string_view key;
  void (*read)(Configuration& into, const toml::node& value);
};

constexpr Setting knownSettings[] = {
    {"dialect", readDialect}, {"load-paths", readLoadPaths},  {"exclude", readExclude},
    {"strict", readStrict},   {"rules", readTable<readRule>}, {"macros", readTable<readMacro>},
};

void readSetting(Configuration& into, const toml::key& key, const toml::node& value) {
  std::vector<std::string_view> keys;
  for (const Setting& setting : knownSettings) {
    if (setting.key == key.str()) return setting.read(into, value);
    keys.push_back(setting.key);
  }
  addFault(into, key.source(),
           format("there is no setting `{}`; the settings are {}", excerpt(key), join(keys, ", ")));
}

}  // namespace

std::string unknownRuleMessage(std::string_view name) {
  const rules::Rule* meant = rules::nearestRule(name);
  return format(
      "there is no rule `{}`; {}", excerpt(name),
      meant != nullptr ? format("did you mean `{}`?", meant->name) : "`relata rule` lists them");
}

Configuration parseConfiguration(std::shared_ptr<const SourceFile> file) {
  Configuration configuration;
  configuration.file = std::move(file);
  const std::string_view text = configuration.file->text();
  if (text.size() > configurationBytes) {
    addFault(configuration, {},
             format("it is over the size limit of {} KB", configurationBytes >> 10U));
    return configuration;
  }
  try {
    readTable<readSetting>(configuration, toml::parse(text));
  } catch (const toml::parse_error& error) {
    addFault(configuration, error.source(), format("invalid TOML: {}", error.description()));
  }
  std::ranges::sort(configuration.faults, {},
                    [](const Diagnostic& fault) { return fault.span.begin; });
  return configuration;
}

Configuration configurationIn(const std::string& folder) {
  for (std::string next = platform::absolutePath(folder);; next = platform::folderOf(next)) {
    const std::string path = platform::joinPath(next, configurationName);
    if (platform::statusOf(path).kind != platform::FileKind::Absent) {
      FileRead read = DiskFileSystem().read(path);
      if (read.file) return parseConfiguration(std::move(read.file));
      Configuration unread;
      unread.file = std::make_shared<const SourceFile>(path, "");
      addFault(unread, {}, "cannot read it: " + read.error);
      return unread;
    }
    if (platform::folderOf(next) == next) return {};
  }
}

}  // namespace relata::host
