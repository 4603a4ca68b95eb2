#include "support/spool.h"

#include <cstring>
#include <random>

#include "support/message.h"

namespace convex_cover {

Spool::~Spool() {
  file_.close();
  std::error_code ignored;
  if (!path_.empty()) std::filesystem::remove(path_, ignored);
}

void Spool::add(std::string_view record) {
  const std::size_t size = record.size();
  lastBlock_.append(reinterpret_cast<const char*>(&size), sizeof size).append(record);
  if (lastBlock_.size() < 1 << 20) return;
  if (blockSizes_.empty()) {
    std::error_code error;
    std::random_device random;
    path_ = std::filesystem::temp_directory_path(error) /
            say("convex_cover_partial_{}{}", random(), random());
    if (!error) file_.open(path_, file_.in | file_.out | file_.trunc | file_.binary);
    // Where an open file can lose its name, not even a kill leaves it behind.
    std::filesystem::remove(path_, error);
  }
  file_.write(lastBlock_.data(), std::ssize(lastBlock_)).flush();
  requireGood();
  blockSizes_.push_back(lastBlock_.size());
  lastBlock_.clear();
}

void Spool::forEach(const std::function<void(std::string_view)>& take) {
  const auto takeEach = [&](std::string_view block) {
    for (std::size_t size = 0; !block.empty(); block.remove_prefix(sizeof size + size)) {
      std::memcpy(&size, block.data(), sizeof size);
      take(block.substr(sizeof size, size));
    }
  };
  file_.seekg(0);
  std::string block;
  for (const std::size_t size : blockSizes_) {
    block.resize(size);
    file_.read(block.data(), std::ssize(block));
    requireGood();
    takeEach(block);
  }
  takeEach(lastBlock_);
}

void Spool::requireGood() const {
  if (file_.good()) return;
  fail(
      "Could not keep a copy of {} in the temporary folder. Free some space there, or set TMPDIR "
      "(TMP on Windows) to another folder.",
      named(parameter_));
}

}  // namespace convex_cover
