#pragma once

#include <condition_variable>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "base/source.h"
#include "lsp/server.h"
#include "rpc/framing.h"
#include "rpc/json.h"

namespace relata::lsp {

using rpc::Json;

/// Files that a test can change while the server runs.
class ChangingDisk : public FileSystem {
 public:
  void write(const std::string& path, std::string text);
  FileRead read(const std::string& path) const override;
  std::vector<std::string> sourcesIn(const std::string& folder) const override;
  std::string identityOf(const std::string& path) const override;

 private:
  mutable std::mutex mutex_;
  MemoryFileSystem files_;
};

/// The capabilities of an up-to-date client that is pushed its diagnostics.
Json modernCapabilities();

/// A client of a server in this process. Files are named from the folder /project. In a text, `‸`
/// marks the cursor, and `«` and `»` a range.
class Editor {
 public:
  struct Setup {
    std::map<std::string, std::string> files = {};
    Json capabilities = modernCapabilities();
    /// The budgets are generous, so that a busy machine changes no result.
    Json options = Json::parse(R"({"hover": {"timeoutMs": 20000}})");
    Threading threading = Threading::Inline;
    std::string rootUri = "file:///project";
    std::function<workspace::ProjectSettings(const std::string&)> projectOf = {};
    std::string cacheFolder = {};
    bool initialize = true;
  };

  explicit Editor(Setup setup);
  /// With `markedText` open as main.scm.
  explicit Editor(const std::string& markedText, std::map<std::string, std::string> files = {});

  std::string uri(const std::string& name) const;
  /// Opens the file or replaces its text, and makes it the one that requests are about.
  void type(const std::string& name, const std::string& markedText);
  void close(const std::string& name);

  void sendBytes(std::string_view bytes) { server_->receive(bytes); }
  void notify(const std::string& method, Json params);
  /// Sends exactly `params`, and returns the id.
  int start(const std::string& method, Json params);
  /// The current file, cursor and range, with `extra` merged in.
  Json here(const Json& extra = Json::object()) const;
  /// Waits for the whole reply.
  Json replyTo(const Json& id);
  /// The result of a request about `here(extra)`; an error fails the test.
  Json ask(const std::string& method, const Json& extra = Json::object());
  /// The error of the same.
  Json errorOf(const std::string& method, const Json& extra = Json::object());
  void answer(const Json& request, Json result);

  /// Waits for the first message from the server that `matches`, and takes it.
  Json take(const std::function<bool(const Json&)>& matches);
  /// Takes all those that have come with this method.
  std::vector<Json> takeAll(const std::string& method);
  std::vector<Json> untaken();
  /// Waits for diagnostics of the file's current text, and gives the rules of the last ones.
  std::vector<std::string> rules(const std::string& name = "main.scm");
  Json diagnostics(const std::string& name = "main.scm");

  /// The file's text after a `WorkspaceEdit` or a list of `TextEdit`s.
  std::string edited(const Json& edit, const std::string& name = "main.scm") const;
  /// The file's text with marks around those items' ranges that are in it.
  std::string marked(const Json& items, const std::string& name = "main.scm") const;
  std::string textOf(const Json& range, const std::string& name = "main.scm") const;

  ChangingDisk& disk() { return *disk_; }
  Server& server() { return *server_; }
  /// Destroys the server, as when its client has gone.
  void vanish() { server_.reset(); }
  const Json& offers() const { return offers_; }

 private:
  SourceFile fileNamed(const std::string& name) const;

  std::shared_ptr<ChangingDisk> disk_ = std::make_shared<ChangingDisk>();
  std::string rootUri_;
  Json offers_;
  std::map<std::string, std::string> buffers_;
  std::map<std::string, int> versions_;
  Json here_ = Json::object();
  int nextId_ = 1;

  std::mutex mutex_;
  std::condition_variable arrived_;
  rpc::FrameReader frames_;
  std::vector<Json> inbox_;
  std::unique_ptr<Server> server_;
};

/// `text` without its marks.
std::string unmarked(std::string text);
/// `text` without its range marks, or else without its cursor.
std::string onlyCursor(std::string text);
std::string withoutCursor(std::string text);

/// The member `key` of each item.
std::vector<std::string> pluck(const Json& items, const std::string& key);

}  // namespace relata::lsp
