#pragma once

#include <cstddef>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "expand/implementation/assessment.h"
#include "expand/implementation/fingerprint.h"

namespace relata::expand {

using FormIndices = std::vector<std::size_t>;

/// Which top-level forms need which, by the names in their text.
class FormGraph {
 public:
  FormGraph(const std::vector<ScannedForm>& scanned, Host host);

  const std::vector<ScannedForm>& forms() const { return scanned_; }
  bool defines(Symbol name) const { return byName_.contains(name); }
  /// The last definition of `name`, by preference the implementation's; else null.
  const ScannedForm* definitionOf(Symbol name) const;

  /// The forms that `name`, as `user` sees it, depends on, in an order that only their text
  /// decides. `stopsAt` are names that are not followed.
  FormIndices reach(Symbol name, const ScannedForm& user, std::string_view stopsAt = {});
  /// The definitions that one form names.
  const FormIndices& needsOf(std::size_t index);
  const FormDigest& digestAt(std::size_t index);

 private:
  const FormIndices& all(Symbol name) const;
  FormIndices meaningsOf(Symbol name, const ScannedForm& user) const;
  FormIndices exporting(const Meaning& meaning) const;

  const std::vector<ScannedForm>& scanned_;
  Host host_;
  std::unordered_map<Symbol, FormIndices> byName_;
  /// The implementation's expressions, each of which may change anything in it.
  FormIndices statements_;
  std::unordered_map<const Datum*, FormDigest> digests_;
  std::unordered_map<std::size_t, FormIndices> needs_;
};

}  // namespace relata::expand
