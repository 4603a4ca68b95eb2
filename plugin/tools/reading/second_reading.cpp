#include "tools/reading/second_reading.h"

#include <cstring>

#include "geometry/wkb_reader.h"
#include "geometry/wkb_writer.h"
#include "support/message.h"

namespace convex_cover {
namespace {

void encode(const Record& record, std::string& bytes) {
  bytes.clear();
  wkb::append(bytes, record.featureId, record.wkb.size());
  bytes.append(reinterpret_cast<const char*>(record.wkb.data()), record.wkb.size());
  for (const Value& value : record.values) {
    bytes += static_cast<char>(value.index());
    if (const auto* integer = std::get_if<std::int64_t>(&value)) wkb::append(bytes, *integer);
    if (const auto* real = std::get_if<double>(&value)) wkb::append(bytes, *real);
    if (const auto* text = std::get_if<std::string>(&value)) {
      wkb::append(bytes, text->size());
      bytes += *text;
    }
  }
}

/// The record's geometry refers to `bytes`.
void decode(std::string_view bytes, Record& record) {
  const auto take = [&](std::size_t size) {
    const std::string_view taken = bytes.substr(0, size);
    bytes.remove_prefix(size);
    return taken;
  };
  const auto number = [&](auto value) {
    std::memcpy(&value, take(sizeof value).data(), sizeof value);
    return value;
  };
  record.featureId = number(std::int64_t());
  record.wkb = unsignedBytes(take(number(std::size_t())));
  for (Value& value : record.values) {
    const char kind = number(char());
    value = kind == 1   ? Value(number(std::int64_t()))
            : kind == 2 ? Value(number(double()))
            : kind == 3 ? Value(std::string(take(number(std::size_t()))))
                        : Value();
  }
}

std::uint64_t digestWith(std::uint64_t digest, const std::string& bytes) {
  return (digest ^ digest >> 32) * 0x9E3779B97F4A7C15U + std::hash<std::string>()(bytes);
}

/// The first reading has told the user all that there is to tell.
class SilentLog : public Log {
  void inform(const std::string& /*message*/) override {}
  void warn(const std::string& /*message*/) override {}
};

}  // namespace

SecondReading::SecondReading(std::shared_ptr<Source> source, std::vector<int> fields)
    : source_(std::move(source)), fields_(std::move(fields)), spool_(source_->parameter) {}

void SecondReading::note(const Record& record) {
  ++count_;
  encode(record, encoded_);
  if (!source_->isRepeatable) return spool_.add(encoded_);
  digest_ = digestWith(digest_, encoded_);
}

void SecondReading::replay(const RecordHandler& handle) {
  if (!source_->isRepeatable) return replaySpool(handle);
  SilentLog log;
  Progress progress(log, 1);
  std::size_t count = 0;
  std::uint64_t digest = 0;
  source_->read(fields_, progress, [&](const Record& record) {
    if (++count > count_) failAsChanged();
    encode(record, encoded_);
    digest = digestWith(digest, encoded_);
    handle(record);
  });
  if (digest != digest_) failAsChanged();
}

void SecondReading::replaySpool(const RecordHandler& handle) {
  Record record;
  record.values.resize(fields_.size());
  spool_.forEach([&](std::string_view bytes) {
    decode(bytes, record);
    handle(record);
  });
}

void SecondReading::failAsChanged() const {
  fail("{} has changed during the run, so no output was changed. Run again while nothing edits it.",
       named(source_->parameter));
}

}  // namespace convex_cover
