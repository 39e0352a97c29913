#include "expand/core/conduct.h"

#include <unordered_map>
#include <utility>

#include "base/text.h"

namespace relata::core {

Conduct conductOf(const Primitive& primitive) {
  using enum Conduct::Kind;
  using namespace storage;
  static constexpr std::pair<std::string_view, Conduct> groups[] = {
      {"display write pretty-print write-char write-simple displayln writeln print println "
       "pretty-write pretty-display newline printf fprintf",
       {Displays, none, ports}},
      {"error errorf assertion-violation assertion-violationf raise exit emergency-exit", {Raises}},
      {"gensym string->uninterned-symbol", {Names}},
      {"%resume", {Resumes}},
      {"%expand %host", {Evaluates}},
      {"vector make-vector list->vector vector-copy", {Computes, vectors}},
      {"vector-set!", {Computes, none, vectors}},
      {"box", {Computes, boxes}},
      {"set-box!", {Computes, none, boxes}},
      {"%make-record", {Computes, records}},
      {"%record-set!", {Computes, none, records}},
      {"%open-output", {Computes, ports}},
      {"%port-add! %port-close!", {Computes, none, ports}},
      // What these change ends with the top-level form, or is part of defining a type.
      {"flush-output flush-output-port force-output current-output-port %steps %observe %call/cc "
       "%set-dynamic! %bind-parameter! %set-timer %record-type-property!",
       {}},
  };
  static const auto byName = [] {
    std::unordered_map<std::string_view, Conduct> index;
    for (const auto& group : groups)
      forEachWord(group.first, [&](std::string_view name) { index[name] = group.second; });
    return index;
  }();
  const auto found = byName.find(primitive.name);
  if (found != byName.end()) return found->second;
  return {Computes, none, primitive.hasEffect ? plain : none};
}

}  // namespace relata::core
