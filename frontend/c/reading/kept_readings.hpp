// The trees of files, kept in a cache. One is used again if the request is the same, and the file system gives the same
// answers as it gave the reader.
#pragma once

#include "core/support/cache.hpp"
#include "frontend/c/tree/messages.hpp"

namespace phasebound::frontend::c {

class KeptReadings {
public:
  explicit KeptReadings(const core::Cache& cache) : cache_(cache) {}

  /// `folder` is where the paths of the request start, or empty.
  [[nodiscard]] std::optional<Reading> find(const ParseRequest& request, const std::string& folder);
  void keep(const ParseRequest& request, const std::string& folder, const Reading& reading);

  /// The files that the readings so far have read or looked for.
  [[nodiscard]] const std::set<std::string>& paths() const { return paths_; }

private:
  void notePaths(const Reading& reading, const std::string& folder);

  const core::Cache& cache_;
  /// Most files have the same headers, so each question is put once.
  Lookups answers_;
  std::set<std::string> paths_;
};

} // namespace phasebound::frontend::c
