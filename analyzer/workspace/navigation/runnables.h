#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "expand/core/program.h"

/// The queries and tests written in a program's entry file.
namespace relata::workspace {

struct Query {
  const core::Run* run = nullptr;
  bool inTest = false;
};

/// Those that can be evaluated alone, in the order of the text: none that uses a variable of an
/// enclosing procedure or query, and none in plain Scheme.
std::vector<Query> queriesOf(const Program& program);
std::vector<const core::Test*> testsOf(const Program& program);

/// The innermost one around the cursor, or null. At a test, outside its query, it is that query.
const core::Run* queryAt(const Program& program, std::uint32_t offset);
const core::Test* testAt(const Program& program, std::uint32_t offset);

/// The queries that `ExpandOptions::query` holds, one for each form.
std::vector<const core::Run*> addedQueries(const Program& program);
/// The last of those, or null.
const core::Run* addedQuery(const Program& program);

/// The title as far as it is known without evaluating it.
std::string titleOf(const core::Test& test);

}  // namespace relata::workspace
