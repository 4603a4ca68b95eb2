#pragma once

#include <string>

#include "support/progress.h"

namespace convex_cover {

/// Turns a source's bytes into UTF-8, so that different bytes stay different text.
class TextDecoder {
 public:
  /// `encoding` may be empty. With `isRaw` it applies to all text, and otherwise only to text that
  /// is not UTF-8 already. Fails if it is not known.
  TextDecoder(std::string parameter, const std::string& encoding, bool isRaw);

  /// Fails for bytes that are not in the encoding given. With none, takes them for Windows-1252.
  void decode(std::string& text);

  /// Bytes that decode() would turn into the text.
  std::string encoded(const std::string& text) const;

  /// Once, if the encoding had to be guessed.
  void warnOfGuess(Progress& progress);

 private:
  std::string parameter_;
  std::string encoding_;
  bool isRaw_;
  std::string firstGuess_;
  bool hasWarned_ = false;
};

}  // namespace convex_cover
