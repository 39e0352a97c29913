#pragma once

#include <memory>

#include "syntax/document.h"

namespace relata {

/// `readDocument`, remembering the latest version of the files most recently asked for.
/// Thread-safe, and bounded in the text that it holds.
std::shared_ptr<const Document> cachedDocument(const std::shared_ptr<const SourceFile>& file);

}  // namespace relata
