#include "mutation/measurement.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "base/text.h"
#include "host/disk.h"
#include "mutation/behaviour.h"
#include "mutation/declaring.h"
#include "rules/check.h"
#include "rules/fix.h"

namespace relata::mutation {
namespace {

/// The disk, with other text for one file.
class EditedFiles : public host::DiskFileSystem {
 public:
  void edit(const SourceFile& file, std::string text) {
    identity_ = identityOf(file.path());
    edited_ = std::make_shared<SourceFile>(file.path(), std::move(text));
  }

  bool isEdited(const SourceFile& file) const { return &file == edited_.get(); }

  FileRead read(const std::string& path) const override {
    return edited_ && identityOf(path) == identity_ ? FileRead{edited_}
                                                    : DiskFileSystem::read(path);
  }

  /// Null when the file cannot be read.
  std::shared_ptr<const Program> programAt(const std::string& path) const {
    const FileRead source = read(path);
    return source.file ? expandProgram(readDocument(source.file), *this) : nullptr;
  }

 private:
  std::string identity_;
  std::shared_ptr<const SourceFile> edited_;
};

struct Report {
  std::string text;
  /// Where it and its notes start in the mutated file.
  std::vector<std::uint32_t> offsets = {};
};

/// The diagnostics of each severity and rule, the most severe first.
using Reports = std::map<std::pair<Severity, std::string>, std::vector<Report>>;

/// Whether a rule has more errors or warnings than before, and one points into `goal` as it stands
/// after `edits`.
bool locates(const Reports& before, const Reports& after, const Span& goal,
             const std::vector<TextEdit>& edits) {
  std::size_t begin = goal.begin;
  std::size_t end = goal.end;
  for (const TextEdit& edit : edits) {
    const std::size_t growth = edit.replacement.size() - edit.span.text().size();
    if (edit.span.end <= goal.begin) begin += growth;
    if (edit.span.begin < goal.end) end += growth;
  }
  return std::ranges::any_of(after, [&](const auto& entry) {
    const auto earlier = before.find(entry.first);
    const bool isNew = earlier == before.end() || entry.second.size() > earlier->second.size();
    return isNew && entry.first.first <= Severity::Warning &&
           std::ranges::any_of(entry.second, [&](const Report& report) {
             return std::ranges::any_of(report.offsets,
                                        [&](std::uint32_t at) { return begin <= at && at < end; });
           });
  });
}

/// The first severity and rule that has more diagnostics than before, or null.
const Reports::value_type* firstNewReport(const Reports& before, const Reports& after) {
  for (const auto& entry : after) {
    const auto earlier = before.find(entry.first);
    if (earlier == before.end() || entry.second.size() > earlier->second.size()) return &entry;
  }
  return nullptr;
}

/// The mutants of one file, judged by one program.
class FileMeasurement {
 public:
  FileMeasurement(const Program& program, const SourceFile& file, const Behaviour& behaviour,
                  const Settings& settings, Results& results)
      : entry_(program.entry->file->path()),
        file_(file),
        behaviour_(behaviour),
        settings_(settings),
        results_(results),
        before_(reportsOn(program)) {
    for (const auto& [key, texts] : before_) {
      if (key.first <= Severity::Warning) results.reportsBeforeMutation += texts.size();
    }
  }

  /// Prepares to judge each mutant with the file's inferred types declared, too.
  void declare(const std::shared_ptr<const Program>& program) {
    declarations_ = declarationsFor(program, file_);
    files_.edit(file_, rules::applyEdits(file_.text(), declarations_));
    beforeWhenDeclared_ = reportsOn(*files_.programAt(entry_));
    for (const auto& [key, reports] : beforeWhenDeclared_) {
      if (key.first > Severity::Warning || reports.size() <= before_[key].size()) continue;
      results_.reportsFromDeclaring += reports.size() - before_[key].size();
      if (settings_.log != nullptr) *settings_.log << "declared: " << reports.back().text << "\n";
    }
  }

  void judge(const Mutant& mutant, double places) {
    files_.edit(file_, rules::applyEdits(file_.text(), mutant.edits));
    const auto program = files_.programAt(entry_);
    const Reports after = reportsOn(*program);
    const auto* report = firstNewReport(before_, after);
    const bool caught = report != nullptr && report->first.first <= Severity::Warning;
    Tally& tally = results_.tallies[static_cast<std::size_t>(mutant.mutation)];
    if (!behaviour_.differsFrom(*program)) {
      ++tally.same;
      if (!caught) return;
      ++tally.sameButReported;
      return log(mutant, "same, but " + report->second.back().text);
    }
    ++tally.changed;
    tally.changedPlaces += places;
    if (settings_.inTerms) locate(mutant, after, tally);
    if (caught) {
      ++tally.caught;
      tally.caughtPlaces += places;
      ++results_.caughtByRule[report->first.second];
    } else {
      tally.hinted += report != nullptr ? 1 : 0;
      if (!settings_.inTerms)
        log(mutant, report != nullptr ? "only " + report->first.second : "missed");
    }
  }

