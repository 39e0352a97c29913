#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/text.h"
#include "syntax/document.h"
#include "syntax/write.h"

namespace relata::testing_support {

inline std::shared_ptr<const Document> readText(std::string text,
                                                const Document* previous = nullptr) {
  return readDocument(std::make_shared<const SourceFile>("main.scm", std::move(text)), previous);
}

/// The forms, written out with a space between them.
inline std::string formsOf(const Document& document) {
  std::vector<std::string> forms;
  forms.reserve(document.forms.size());
  for (const Datum* form : document.forms) forms.push_back(writeDatum(*form));
  return join(forms, " ");
}

/// Each fault as "LINE: message", one a line.
inline std::string faultsOf(const Document& document) {
  std::vector<std::string> faults;
  faults.reserve(document.faults.size());
  for (const Diagnostic& fault : document.faults) {
    faults.push_back(format("{}: {}", fault.span.lineNumber(), fault.message));
  }
  return join(faults, "\n");
}

inline std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

}  // namespace relata::testing_support
