#pragma once

#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "expand/implementation/assessment.h"
#include "expand/implementation/implementation.h"
#include "expand/modules/locate.h"
#include "expand/modules/top_level.h"

namespace relata::expand {

struct Export {
  Symbol name;
  Meaning* meaning = nullptr;
};

/// The names that one import brings.
struct ImportSet {
  /// The path or library, without what filters or renames it.
  const Datum* source = nullptr;
  std::vector<Export> names = {};
  /// Built in or unknown, so it may hold any built-in name.
  bool isOpen = false;
};

/// A Racket module, a library, or the top level that files are loaded into.
struct Module {
  Scope* scope = nullptr;
  Module* parent = nullptr;
  /// It has no way to say what it exports.
  bool exportsAll = false;
  std::vector<const Datum*> provides = {};
  std::vector<ImportSet> imports = {};
  /// `module+` forms, which come after the rest of the body.
  std::vector<const Datum*> postponed = {};
  std::map<std::string, Module*, std::less<>> submodules = {};
  /// Set when the body has been scanned.
  std::vector<Export> exports = {};
};

/// Where a top-level form stands.
struct FormPosition {
  Module* module = nullptr;
  const Document* document = nullptr;
  Origin origin = Origin::Entry;
  /// In a miniKanren implementation that the solver stands in for.
  bool internal = false;
  /// In an entry that holds both an implementation and queries, so that only its goal forms are
  /// replaced.
  bool hasOwnImplementation = false;
  /// In code that only macros use.
  bool forSyntax = false;
};

/// What the imports have shown about the user's miniKanren.
struct Detection {
  /// The last one imported.
  std::optional<Implementation> implementation;
  /// The file or library that it is.
  std::string source;
  /// It was read from a file.
  bool isVendored = false;
  /// The entry imports it in order to use it: not through the file that loads the entry, and not
  /// after definitions that adapt it to another Scheme.
  bool isOwn = false;
};

/// Scans a root file and all that it imports into the top level.
class Loader {
 public:
  Loader(Expander& expander, TopLevel& topLevel, const FileSystem& files,
         const ExpandOptions& options);

  /// `root` is the entry or a file that loads it. Unless `whole`, stops at the entry's end.
  void scanRoot(const std::shared_ptr<const Document>& root, bool whole);
  /// Null if the root never came to load the entry.
  Module* entryModule() const { return entryModule_; }
  const Detection& detection() const { return detection_; }
  const std::vector<ScannedForm>& scanned() const { return scanned_; }

  Expander& expander() { return x_; }
  TopLevel& topLevel() { return topLevel_; }
  /// As the program's Scheme reads them.
  Items formsOf(const Document& document);
  void scan(const Datum& form, const FormPosition& place);
  /// Gives each form an allowance of its own.
  void scanAll(Items forms, const FormPosition& place);

  /// Which folders a relative path is tried in first.
  enum class Search : bool { BesideFile, BesideRoot };
  Located find(std::span<const std::string> names, Search search, const FormPosition& place);
  /// Adds to the folders in which relative paths are tried, as `source-directories` does.
  void addSearchFolder(std::string_view folder);
  /// For a `load` whose turn comes only when the program runs: reads the sources whose names are
  /// written in the program, and in those in turn.
  void readNamedSources();
  /// From now on no file is read, and `load` finds only those sources.
  void closeFiles() { files_ = nullptr; }
  bool readsFiles() const { return files_ != nullptr; }
  /// The forms of a file that is included inside another form. Throws `Refusal`.
  Items includeNested(const Datum& target);
  /// Reports that `target` could not be read.
  void reportMissing(const Datum& target, const Located& located, Severity severity);
  /// Scans a file's forms into the module at `place`.
  void load(const Datum& target, const Located& located, const FormPosition& place);
  /// The module that a file is, scanned once; null when it is part of a cycle.
  Module* require(const Datum& target, const Located& located, const FormPosition& place);
  /// The module that `module->namespace` gives for `path`. Throws `Refusal`.
  Module& namespaceAt(std::string_view path) const;
  /// Notes the import of a miniKanren that is built in.
  void useLibrary(const Implementation& implementation, std::string name,
                  const FormPosition& place);

  Module& openModule(Scope* outer, Module* parent);
  /// Scans `forms` as the body of `module`, then its postponed submodules, and finds its exports.
  void scanModule(Module& module, Items forms, FormPosition place);
  /// By the words of their names.
  std::map<std::string, Module*> libraries;
  /// Set before the scan.
  bool isMitScheme = false;

 private:
  struct OpenFile {
    std::string identity;
    /// The import that opened it.
    Span import;
  };

  void noteIdentity(const Document& document, const std::string& identity);
  void scanDefinition(const Form& definer, const Datum& form, const Datum& name,
                      const FormPosition& place);
  bool setsUpEntry(const Datum& expression) const;
  void scanExpression(const Datum& form, const FormPosition& place);
  bool scanAroundEntry(const Datum& form, const FormPosition& place);
  Located findFrom(const std::string& importer, std::span<const std::string> names, Search search);
  std::optional<std::string> folderAboveNamesake(std::string_view path) const;
  void noteAssignments(const Datum& definition, Scope& scope);
  bool bindNative(const Datum& name, const FormPosition& place);
  bool open(const Datum& target, const Located& located);
  FormPosition enter(const std::shared_ptr<const Document>& document, FormPosition place);
  Module& scanFileModule(const std::shared_ptr<const Document>& document, Origin origin);
  void requireNamespaces(const FormPosition& place);
  void adopt(const std::shared_ptr<const Document>& document);

  Expander& x_;
  TopLevel& topLevel_;
  const FileSystem* files_;
  const ExpandOptions& options_;
  std::string entryIdentity_;
  std::string rootFolder_;
  std::vector<std::string> searchFolders_;
  /// By the text of the string that names each.
  std::map<std::string, Located, std::less<>> namedSources_;
  /// How many of the program's documents have been searched for such strings.
  std::size_t documentsSearched_ = 0;
  /// For a file that is included inside a form, the file of that form.
  std::map<const SourceFile*, const SourceFile*> includers_;
  std::deque<Module> modules_;
  std::map<std::string, Module*> required_;
  std::map<std::string, Module*, std::less<>> namespaces_;
  std::vector<OpenFile> open_;
  std::size_t filesOpened_ = 0;
  Module* entryModule_ = nullptr;
  bool afterEntry_ = false;
  bool stopsAfterEntry_ = false;
  Detection detection_;
  std::vector<ScannedForm> scanned_;
};

}  // namespace relata::expand
