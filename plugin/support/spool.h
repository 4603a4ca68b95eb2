#pragma once

#include <filesystem>
#include <fstream>
#include <functional>
#include <string>
#include <vector>

namespace convex_cover {

/// Records that wait to be read. All but the last megabyte lie in a temporary file, so that memory
/// does not grow with their number.
class Spool {
 public:
  /// The records are those of that parameter's layer.
  explicit Spool(std::string parameter) : parameter_(std::move(parameter)) {}
  Spool(const Spool&) = delete;
  Spool& operator=(const Spool&) = delete;
  ~Spool();

  void add(std::string_view record);

  /// After the last add(), any number of times.
  void forEach(const std::function<void(std::string_view)>& take);

 private:
  void requireGood() const;

  std::string parameter_;
  std::string lastBlock_;
  std::vector<std::size_t> blockSizes_;  ///< Of those in the file.
  std::filesystem::path path_;
  std::fstream file_;
};

}  // namespace convex_cover
