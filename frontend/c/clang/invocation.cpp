#include "frontend/c/clang/invocation.hpp"

#include "core/support/containers.hpp"
#include "frontend/c/clang/lookups.hpp"

#include <clang/Basic/TargetInfo.h>
#include <clang/Frontend/Utils.h>

namespace phasebound::frontend::c {
namespace {

/// The other Clang may be of another version. So its own headers give way to ours, and a flag that is not known here
/// is passed over.
std::shared_ptr<clang::CompilerInvocation> asAnotherClang(Words flags) {
  if (const auto flag = std::ranges::find(flags, "-resource-dir"); flags.end() - flag > 1) {
    const std::string theirs = std::exchange(flag[1], PHASEBOUND_CLANG_RESOURCES);
    for (std::string& each : flags)
      if (&each != &flag[1] && each.starts_with(theirs))
        each.replace(0, theirs.size(), PHASEBOUND_CLANG_RESOURCES);
  }
  clang::DiagnosticsEngine silent(new clang::DiagnosticIDs, new clang::DiagnosticOptions,
                                  new clang::IgnoringDiagConsumer);
  auto invocation = std::make_shared<clang::CompilerInvocation>();
  clang::CompilerInvocation::CreateFromArgs(*invocation, core::mapped(flags, &std::string::c_str), silent);
  return invocation;
}

std::shared_ptr<clang::CompilerInvocation> asThisClang(const Words& flags, clang::DiagnosticsEngine& diagnostics) {
  std::vector<const char*> words{"/usr/bin/clang", "-resource-dir", PHASEBOUND_CLANG_RESOURCES};
  core::append(words, core::mapped(flags, &std::string::c_str));
  return clang::createInvocation(words, {.Diags = &diagnostics, .VFS = fileSystem()});
}

bool areTaken(Words flags) {
  core::append(flags, Words{"-fsyntax-only", "-x", "c", "-"});
  const auto diagnostics =
      clang::CompilerInstance::createDiagnostics(new clang::DiagnosticOptions, new clang::IgnoringDiagConsumer);
  const auto invocation = asThisClang(flags, *diagnostics);
  if (invocation == nullptr || diagnostics->hasErrorOccurred())
    return false;
  const llvm::IntrusiveRefCntPtr<clang::TargetInfo> target =
      clang::TargetInfo::CreateTargetInfo(*diagnostics, invocation->TargetOpts);
  return target != nullptr && !diagnostics->hasErrorOccurred();
}

/// A target of Clang with the pointers and the byte order of the dialect. Without one, most have 32 bits.
std::string standInFor(const std::optional<Dialect>& dialect) {
  const llvm::StringRef macros = dialect ? llvm::StringRef(dialect->macros) : "";
  const bool isBigEndian = macros.contains("#define __BYTE_ORDER__ __ORDER_BIG_ENDIAN__");
  if (macros.contains("#define __SIZEOF_POINTER__ 8"))
    return isBigEndian ? "mips64-unknown-elf" : "riscv64-unknown-elf";
  return isBigEndian                                       ? "mips-unknown-elf"
         : macros.contains("#define __SIZEOF_POINTER__ 2") ? "msp430-unknown-elf"
                                                           : "riscv32-unknown-elf";
}

Words targetFlagsFor(const ParseRequest& request, Reading& reading) {
  Words flags;
  if (!request.target.empty())
    flags = {"--target=" + (areTaken({"--target=" + request.target}) ? request.target : standInFor(request.dialect))};
  const auto take = [&](const Words& more) {
    Words all = flags;
    core::append(all, more);
    if (!more.empty() && !areTaken(all))
      return false;
    flags = std::move(all);
    core::append(reading.takenFlags, more);
    return true;
  };
  // GCC has extensions of its own, as in -march=armv7e-m+fp.dp.
  if (!take(request.optionalFlags))
    for (const std::string& flag : request.optionalFlags)
      if (!take({flag}))
        take({flag.substr(0, flag.find('+'))});
  return flags;
}

} // namespace

std::shared_ptr<clang::CompilerInvocation> invocationFor(const ParseRequest& request, clang::DiagnosticConsumer& errors,
                                                         Reading& reading) {
  if (request.flags.at(0) == "-cc1")
    return asAnotherClang({request.flags.begin() + 1, request.flags.end()});
  Words flags = targetFlagsFor(request, reading);
  core::append(flags, request.flags);
  auto invocation =
      asThisClang(flags, *clang::CompilerInstance::createDiagnostics(new clang::DiagnosticOptions, &errors, false));
  if (invocation != nullptr)
    reading.target = invocation->getTargetOpts().Triple;
  return invocation;
}

} // namespace phasebound::frontend::c
