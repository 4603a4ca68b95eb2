#pragma once

#include "command/hosted/channel.h"
#include "data/source.h"

namespace convex_cover {

/// A frame of the Python package. It asks for each part when that is first read, and keeps it:
///
///   column(parameter, field)   gives an array of values; or null, and then 8 bytes for each row.
///   shapes(parameter)          gives null, and then three blocks for each batch of rows: a Shape
///                              for each row, the points, and the WKB.
///
/// A feature's ID is "firstId" plus its row. If "hasRowField", the last field holds that too. It
/// stands for the whole row wherever all fields are copied, and the others are then NULL.
class FrameSource : public Source {
 public:
  /// Leaves the CRS to the caller.
  FrameSource(const std::string& parameterName, const Json& frame, Channel& channel);

  void read(const std::vector<int>& wantedFields, Progress& progress,
            const RecordHandler& handle) override;

 private:
  struct Shape {
    std::uint32_t type;  ///< A point, a line or a polygon of one ring; or 0 for WKB.
    std::uint32_t size;  ///< In points, or in bytes of WKB.
  };

  struct Batch {
    std::string shapes;
    std::string points;
    std::string wkb;
  };

  const std::vector<Value>& column(int field);
  void receiveBatch();

  Channel& channel_;
  std::size_t rowCount_;
  std::int64_t firstId_;
  bool hasRowField_;
  std::map<int, std::vector<Value>> columns_;
  std::vector<Batch> batches_;
  std::size_t receivedRows_ = 0;
};

}  // namespace convex_cover
