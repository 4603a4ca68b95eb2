#include "command/streams.h"

#include <cstdio>
#include <fstream>
#include <utility>

#include "ogr/paths.h"
#include "support/message.h"

namespace convex_cover {

void Streams::redirect(LayerAddress& input) {
  if (input.dataset != "-" && input.dataset != "/vsistdin/" && input.dataset != "/dev/stdin")
    return;
  if (std::exchange(hasInput_, true))
    fail("Only one input can be the standard input. Give a file.");
  input.dataset = pathOf("input.geojsonl");
  std::ofstream file(toPath(input.dataset), std::ios::binary);
  std::string block(1 << 16, '\0');
  bool isBlank = true;
  while (const std::size_t size = std::fread(block.data(), 1, block.size(), stdin)) {
    isBlank = isBlank && trimmed({block.data(), size}).empty();
    file.write(block.data(), static_cast<std::streamsize>(size));
  }
  if (isBlank) file << R"({"type": "FeatureCollection", "features": []})";
  if (std::ferror(stdin) != 0 || !file.flush()) {
    fail("Could not copy the standard input to the temporary folder. Free some space there.");
  }
}

void Streams::redirect(Destination& output) {
  if (output.uri != "-" && output.uri != "/vsistdout/" && output.uri != "/dev/stdout") return;
  if (!output_.empty()) fail("Only one output can be the standard output. Give a file.");
  if (output.driver.empty()) output.driver = "GeoJSONSeq";
  output.uri = output_ = pathOf("stdout");
  output.shownName = "the standard output";
}

void Streams::flush() const {
  if (output_.empty()) return;
  if (entriesOf(folderOf(output_)).size() > (hasInput_ ? 2 : 1)) {
    fail("That output needs several files, so it cannot go to the standard output. Give a file.");
  }
  FileReader file(output_);
  for (std::string block; !(block = file.read()).empty();) {
    if (std::fwrite(block.data(), 1, block.size(), stdout) != block.size()) break;
  }
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    fail("Could not write to the standard output. Check what reads it, and the free space.");
  }
}

std::string Streams::pathOf(const std::string& name) {
  if (!folder_) folder_.emplace();
  return folder_->pathOf(name);
}

}  // namespace convex_cover
