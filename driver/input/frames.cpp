// The frames of a project's functions, from the files that its build has left.
#include "frontend/c/peaks/frames.hpp"

#include "driver/input/project.hpp"

namespace phasebound::driver {
namespace {

/// A header of the system may define functions that are compiled with each file that uses them.
void addFunctionsOfSystem(Names& functions, const c::Unit& unit, const std::set<std::string>& listed) {
  for (std::size_t i = 0; i < functions.size(); ++i)
    unit.function(functions[i])->forEachEvaluated([&](const c::Syntax& node) {
      if (const std::string name = node.is(c::Construct::functionName) ? unit.calleeOf(node) : "";
          unit.function(name) != nullptr && !listed.contains(name))
        appendNew(functions, name);
    });
}

} // namespace

c::Frames reportedFramesOf(const Project& project, const Question& question) {
  std::vector<c::CompiledFile> files;
  Names objects;
  for (const auto& [target, compilations] : project.builds) {
    files.push_back({target, c::stackUsageOf(project.sources[files.size()].name(), compilations, question.stackUsage)});
    append(objects, files.back().usage.objects);
    files.back().hasOwnFlags = !compilations.empty() || question.compiler;
  }
  c::ObjectFiles code = objects.empty() ? c::ObjectFiles() : c::Reader().machineCode(objects);
  std::size_t next = 0;
  for (c::CompiledFile& file : files)
    while (file.objects.size() < file.usage.objects.size())
      file.objects.push_back(std::move(code.at(next++)));
  std::set<std::string> listed;
  for (const std::string& function : project.functions()) {
    listed.insert(function);
    const std::size_t own = project.unit->function(function)->file;
    for (const std::size_t file : own < files.size() ? std::set{own} : project.includers.at(own))
      files[file].functions.push_back(function);
  }
  for (c::CompiledFile& file : files)
    addFunctionsOfSystem(file.functions, *project.unit, listed);
  return c::framesOf(*project.unit, files);
}

Names gapsIn(const c::Frames& frames, const Project& project) {
  std::map<std::string, Names> filesByGap;
  for (const auto& [file, gap] : frames.gaps)
    filesByGap[gap].push_back(project.sources[file].name());
  return mapped(filesByGap, [](const auto& each) {
    const auto& [gap, files] = each;
    return files[0] + " has no frames: " + gap +
           (files.size() == 1 ? ""
                              : ". The same holds for " + std::to_string(files.size() - 1) +
                                    (files.size() == 2 ? " more file" : " more files"));
  });
}

} // namespace phasebound::driver
