#include "cluster/packing.hpp"

#include <algorithm>

#include "core/error.hpp"

namespace firebreak::cluster {
namespace {

template <class T>
concept Number = std::is_arithmetic_v<T>;

struct Packer {
  std::string bytes;

  template <Number T>
  void put_all(std::span<const T> numbers) {
    bytes.append(reinterpret_cast<const char*>(numbers.data()), numbers.size_bytes());
  }
  template <Number T>
  void put(T number) {
    put_all<T>({&number, 1});
  }
  void put(const std::string& text) {
    put(text.size());
    bytes += text;
  }
  void put(const Bits& bits) {
    put(bits.size());
    put_all(bits.words());
  }
  void put(const Matrix& matrix) {
    put(matrix.rows());
    put(matrix.columns());
    put_all(matrix.values());
  }
  template <class T>
  void put(const std::vector<T>& items) {
    put(items.size());
    for (const T& item : items) put(item);
  }
};

struct Unpacker {
  std::string_view rest;

  template <Number T>
  void get_all(std::span<T> numbers) {
    if (numbers.size_bytes() > rest.size()) throw Error("a message between ranks was cut short");
    std::copy_n(rest.data(), numbers.size_bytes(), reinterpret_cast<char*>(numbers.data()));
    rest.remove_prefix(numbers.size_bytes());
  }
  template <Number T>
  void get(T& number) {
    get_all<T>({&number, 1});
  }
  std::size_t size() {
    std::size_t count = 0;
    get(count);
    return count;
  }
  void get(std::string& text) {
    text.resize(size());
    get_all<char>(text);
  }
  void get(Bits& bits) {
    const std::size_t count = size();
    std::vector<std::uint64_t> words(Bits::words_for(count));
    get_all<std::uint64_t>(words);
    bits = Bits(count, words);
  }
  void get(Matrix& matrix) {
    const std::size_t rows = size();
    matrix = Matrix(rows, size());
    get_all(matrix.values());
  }
  template <class T>
  void get(std::vector<T>& items) {
    items.resize(size());
    for (T& item : items) get(item);
  }
};

template <std::size_t first = 0>
Record::Value empty_value(std::size_t type) {
  if constexpr (first == std::variant_size_v<Record::Value>) {
    throw Error("a message between ranks holds an unknown type");
  } else {
    return type == first ? Record::Value(std::in_place_index<first>) : empty_value<first + 1>(type);
  }
}

}  // namespace

std::string pack(const Record::Value& value) {
  Packer packer;
  packer.put(value.index());
  std::visit([&](const auto& held) { packer.put(held); }, value);
  return std::move(packer.bytes);
}

std::string pack(const Record& record) {
  Packer packer;
  for (const auto& [name, value] : record.entries()) {
    packer.put(name);
    packer.bytes += pack(value);
  }
  return std::move(packer.bytes);
}

Record unpack(std::string_view bytes) {
  Unpacker unpacker{bytes};
  Record record;
  while (!unpacker.rest.empty()) {
    std::string name;
    unpacker.get(name);
    Record::Value value = empty_value(unpacker.size());
    std::visit([&](auto& held) { unpacker.get(held); }, value);
    record.set(name, std::move(value));
  }
  return record;
}

}  // namespace firebreak::cluster
