#include "cli/inputs.h"

#include <algorithm>
#include <iterator>
#include <set>
#include <utility>

#include "base/text.h"
#include "cli/snippet.h"
#include "host/path_patterns.h"
#include "host/replace.h"
#include "host/walk.h"
#include "platform/files.h"
#include "platform/path.h"
#include "syntax/document.h"
#include "syntax/encoding.h"

namespace relata::cli {

std::vector<Input> Inputs::all() {
  std::vector<std::string> named;
  for (const std::string& pattern : request_.paths) {
    std::ranges::move(host::pathsMatching(pattern), std::back_inserter(named));
  }
  if (named.empty()) named = {"."};
  std::map<std::string, bool> walkedByPath;
  for (const std::string& path : named) {
    const bool isFolder =
        path != "-" && platform::statusOf(path).kind == platform::FileKind::Folder;
    if (path != "-" && isExcluded(path, isFolder)) continue;
    if (!isFolder) {
      walkedByPath[path] = request_.forceExclude && path != "-";
      continue;
    }
    configurationFor(path + "/");
    const host::SourceWalk walk = host::walkSources(path);
    for (const std::string& error : walk.errors) refuse(error);
    for (const std::string& found : walk.paths) {
      walkedByPath.emplace(path == "." ? found.substr(2) : found, true);
    }
  }

  std::vector<Input> inputs;
  std::set<std::string> identities;
  for (const auto& [path, walked] : walkedByPath) {
    std::string error;
    Input input = read(path, walked, error);
    if (!input.file) {
      refuse(error);
    } else if (identities.insert(files_.identityOf(path)).second) {
      inputs.push_back(std::move(input));
    }
  }
  return inputs;
}

Input Inputs::only() {
  std::string error;
  const std::vector<std::string> paths = host::pathsMatching(request_.file);
  if (paths.size() > 1) {
    throw UsageError(
        format("{} names {} files, and this command takes one", request_.file, paths.size()));
  }
  Input input = read(paths.front(), false, error);
  if (!input.file) throw UsageError(error);
  return input;
}

bool Inputs::replace(const Input& input, std::string_view text) {
  if (input.isStandardInput) {
    console_.out.verbatim(encodeSource(text, input.file->encoding()).value_or(std::string(text)));
    return true;
  }
  if (text == input.file->text()) return true;
  const std::string error = host::replaceFile(*input.file, text);
  if (!error.empty()) refuse(format("cannot write {}: {}", input.file->path(), error));
  return error.empty();
}

std::shared_ptr<const Program> Inputs::expand(const Input& input) const {
  return expandProgram(readDocument(input.file), files_, input.settings.expand);
}

const host::Configuration& Inputs::configurationFor(const std::string& path) {
  const std::string folder = platform::folderOf(path);
  const auto [entry, isNew] = configurations_.try_emplace(folder);
  if (isNew) entry->second = host::configurationIn(folder);
  const host::Configuration& configuration = entry->second;
  if (configuration.faults.empty()) return configuration;
  for (const Diagnostic& fault : configuration.faults) printDiagnostic(console_.err, fault);
  throw UsageError(format("cannot use {}", configuration.file->path()));
}

bool Inputs::isExcluded(const std::string& path, bool isFolder) {
  return request_.forceExclude &&
         (configurationFor(path).exclude.excludes(platform::absolutePath(path), isFolder) ||
          !host::walkReaches(".", path, isFolder));
}

Input Inputs::read(const std::string& path, bool walked, std::string& error) {
  const bool isStandardInput = path == "-";
  const std::string name = !isStandardInput             ? path
                           : request_.stdinPath.empty() ? "<stdin>"
                                                        : request_.stdinPath;
  const FileRead found = isStandardInput ? host::readStandardInput(name) : files_.read(name);
  if (!found.file) {
    error = format("cannot read {}: {}", name, found.error);
    return {};
  }
  Input input{found.file, configurationFor(name).settings, walked, isStandardInput};
  input.settings.expand.dialect = dialectNamed(request_.dialect);
  input.settings.expand.query = request_.query;
  input.settings.check.strict |= request_.strict;
  return input;
}

void Inputs::refuse(const std::string& message) {
  console_.error(message);
  status_ = Status::Refused;
}

}  // namespace relata::cli
