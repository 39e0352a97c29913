#include "lsp/editor.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <stdexcept>
#include <utility>

#include "lsp/connection/uri.h"
#include "rules/fix.h"

namespace relata::lsp {
namespace {

Json positionIn(const SourceFile& file, std::size_t offset) {
  const Position place = file.positionOf(static_cast<std::uint32_t>(offset), ColumnUnit::Utf16);
  return {{"line", place.line}, {"character", place.column}};
}

Span spanIn(const SourceFile& file, const Json& range) {
  const auto offset = [&](const Json& position) {
    return file.offsetOf({position.at("line"), position.at("character")}, ColumnUnit::Utf16);
  };
  return {&file, offset(range.at("start")), offset(range.at("end"))};
}

}  // namespace

void ChangingDisk::write(const std::string& path, std::string text) {
  const std::lock_guard lock(mutex_);
  files_.add(path, std::move(text));
}

FileRead ChangingDisk::read(const std::string& path) const {
  const std::lock_guard lock(mutex_);
  return files_.read(path);
}

std::vector<std::string> ChangingDisk::sourcesIn(const std::string& folder) const {
  const std::lock_guard lock(mutex_);
  return files_.sourcesIn(folder);
}

std::string ChangingDisk::identityOf(const std::string& path) const {
  return files_.identityOf(path);
}

Json modernCapabilities() {
  return Json::parse(R"({
    "textDocument": {
      "hover": {"contentFormat": ["markdown", "plaintext"]},
      "completion": {"completionItem": {"documentationFormat": ["markdown"], "snippetSupport": true}},
      "signatureHelp": {"signatureInformation": {"parameterInformation": {"labelOffsetSupport": true}}},
      "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
      "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
      "codeLens": {},
      "rename": {"prepareSupport": true},
      "publishDiagnostics": {
        "relatedInformation": true, "codeDescriptionSupport": true, "tagSupport": {"valueSet": [1]}
      }
    }
  })");
}

Editor::Editor(Setup setup) : rootUri_(setup.rootUri) {
  const std::string root = Uris().pathOf(rootUri_);
  for (const auto& [name, text] : setup.files)
    disk_->write(std::filesystem::path(root) / name, unmarked(text));
  const auto deliver = [this](std::string_view bytes) {
    const std::lock_guard lock(mutex_);
    frames_.feed(bytes);
    inbox_.push_back(Json::parse(frames_.next().value().body));
    arrived_.notify_all();
  };
  server_ = std::make_unique<Server>(workspace::Environment{disk_, setup.projectOf}, deliver,
                                     setup.threading, setup.cacheFolder);
  if (!setup.initialize) return;
  const Json params = {{"rootUri", rootUri_},
                       {"capabilities", setup.capabilities},
                       {"initializationOptions", setup.options}};
  offers_ = replyTo(start("initialize", params)).at("result").at("capabilities");
  notify("initialized", Json::object());
}

Editor::Editor(const std::string& markedText, std::map<std::string, std::string> files)
    : Editor(Setup{std::move(files)}) {
  type("main.scm", markedText);
}

std::string Editor::uri(const std::string& name) const {
  return name.find(':') != std::string::npos ? name : rootUri_ + "/" + name;
}

void Editor::type(const std::string& name, const std::string& markedText) {
  const SourceFile file(name, unmarked(markedText));
  const auto markAt = [&](const char* mark) {
    const std::size_t at = std::min(markedText.find(mark), markedText.find("‸"));
    return positionIn(file,
                      at == std::string::npos ? 0 : unmarked(markedText.substr(0, at)).size());
  };
  here_ = {{"textDocument", {{"uri", uri(name)}}},
           {"position", markAt("‸")},
           {"range", {{"start", markAt("«")}, {"end", markAt("»")}}}};
  Json document = {{"uri", uri(name)}, {"version", ++versions_[name]}};
  const bool isNew = buffers_.insert_or_assign(name, file.text()).second;
  if (isNew) {
    document.update({{"languageId", "scheme"}, {"text", file.text()}});
    return notify("textDocument/didOpen", {{"textDocument", document}});
  }
  const Json change = {{"text", file.text()}};
  notify("textDocument/didChange",
         {{"textDocument", document}, {"contentChanges", Json::array({change})}});
}

void Editor::close(const std::string& name) {
  buffers_.erase(name);
  notify("textDocument/didClose", {{"textDocument", {{"uri", uri(name)}}}});
}

void Editor::notify(const std::string& method, Json params) {
  const Json message = {{"jsonrpc", "2.0"}, {"method", method}, {"params", std::move(params)}};
  sendBytes(rpc::framed(message.dump()));
}

int Editor::start(const std::string& method, Json params) {
  const Json message = {
      {"jsonrpc", "2.0"}, {"id", nextId_}, {"method", method}, {"params", std::move(params)}};
  sendBytes(rpc::framed(message.dump()));
  return nextId_++;
}

