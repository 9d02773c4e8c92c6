#pragma once

#include <compare>
#include <cstddef>

namespace phasebound::core {

/// An index with a type of its own. It indexes vectors freely, but no other index turns into it by accident.
template <class Tag>
class Id {
public:
  constexpr Id() = default;
  constexpr explicit Id(std::size_t index) : index_(index) {}
  constexpr operator std::size_t() const { return index_; }

private:
  std::size_t index_ = 0;
};

} // namespace phasebound::core