 private:
  void locate(const Mutant& mutant, const Reports& after, Tally& tally) {
    const bool isLocated = locates(before_, after, mutant.goal, mutant.edits);
    std::vector<TextEdit> edits = declarations_;
    edits.insert(edits.end(), mutant.edits.begin(), mutant.edits.end());
    files_.edit(file_, rules::applyEdits(file_.text(), edits));
    const bool isLocatedWhenDeclared =
        locates(beforeWhenDeclared_, reportsOn(*files_.programAt(entry_)), mutant.goal, edits);
    tally.located += isLocated ? 1 : 0;
    tally.locatedWhenDeclared += isLocatedWhenDeclared ? 1 : 0;
    if (!isLocatedWhenDeclared) return log(mutant, isLocated ? "missed if declared" : "missed");
    if (!isLocated) log(mutant, "missed unless declared");
  }

  /// What `relata check` says of the entry and of the mutated file.
  Reports reportsOn(const Program& program) const {
    Reports reports;
    const auto add = [&](const Program& checked) {
      for (const Diagnostic& found : rules::check(checked)) {
        Report report{format("{} at {}:{} ({})", found.rule, found.span.file->path(),
                             found.span.lineNumber(), found.message)};
        const auto addPlace = [&](const Span& span) {
          if (span && files_.isEdited(*span.file)) report.offsets.push_back(span.begin);
        };
        addPlace(found.span);
        for (const Note& note : found.notes) addPlace(note.span);
        reports[{found.severity, found.rule}].push_back(std::move(report));
      }
    };
    add(program);
    if (file_.path() != entry_) add(*files_.programAt(file_.path()));
    return reports;
  }

  void log(const Mutant& mutant, const std::string& verdict) const {
    if (settings_.log == nullptr) return;
    const Span& span = mutant.edits.front().span;
    const Position at = file_.positionOf(span.begin, ColumnUnit::CodePoint);
    *settings_.log << format("{}:{}:{}: {}: {}: {}\n", file_.path(), at.line + 1, at.column + 1,
                             mutationNames[static_cast<std::size_t>(mutant.mutation)], verdict,
                             excerpt(file_.lineText(at.line), 100));
  }

  EditedFiles files_;
  std::string entry_;
  const SourceFile& file_;
  const Behaviour& behaviour_;
  const Settings& settings_;
  Results& results_;
  Reports before_;
  std::vector<TextEdit> declarations_;
  Reports beforeWhenDeclared_;
};

/// Draws without `std::shuffle`, whose order differs between standard libraries.
void judgeSample(std::vector<Mutant> mutants, std::size_t limit, std::mt19937& random,
                 FileMeasurement& measurement) {
  const std::size_t count = std::min(limit, mutants.size());
  for (std::size_t i = 0; i < count; ++i) {
    std::swap(mutants[i], mutants[i + random() % (mutants.size() - i)]);
    measurement.judge(mutants[i], static_cast<double>(mutants.size()) / static_cast<double>(count));
  }
}

}  // namespace

void tryProgram(const std::string& path, const Settings& settings, Results& results) {
  const EditedFiles files;
  const auto program = files.programAt(path);
  if (!program || !rules::getsDiagnostics(*program)) return;
  std::optional<Behaviour> behaviour;
  for (const auto& document : program->documents) {
    const SourceFile& file = *document->file;
    if (!files.read(file.path()).file || results.mutatedTexts.contains(std::string(file.text())))
      continue;
    std::mt19937 random(settings.seed);
    const std::vector<Mutant> mutants = mutantsOf(*program, *document, random, settings.inTerms);
    if (mutants.empty()) continue;
    if (!behaviour) behaviour.emplace(*program, settings.steps);
    if (behaviour->empty()) return;
    results.mutatedTexts.emplace(file.text());
    FileMeasurement measurement(*program, file, *behaviour, settings, results);
    if (settings.inTerms) measurement.declare(program);
    for (std::size_t kind = 0; kind < mutationNames.size(); ++kind) {
      if (isSlipInTerm(static_cast<Mutation>(kind)) != settings.inTerms) continue;
      std::vector<Mutant> ofKind;
      std::copy_if(
          mutants.begin(), mutants.end(), std::back_inserter(ofKind),
          [&](const Mutant& mutant) { return mutant.mutation == static_cast<Mutation>(kind); });
      judgeSample(std::move(ofKind), settings.perKind, random, measurement);
    }
  }
}

}  // namespace relata::mutation
