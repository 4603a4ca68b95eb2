#pragma once

#include <filesystem>
#include <fstream>
#include <memory>

#include "data/source.h"

namespace convex_cover {

/// Gives a source's records again without holding them in memory: from the source itself if it is
/// repeatable, and otherwise from a temporary file.
class SecondReading {
 public:
  /// `fields` are those of the first reading.
  SecondReading(std::shared_ptr<Source> source, std::vector<int> fields);
  ~SecondReading();
  SecondReading(const SecondReading&) = delete;

  /// Takes each record of the first reading.
  void note(const Record& record);

  /// On any thread, any number of times. Fails, at the latest after the last record, if the source
  /// has changed.
  void replay(const RecordHandler& handle);

  [[noreturn]] void failAsChanged() const;
  const Source& source() const { return *source_; }

 private:
  void replaySpool(const RecordHandler& handle);
  void requireSoundSpool() const;

  std::shared_ptr<Source> source_;
  std::vector<int> fields_;
  std::size_t count_ = 0;
  std::uint64_t digest_ = 0;
  std::string encoded_;
  std::filesystem::path spoolPath_;  ///< Empty if the source is read again.
  std::fstream spool_;
};

}  // namespace convex_cover
