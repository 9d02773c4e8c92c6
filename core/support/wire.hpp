// Values as bytes, between our own processes. Both ends are built together, so the format needs no version.
#pragma once

#include "core/support/diagnostic.hpp"

#include <bit>
#include <map>
#include <optional>
#include <set>
#include <variant>

namespace phasebound::core {

/// A number is written in groups of seven bits, the lowest first. The eighth bit says that another group follows.
inline constexpr unsigned groupBits = 7;
inline constexpr std::size_t groupSize = std::size_t{1} << groupBits;

struct WireWriter {
  std::string bytes;

  template <class Number>
  void number(Number given) {
    auto rest = static_cast<std::size_t>(given);
    for (; rest >= groupSize; rest /= groupSize)
      bytes += static_cast<char>(rest % groupSize + groupSize);
    bytes += static_cast<char>(rest);
  }

  void text(const std::string& given) {
    number(given.size());
    bytes += given;
  }
};

struct WireReader {
  std::string_view rest;

  template <class Number>
  void number(Number& result) {
    std::size_t value = 0;
    std::size_t group = groupSize;
    for (unsigned shift = 0; group >= groupSize; shift += groupBits) {
      group = static_cast<unsigned char>(take(1)[0]);
      value |= group % groupSize << shift;
    }
    result = static_cast<Number>(value);
  }

  void text(std::string& result) {
    std::size_t size = 0;
    number(size);
    result = take(size);
  }

  std::string_view take(std::size_t count) {
    if (count > rest.size())
      throw Fault("the message of another process is cut short");
    const std::string_view taken = rest.substr(0, count);
    rest.remove_prefix(count);
    return taken;
  }
};

/// Shows each field of a value to the wire, which writes or reads it. A record lists its fields in an overload of
/// `listFields(Fields&, Record&)`.
template <class Wire>
struct Fields {
  Wire wire;

  template <class... Parts>
  void each(Parts&... parts) {
    (of(parts), ...);
  }

  template <class Item>
  void of(Item& item) {
    if constexpr (std::is_integral_v<Item> || std::is_enum_v<Item>)
      wire.number(item);
    else if constexpr (!std::is_empty_v<Item>)
      listFields(*this, item);
  }

  void of(double& number) {
    auto bits = std::bit_cast<std::uint64_t>(number);
    of(bits);
    number = std::bit_cast<double>(bits);
  }

  void of(std::string& text) { wire.text(text); }

  template <class Item>
  void of(std::vector<Item>& items) {
    std::size_t count = items.size();
    of(count);
    items.resize(count);
    for (Item& item : items)
      of(item);
  }

  template <class Item>
  void of(std::optional<Item>& item) {
    bool isThere = item.has_value();
    of(isThere);
    if (isThere)
      of(item ? *item : item.emplace());
  }

  template <class First, class Second>
  void of(std::pair<First, Second>& pair) {
    each(pair.first, pair.second);
  }

  template <class... Items>
  void of(std::variant<Items...>& item) {
    std::size_t index = item.index();
    of(index);
    std::size_t position = 0;
    ((position++ == index && item.index() != index ? void(item = Items()) : void()), ...);
    std::visit([&](auto& own) { of(own); }, item);
  }

  template <class Item>
  void of(std::set<Item>& items) {
    std::vector<Item> list(items.begin(), items.end());
    of(list);
    items = {list.begin(), list.end()};
  }

  template <class Key, class Item>
  void of(std::map<Key, Item>& items) {
    std::vector<std::pair<Key, Item>> list(items.begin(), items.end());
    of(list);
    items = {list.begin(), list.end()};
  }
};

template <class Message>
[[nodiscard]] std::string toBytes(Message message) {
  Fields<WireWriter> fields;
  fields.of(message);
  return std::move(fields.wire.bytes);
}

template <class Message, class Wire = WireReader>
[[nodiscard]] Message fromBytes(std::string_view bytes) {
  Message message;
  Fields<Wire> fields;
  fields.wire.rest = bytes;
  fields.of(message);
  return message;
}

} // namespace phasebound::core
