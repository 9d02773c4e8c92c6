// The frames of calls, as blocks that a function requests when it starts and releases when it returns.
#pragma once

#include "frontend/c/lowering/lowering.hpp"
#include "frontend/c/lowering/writer.hpp"

namespace phasebound::frontend::c {

/// It writes nothing unless the cost counts frames. For a bound by parts it writes only the bytes that vary, as work.
class FrameWriter {
public:
  FrameWriter(Writer& out, const LoweringOptions& options) : out_(out), options_(options) {}

  /// What a run takes beside the frames, once.
  void startRun();
  /// Of the function being written.
  void enter();
  void leave();

  /// For a call of a function without a body. It gives what `leaveOutside` takes.
  std::optional<Value> enterOutside(const std::string& symbol, const Syntax& call);
  void leaveOutside(const std::optional<Value>& frame);

  /// Whether the variable is an array whose length is worked out as the program runs, and its bytes count.
  [[nodiscard]] bool countsArray(const Syntax& variable) const;
  /// `lengths` are the values of its children that are array lengths.
  void addArray(const Syntax& variable, const std::vector<Value>& lengths);
  /// For a call that may be of `alloca`.
  void addAlloca(const std::string& symbol, const std::vector<Value>& arguments);

private:
  Value request(const Value& bytes, const std::string& outside = "");
  /// A constant, or else 0 beside an obstacle.
  Bytes bytesOf(const std::string& function);
  /// Adds to what stays until the function returns, or sets the bytes of one array.
  void grow(const Value& bytes, Bytes alignment, const std::string& array);
  [[nodiscard]] bool writesConstants() const;

  Writer& out_;
  const LoweringOptions& options_;
  std::optional<Value> frame_;
  /// What holds the bytes that vary, and those bytes: by the id of an array, and under "" those of `alloca`.
  std::optional<Value> varying_;
  std::map<std::string, Var> amounts_;
  /// Whether the space of an array may stay until the function returns, as it does beside `alloca`.
  bool keepsArrays_ = false;
};

/// Whether the variable is an array of variable length, or the call one of `alloca`.
[[nodiscard]] bool growsFrame(const Syntax& node, const Unit& unit);

/// Whether it is assembly code that pushes, calls or names the stack pointer. No report has what that takes.
[[nodiscard]] bool usesStackInAssembly(const Syntax& node);

} // namespace phasebound::frontend::c
