#pragma once

#include "base/file_system.h"
#include "syntax/document.h"

namespace relata::expand {

/// Whether `document` is a support file of a miniKanren implementation in its folder. Such a file
/// has no relation or query, and includes the implementation, defines `matche`, or mostly defines
/// what the implementation needs.
bool supportsImplementation(const Document& document, const FileSystem& files);

}  // namespace relata::expand
