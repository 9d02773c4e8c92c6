// The programs that a certificate is about. C is translated afresh, by the claim's options alone.
#pragma once

#include "checker/check.hpp"
#include "driver/input/input.hpp"

namespace phasebound::driver {

/// The translations of C that have every run: without the ends of the types, and with those of the narrow ones.
inline const Names upperViews{"few", "narrow"};
inline constexpr const char* exactView = "exact";
/// The exact paths where the wide types have no ends, which only a family of runs may take.
inline constexpr const char* wideView = "wide";
/// What a claim must list to take that view of C's own integers.
inline constexpr const char* wideAssumption = "for the lower bound, the types above 16 bits have no ends";

/// Those of the question that change the question.
[[nodiscard]] std::map<std::string, Names> claimOptionsOf(const Input& input, const Question& question);

class Views {
public:
  /// Of `question`, only how the files are found and read counts.
  Views(const File& file, const checker::Certificate& certificate, const Question& question);

  /// Throws checker::Rejection if `claim`, which has the same options, does not list what a translation assumes.
  [[nodiscard]] checker::Program programOf(const std::string& view, bool isLower, const checker::Claim& claim) const;
  /// `claim` with all else that a reader must know of the translation, such as the functions whose cost is left out.
  [[nodiscard]] checker::Claim completed(checker::Claim claim) const;
  /// Of C.
  [[nodiscard]] const std::optional<Input>& translation() const { return translation_; }

private:
  /// Whether a run of the translation may be one that an invalid access, shift or division makes undefined.
  [[nodiscard]] bool mayBeUndefined() const;

  Question question_;
  std::optional<Input> translation_;
  /// The same where nothing is given back, once a proof has asked for it.
  mutable std::optional<Input> gross_;
  /// The assumptions that a certificate of the first translation could not list.
  Names implied_;
  bool isFirstTranslation_ = false;
  checker::Programs others_;
};

} // namespace phasebound::driver
