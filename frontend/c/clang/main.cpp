// The reader: the one program that links Clang's libraries, which take longer to load than most analyses take to run.
//
//     reader parse       reads a ParseRequest, and writes a Reading
//     reader database    reads a compilation database, and writes a Database
//     reader objects     reads the paths of object files, and writes their ObjectFiles
#include "frontend/c/clang/database.hpp"
#include "frontend/c/clang/objects.hpp"
#include "frontend/c/clang/parse.hpp"

#include <llvm/Support/MemoryBuffer.h>
#include <llvm/Support/raw_ostream.h>

int main(int count, const char** arguments) {
  using namespace phasebound::frontend::c;
  using namespace phasebound::core;
  const auto input = llvm::MemoryBuffer::getSTDIN();
  if (count != 2 || !input)
    return 2;
  const llvm::StringRef bytes = (*input)->getBuffer();
  if (arguments[1] == std::string_view("database")) {
    llvm::outs() << toBytes(databaseIn(bytes));
  } else if (arguments[1] == std::string_view("objects")) {
    llvm::outs() << toBytes(machineCodeIn(fromBytes<Words>(bytes)));
  } else {
    Reading reading = readingOf(fromBytes<ParseRequest>(bytes));
    if (reading.error.empty() && reading.root.kind.empty())
      return 1;
    llvm::outs() << toBytes(std::move(reading));
  }
  llvm::outs().flush();
  std::_Exit(0);
}
