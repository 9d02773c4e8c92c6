#include "frontend/c/memory/offsets.hpp"

#include <numeric>

namespace phasebound::frontend::c {
namespace {

/// It stands for no end, and leaves room for sums.
constexpr Bytes far = Bytes{1} << 50;

Bytes floorMod(Bytes number, Bytes modulus) {
  return (number % modulus + modulus) % modulus;
}

} // namespace

Offsets operator+(const Offsets& a, const Offsets& b) {
  const Offsets sum{a.least + b.least, a.greatest + b.greatest, std::gcd(a.step, b.step)};
  return sum.least < -far / 2 || sum.greatest > far / 2 ? strided(sum, sum.step, 0) : sum;
}

Offsets hullOf(const Offsets& a, const Offsets& b) {
  return {std::min(a.least, b.least), std::max(a.greatest, b.greatest),
          std::gcd(std::gcd(a.step, b.step), a.least - b.least)};
}

Offsets strided(const Offsets& start, Bytes stride, Bytes size) {
  const Bytes step = std::gcd(start.step, stride > 0 && stride < far ? stride : 1);
  const Bytes least = size > 0 ? 0 : -far;
  const Bytes greatest = std::max(size > 0 ? size : far, 2 * step);
  return {least + floorMod(start.least - least, step), greatest - floorMod(greatest - start.least, step), step};
}

bool overlap(const Offsets& a, Bytes aSize, const Offsets& b, Bytes bSize) {
  if ((aSize > 0 && a.greatest + aSize <= b.least) || (bSize > 0 && b.greatest + bSize <= a.least))
    return false;
  const Bytes step = std::gcd(a.step, b.step);
  if (step == 0 || aSize <= 0 || bSize <= 0)
    return true;
  const Bytes distance = floorMod(b.least - a.least, step);
  return distance < aSize || step - distance < bSize;
}

Path extended(const Path& path, const std::string& further) {
  if (!path)
    return std::nullopt;
  const std::size_t end = further.starts_with('[') ? further.find(']') + 1 : 0;
  const bool isAny = further.starts_with("[*]");
  const Bytes moves = end == 0 ? 0 : isAny ? 1 : std::stoll(further.substr(1));
  const std::string rest = further.substr(end);
  if (path->ends_with('?'))
    return moves != 0 ? Path() : rest.empty() ? path : Path(path->substr(0, path->size() - 1) + rest);
  if (moves == 0)
    return *path + rest;
  if (!path->ends_with(']'))
    return std::nullopt;
  const std::size_t open = path->rfind('[') + 1;
  if (isAny || (*path)[open] == '*')
    return path->substr(0, open) + "*]" + rest;
  const Bytes index = std::stoll(path->substr(open)) + moves;
  return index < 0 || index > far ? Path() : Path(path->substr(0, open) + std::to_string(index) + "]" + rest);
}

Path eitherOf(const Path& a, const Path& b) {
  if (!a || !b || a == b)
    return a == b ? a : std::nullopt;
  const Names first = split(*a, '[');
  const Names second = split(*b, '[');
  std::string both = first[0];
  for (std::size_t i = 0; i < first.size() && first.size() == second.size(); ++i) {
    const auto rest = [&](const std::string& part) { return i == 0 ? part : part.substr(part.find(']')); };
    if (rest(first[i]) != rest(second[i]))
      return std::nullopt;
    both += i == 0 ? "" : "[" + (first[i] == second[i] ? first[i] : "*" + rest(first[i]));
  }
  return first.size() == second.size() ? Path(both) : std::nullopt;
}

} // namespace phasebound::frontend::c
