// The file system as Clang sees it here. It can record each question and its answer, also where a header was looked
// for and not found, since a new file in such a place changes the tree as an edit does.
#pragma once

#include "frontend/c/tree/messages.hpp"

#include <llvm/Support/VirtualFileSystem.h>

namespace phasebound::frontend::c {

[[nodiscard]] llvm::IntrusiveRefCntPtr<llvm::vfs::FileSystem> fileSystem();

/// Records from here on, beginning with what the request itself rests on.
void recordLookups(const ParseRequest& request);
[[nodiscard]] Lookups recordedLookups();

} // namespace phasebound::frontend::c
