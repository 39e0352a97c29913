#include "base/symbol.h"

#include <deque>
#include <mutex>
#include <unordered_map>

namespace relata {
namespace {

struct SymbolTable {
  std::mutex mutex;
  std::deque<std::string> names;
  std::unordered_map<std::string_view, const std::string*> byText;
};

SymbolTable& symbolTable() {
  // Never destroyed: symbols in other statics and on detached threads outlive main.
  static auto& table = *new SymbolTable;
  return table;
}

}  // namespace

std::size_t Symbol::count() {
  const std::lock_guard lock(symbolTable().mutex);
  return symbolTable().names.size();
}

Symbol::Symbol(std::string_view text) {
  SymbolTable& table = symbolTable();
  const std::lock_guard lock(table.mutex);
  if (const auto known = table.byText.find(text); known != table.byText.end()) {
    text_ = known->second;
    return;
  }
  text_ = &table.names.emplace_back(text);
  table.byText.emplace(*text_, text_);
}

}  // namespace relata
