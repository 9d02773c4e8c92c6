#include "core/polyhedra/memo.hpp"

#include "core/support/budget.hpp"
#include "core/support/containers.hpp"
#include "core/support/wire.hpp"

namespace phasebound::core {
namespace {

/// Of the keys. The results take some tens of times as much.
constexpr std::size_t mostBytesOfMemo = 500'000;

PolyhedraMemo* innermostMemo = nullptr;

/// False if a number is no machine word.
bool writeKey(const LinearExpr& expr, WireWriter& key) {
  const auto write = [&](const Rational& value) {
    const auto word = value.toInt();
    key.number(static_cast<std::uint64_t>(std::abs(word.value_or(0))) * 2 + (value.sign() < 0 ? 1 : 0));
    return word.has_value();
  };
  key.number(expr.terms().size());
  return write(expr.constant()) && all(expr.terms(), [&](const LinearExpr::Term& term) {
           key.number(term.variable);
           return write(term.coefficient);
         });
}

} // namespace

PolyhedraMemo::PolyhedraMemo() : enclosing_(std::exchange(innermostMemo, this)) {}

PolyhedraMemo::~PolyhedraMemo() {
  innermostMemo = enclosing_;
}

Conjunction PolyhedraMemo::recalled(Operation operation, const Conjunction& operand,
                                    const std::vector<LinearExpr>& values,
                                    const std::function<Conjunction()>& compute) {
  PolyhedraMemo* const memo = innermostMemo;
  if (memo == nullptr)
    return compute();
  WireWriter key;
  key.bytes.reserve(16 * (operand.size() + values.size()));
  key.number(operation);
  key.number(operand.size());
  const auto writeConstraint = [&](const LinearConstraint& constraint) {
    key.number(constraint.isEquality());
    return writeKey(constraint.expr(), key);
  };
  if (!all(operand, writeConstraint) || !all(values, [&](const LinearExpr& value) { return writeKey(value, key); }))
    return compute();
  if (const auto known = memo->entries_.find(key.bytes); known != memo->entries_.end()) {
    spend(known->second.work);
    return known->second.result;
  }
  const Work start = workSpent();
  Conjunction result = compute();
  if ((memo->bytes_ += key.bytes.size()) > mostBytesOfMemo) {
    memo->entries_.clear();
    memo->bytes_ = 0;
  }
  memo->entries_.try_emplace(std::move(key.bytes), Entry{result, workSpent() - start});
  return result;
}

} // namespace phasebound::core
