#pragma once

#include <memory>

#include "data/source.h"
#include "support/spool.h"

namespace convex_cover {

/// Gives a source's records again without holding them in memory: from the source itself if it is
/// repeatable, and otherwise from a temporary file.
class SecondReading {
 public:
  /// `fields` are those of the first reading.
  SecondReading(std::shared_ptr<Source> source, std::vector<int> fields);

  /// Takes each record of the first reading.
  void note(const Record& record);

  /// On any thread, any number of times. Fails, at the latest after the last record, if the source
  /// has changed.
  void replay(const RecordHandler& handle);

  [[noreturn]] void failAsChanged() const;
  const Source& source() const { return *source_; }

 private:
  void replaySpool(const RecordHandler& handle);

  std::shared_ptr<Source> source_;
  std::vector<int> fields_;
  std::size_t count_ = 0;
  std::uint64_t digest_ = 0;
  std::string encoded_;
  Spool spool_;
};

}  // namespace convex_cover
