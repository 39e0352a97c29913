#include "trace/trace.h"

#include <algorithm>
#include <array>

namespace relata::trace {

Value extendHistory(Heap& heap, Value history, const TraceEntry& entry) {
  return heap.object(
      Type::Vector,
      std::array{history, Value::fixnum(static_cast<std::int64_t>(entry.kind)),
                 Value::native(entry.site.goal), Value::native(entry.site.relation),
                 entry.site.slots, Value::fixnum(entry.index), Value::fixnum(entry.depth)});
}

Trace traceOf(Runtime& runtime, Value history) {
  Trace trace;
  for (; !history.isNil(); history = history.asObject()[0]) {
    runtime.spend();
    Object& fields = history.asObject();
    trace.push_back({static_cast<TraceEntry::Kind>(fields[1].asFixnum()),
                     {fields[2].asNative<const GoalTree>(),
                      fields[3].asNative<const CompiledRelation>(), fields[4]},
                     static_cast<std::uint32_t>(fields[5].asFixnum()),
                     static_cast<std::uint32_t>(fields[6].asFixnum())});
  }
  std::ranges::reverse(trace);
  std::vector<std::size_t> open;
  for (std::size_t at = 0; at < trace.size(); ++at) {
    open.resize(trace[at].depth);
    if (!open.empty()) trace[at].parent = open.back();
    open.push_back(at);
  }
  return trace;
}

std::size_t shownEntry(const Trace& trace, std::size_t at) {
  while (!trace[at].site.isUsers()) {
    const std::optional<std::size_t> parent = trace[at].parent;
    if (!parent) break;
    at = *parent;
  }
  return at;
}

const core::Clause* clauseOf(const GoalTree& choice, std::uint32_t index) {
  const auto* written = choice.source != nullptr ? choice.source->as<core::Disjunction>() : nullptr;
  return written != nullptr && index < written->clauses.size() ? &written->clauses[index] : nullptr;
}

}  // namespace relata::trace
