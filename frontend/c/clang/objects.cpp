#include "frontend/c/clang/objects.hpp"

#include <llvm/Object/ELFObjectFile.h>

namespace phasebound::frontend::c {
namespace {

template <class Result>
std::optional<Result> orNothing(llvm::Expected<Result> expected) {
  return llvm::expectedToStdOptional(std::move(expected));
}

/// The greatest N of what may be an `and $-N, %esp` or `%rsp`.
std::int64_t alignmentIn(llvm::StringRef code) {
  std::int64_t greatest = 0;
  for (std::size_t at = 0; at + 2 < code.size(); ++at) {
    const llvm::StringRef rest = code.substr(at);
    const bool isLong = rest.starts_with("\x81\xE4") && rest.size() >= 6;
    const std::int64_t mask = isLong ? static_cast<std::int32_t>(llvm::support::endian::read32le(rest.data() + 2))
                              : rest.starts_with("\x83\xE4") ? static_cast<std::int8_t>(rest[2])
                                                             : 0;
    if (mask < 0 && llvm::isPowerOf2_64(static_cast<std::uint64_t>(-mask)))
      greatest = std::max(greatest, -mask);
  }
  return greatest;
}

ObjectFiles::value_type machineCodeIn(const llvm::object::ELFObjectFileBase& object) {
  using llvm::object::SymbolRef;
  const bool isWideX86 = object.getArch() == llvm::Triple::x86_64;
  ObjectFiles::value_type result;
  // By section and start, the end and the name of each function.
  std::map<std::pair<std::uint64_t, std::uint64_t>, std::pair<std::uint64_t, std::string>> functions;
  for (const llvm::object::ELFSymbolRef symbol : object.symbols()) {
    const auto section = orNothing(symbol.getSection());
    const auto start = orNothing(symbol.getValue());
    if (symbol.getELFType() != llvm::ELF::STT_FUNC || !section || *section == object.section_end() || !start)
      continue;
    const std::string name = orNothing(symbol.getName()).value_or("").str();
    functions[{(*section)->getIndex(), *start}] = {*start + symbol.getSize(), name};
    const llvm::StringRef code = orNothing((*section)->getContents()).value_or("").substr(*start, symbol.getSize());
    result[name].alignment = isWideX86 || object.getArch() == llvm::Triple::x86 ? alignmentIn(code) : 0;
  }
  for (const llvm::object::SectionRef table : object.sections()) {
    const auto section = orNothing(table.getRelocatedSection());
    if (!section || *section == object.section_end())
      continue;
    for (const llvm::object::RelocationRef relocation : table.relocations()) {
      const auto symbol = relocation.getSymbol();
      const auto after = functions.upper_bound({(*section)->getIndex(), relocation.getOffset()});
      if (symbol == object.symbol_end() || after == functions.begin())
        continue;
      const auto& [place, function] = *std::prev(after);
      const bool isGlobal = (orNothing(symbol->getFlags()).value_or(0) & SymbolRef::SF_Global) != 0;
      if (!isGlobal || place.first != (*section)->getIndex() || relocation.getOffset() >= function.first)
        continue;
      const llvm::StringRef name = orNothing(symbol->getName()).value_or("");
      result[function.second].references.insert(name.str());
      // A compiler may add calls of its own functions to one that it takes for a leaf.
      const llvm::StringRef code = orNothing((*section)->getContents()).value_or("");
      if (isWideX86 && relocation.getType() == llvm::ELF::R_X86_64_PLT32 &&
          code.substr(0, relocation.getOffset()).ends_with("\xE8") && !name.starts_with("_") && name != "mcount")
        result[function.second].makesCall = true;
    }
  }
  return result;
}

} // namespace

ObjectFiles machineCodeIn(const Words& paths) {
  ObjectFiles all(paths.size());
  for (std::size_t i = 0; i < paths.size(); ++i)
    if (const auto file = orNothing(llvm::object::ObjectFile::createObjectFile(paths[i])))
      if (const auto* object = llvm::dyn_cast<llvm::object::ELFObjectFileBase>(file->getBinary()))
        all[i] = machineCodeIn(*object);
  return all;
}

} // namespace phasebound::frontend::c
