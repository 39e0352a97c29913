#include "lsp/connection/preferences.h"

#include <algorithm>
#include <functional>

#include "rpc/error.h"

namespace relata::lsp {
namespace {

std::uint32_t positiveCount(const rpc::Field& field) {
  if (field.count() == 0) field.reject("above zero");
  return field.count();
}

std::optional<Dialect> dialectIn(const rpc::Field& field) {
  const std::optional<Dialect> dialect = dialectNamed(field.text());
  if (!dialect && field.text() != "auto") field.reject("auto, faster, trs2 or trs1");
  return dialect;
}

}  // namespace

evaluate::Engine engineIn(const rpc::Field& field, const Preferences& base) {
  const std::optional<evaluate::Engine> engine = evaluate::engineNamed(field.text());
  if (!engine) field.reject("auto, native or imported");
  if (engine == evaluate::Engine::External && !base.external) {
    field.reject(
        "auto, native or imported; only `relata lsp --engine external` leaves the sandbox");
  }
  return engine == evaluate::Engine::Auto ? base.engine : *engine;
}

Preferences readPreferences(const rpc::Json& section, Preferences base,
                            std::vector<std::string>& complaints) {
  using rpc::Field;
  using std::chrono::milliseconds;
  // Lua cannot tell an empty object from an empty array.
  if (section.empty()) return base;
  const Field root(section, "relata");
  const auto read = [&](const char* group, const char* name,
                        const std::function<void(const Field&)>& take) {
    try {
      const Field holder = group != nullptr ? root[group] : root;
      if (!holder.json().empty() && holder[name]) take(holder[name]);
    } catch (const rpc::Error& error) {
      if (std::ranges::find(complaints, error.what()) == complaints.end()) {
        complaints.emplace_back(error.what());
      }
    }
  };
  const auto readFlag = [&](const char* group, const char* name, bool& flag) {
    read(group, name, [&](const Field& field) { flag = field.flag(); });
  };
  const auto readTime = [&](const char* group, milliseconds& time) {
    read(group, "timeoutMs",
         [&](const Field& field) { time = milliseconds(positiveCount(field)); });
  };

  read(nullptr, "dialect", [&](const Field& field) { base.defaults.dialect = dialectIn(field); });
  read(nullptr, "engine", [&](const Field& field) { base.engine = engineIn(field, base); });
  readFlag(nullptr, "strict", base.defaults.strict);
  readTime("hover", base.glanceTime);
  readTime("run", base.runTime);
  read("run", "maxMemoryMb",
       [&](const Field& field) { base.memoryBytes = std::size_t{positiveCount(field)} << 20U; });
  readFlag("inlayHints", "answers", base.answerHints);
  readFlag("inlayHints", "modes", base.modeHints);
  readFlag("codeLens", "queries", base.queryLenses);
  readFlag("codeLens", "tests", base.testLenses);
  readFlag("plainFiles", "scheme", base.servesPlainScheme);
  readFlag("plainFiles", "racket", base.servesPlainRacket);
  return base;
}

}  // namespace relata::lsp
