#include "frontend/c/clang/objects.hpp"

#include <llvm/Object/ELFObjectFile.h>

namespace phasebound::frontend::c {
namespace {

template <class Result>
std::optional<Result> orNothing(llvm::Expected<Result> expected) {
  return llvm::expectedToStdOptional(std::move(expected));
}

References::value_type referencesIn(const llvm::object::ELFObjectFileBase& object) {
  using llvm::object::SymbolRef;
  // By section and start, the end and the name of each function.
  std::map<std::pair<std::uint64_t, std::uint64_t>, std::pair<std::uint64_t, std::string>> functions;
  for (const llvm::object::ELFSymbolRef symbol : object.symbols()) {
    const auto section = orNothing(symbol.getSection());
    const auto start = orNothing(symbol.getValue());
    if (symbol.getELFType() == llvm::ELF::STT_FUNC && section && *section != object.section_end() && start)
      functions[{(*section)->getIndex(), *start}] = {*start + symbol.getSize(),
                                                     orNothing(symbol.getName()).value_or("").str()};
  }
  References::value_type references;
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
      if (isGlobal && place.first == (*section)->getIndex() && relocation.getOffset() < function.first)
        references[function.second].insert(orNothing(symbol->getName()).value_or("").str());
    }
  }
  return references;
}

} // namespace

References referencesIn(const Words& paths) {
  References all(paths.size());
  for (std::size_t i = 0; i < paths.size(); ++i)
    if (const auto file = orNothing(llvm::object::ObjectFile::createObjectFile(paths[i])))
      if (const auto* object = llvm::dyn_cast<llvm::object::ELFObjectFileBase>(file->getBinary()))
        all[i] = referencesIn(*object);
  return all;
}

} // namespace phasebound::frontend::c