Json Editor::here(const Json& extra) const {
  Json params = here_;
  params.merge_patch(extra);
  return params;
}

Json Editor::replyTo(const Json& id) {
  return take(
      [&](const Json& message) { return !message.contains("method") && message["id"] == id; });
}

Json Editor::ask(const std::string& method, const Json& extra) {
  Json reply = replyTo(start(method, here(extra)));
  EXPECT_TRUE(reply.contains("result")) << method << ": " << reply;
  return reply["result"];
}

Json Editor::errorOf(const std::string& method, const Json& extra) {
  Json reply = replyTo(start(method, here(extra)));
  if (!reply.contains("error")) throw std::runtime_error("no error in " + reply.dump());
  return reply["error"];
}

void Editor::answer(const Json& request, Json result) {
  const Json message = {{"jsonrpc", "2.0"}, {"id", request["id"]}, {"result", std::move(result)}};
  sendBytes(rpc::framed(message.dump()));
}

Json Editor::take(const std::function<bool(const Json&)>& matches) {
  std::unique_lock lock(mutex_);
  auto found = inbox_.end();
  const auto hasCome = [&] {
    found = std::find_if(inbox_.begin(), inbox_.end(), matches);
    return found != inbox_.end();
  };
  if (!arrived_.wait_for(lock, std::chrono::seconds(30), hasCome)) {
    throw std::runtime_error("the message did not come; these did: " + Json(inbox_).dump());
  }
  Json message = std::move(*found);
  inbox_.erase(found);
  return message;
}

std::vector<Json> Editor::takeAll(const std::string& method) {
  const std::lock_guard lock(mutex_);
  std::vector<Json> taken;
  std::erase_if(inbox_, [&](const Json& message) {
    if (message.value("method", "") != method) return false;
    taken.push_back(message);
    return true;
  });
  return taken;
}

std::vector<Json> Editor::untaken() {
  const std::lock_guard lock(mutex_);
  return inbox_;
}

Json Editor::diagnostics(const std::string& name) {
  const auto isCurrent = [&](const Json& message) {
    return message.value("method", "") == "textDocument/publishDiagnostics" &&
           message["params"]["uri"] == uri(name) &&
           message["params"].value("version", 0) == (buffers_.contains(name) ? versions_[name] : 0);
  };
  Json last = take(isCurrent);
  while (std::ranges::any_of(untaken(), isCurrent)) last = take(isCurrent);
  return last["params"]["diagnostics"];
}

std::vector<std::string> Editor::rules(const std::string& name) {
  Json serious = Json::array();
  for (const Json& diagnostic : diagnostics(name)) {
    if (diagnostic["severity"] <= 2) serious.push_back(diagnostic);
  }
  return pluck(serious, "code");
}

SourceFile Editor::fileNamed(const std::string& name) const {
  if (buffers_.contains(name)) return {name, buffers_.at(name)};
  return *disk_->read(Uris().pathOf(uri(name))).file;
}

std::string Editor::edited(const Json& edit, const std::string& name) const {
  const SourceFile file = fileNamed(name);
  std::vector<TextEdit> edits;
  for (const Json& one : edit.is_array() ? edit : edit.at("changes").value(uri(name), Json())) {
    edits.push_back({spanIn(file, one.at("range")), one.at("newText")});
  }
  return rules::applyEdits(file.text(), edits);
}

std::string Editor::marked(const Json& items, const std::string& name) const {
  Json edits = Json::array();
  for (const Json& item : items) {
    if (item.value("uri", uri(name)) != uri(name)) continue;
    const Json& range = item.contains("range") ? item["range"] : item;
    edits.push_back({{"range", range}, {"newText", "«" + textOf(range, name) + "»"}});
  }
  return edited(edits, name);
}

std::string Editor::textOf(const Json& range, const std::string& name) const {
  const SourceFile file = fileNamed(name);
  return std::string(spanIn(file, range).text());
}

std::string unmarked(std::string text) {
  for (const std::string_view mark : {"‸", "«", "»"}) {
    for (std::size_t at = 0; (at = text.find(mark, at)) != std::string::npos;) {
      text.erase(at, mark.size());
    }
  }
  return text;
}

std::string onlyCursor(std::string text) {
  const std::size_t cursor = unmarked(text.substr(0, text.find("‸"))).size();
  return unmarked(std::move(text)).insert(cursor, "‸");
}

std::string withoutCursor(std::string text) { return text.erase(text.find("‸"), sizeof("‸") - 1); }

std::vector<std::string> pluck(const Json& items, const std::string& key) {
  std::vector<std::string> values;
  for (const Json& item : items) values.push_back(item.at(Json::json_pointer("/" + key)));
  return values;
}

}  // namespace relata::lsp
