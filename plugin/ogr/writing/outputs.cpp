#include "ogr/writing/outputs.h"

#include "ogr/paths.h"
#include "ogr/postgres.h"
#include "ogr/sqlite.h"
#include "ogr/writing/database_file.h"
#include "ogr/writing/earlier_output.h"
#include "ogr/writing/file_output.h"
#include "ogr/writing/format_geometry.h"
#include "ogr/writing/postgres_output.h"
#include "support/message.h"

namespace convex_cover {
namespace {

template <class Action>
void asWritingOf(const std::string& parameter, Action action) {
  try {
    action();
  } catch (const fs::filesystem_error& error) {
    failWriting(parameter, error.code().message());
  } catch (const sqlite::Error& error) {
    failWriting(parameter, error.what());
  }
}

}  // namespace

Output tableOutput(Destination destination) {
  if (isPostgres(destination.uri)) return postgresOutput(std::move(destination));
  destination.resolve();
  return {destination.parameter,
          destination.place(),
          [destination](OutputSession& session) {
            return destination.isDatabaseFile() ? stageInDatabase(destination, session)
                                                : stageFile(destination, session);
          },
          true,
          [destination] { return oldFieldsAt(destination); },
          [destination](const Crs& crs) { return handoverOf(destination.format(), crs); }};
}

Output documentOutput(Destination destination) {
  destination.resolveFile();
  return {destination.parameter, destination.place(),
          [destination](OutputSession& session) { return stageDocument(destination, session); },
          true, [destination] { return oldFieldsAt(destination); }};
}

void Outputs::protect(const std::string& input, const Places& storage) {
  for (const Place& place : storage) {
    claims_.emplace_back(input, place);
    if (place.isOpaque) opaqueInput_ = input;
  }
}

void Outputs::requireProof(const Output& output, const Tables& tables) const {
  if (opaqueInput_.empty() || !output.replaces) return;
  const std::optional<Strings> old = output.oldFields ? output.oldFields() : output.place.fields;
  const auto table = tables.find(output.parameter);
  if (!old || (table != tables.end() && areFieldsOf(table->second, *old))) return;
  fail(
      "{} would overwrite data that is no earlier output, and that may lie behind {}, which is a "
      "view, a query or a virtual layer. Choose another name, or delete that data first.",
      named(output.parameter), named(opaqueInput_));
}

void Outputs::add(Output output) {
  if (const std::string user = userOf(output.place); !user.empty()) {
    fail("{} would overwrite {}. Choose another file, or a new table in a GeoPackage.",
         named(output.parameter), named(user));
  }

  claims_.emplace_back(output.parameter, output.place);
  outputs_.push_back(std::move(output));
}

std::string Outputs::userOf(const Place& place) const {
  for (const auto& [parameter, claimed] : claims_) {
    if (claimed.isChangedBy(place)) return parameter;
  }
  return {};
}

void Outputs::claim(const std::string& parameter, const std::string& path) {
  for (const auto& [user, claimed] : claims_) {
    if (user == parameter || !claimed.isChangedBy({path})) continue;
    fail("{} needs the file {}, which would overwrite {}. Choose another name.", named(parameter),
         path, named(user));
  }
  claims_.emplace_back(parameter, Place{path});
}

std::map<std::string, std::string> Outputs::write(const Tables& tables, const Documents& documents,
                                                  Progress& progress) {
  const auto weightOf = [&](const Output& output) {
    const auto table = tables.find(output.parameter);
    return 1.0 + (table != tables.end() ? table->second.rowCount : 0);
  };
  double weightLeft = 0;
  for (const Output& output : outputs_) weightLeft += weightOf(output);

  for (const Output& output : outputs_) requireProof(output, tables);

  OutputSession session{tables, documents, progress, *this};
  std::vector<std::unique_ptr<StagedOutput>> staged(outputs_.size());
  const auto forEachOutput = [&](const auto& action) {
    for (std::size_t i = 0; i < outputs_.size(); ++i) {
      asWritingOf(outputs_[i].parameter, [&] { action(outputs_[i], staged[i]); });
    }
  };
  forEachOutput([&](const Output& output, auto& slot) {
    progress.begin(progress.phaseEnd() + (99 - progress.phaseEnd()) * weightOf(output) / weightLeft,
                   say("Writing {}…", named(output.parameter)));
    weightLeft -= weightOf(output);
    slot = output.stage(session);
  });
  forEachOutput([](const Output&, auto& slot) { slot->prepare(); });

  progress.beginLastStep();
  std::map<std::string, std::string> results;
  // A commit may fail where a rename hardly can, and a kill must not find files ahead of it.
  std::string committed;
  try {
    for (const bool undoable : {false, true}) {
      forEachOutput([&](const Output& output, auto& slot) {
        if (slot->isUndoable() != undoable) return;
        results[output.parameter] = slot->install();
        const bool isStored = !output.place.file.empty() || !output.place.database.empty();
        if (!undoable && isStored)
          committed += (committed.empty() ? "" : ", ") + named(output.parameter);
      });
    }
  } catch (const Error& error) {
    if (committed.empty()) throw;
    fail("{}\nOnly these had been replaced by then, and stay: {}.", error.what(), committed);
  }
  forEachOutput([](const Output&, auto& slot) { slot->keep(); });
  return results;
}

}  // namespace convex_cover
