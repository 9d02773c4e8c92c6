#include "frontend/c/clang/lookups.hpp"

#include "core/support/digest.hpp"
#include "frontend/c/tree/stamp.hpp"

#include <clang/Basic/Version.h>
#include <llvm/Support/Path.h>

#include <dlfcn.h>

namespace phasebound::frontend::c {
namespace {

std::optional<Lookups> recorded;

void record(Lookup lookup, const llvm::Twine& path, const std::string& answer) {
  // A file that changed while it was being read matches neither answer.
  if (recorded)
    if (const auto [entry, isNew] = recorded->try_emplace({lookup, path.str()}, answer); entry->second != answer)
      entry->second = "?";
}

void recordClockIn(llvm::StringRef text) {
  if (text.contains("__DATE__") || text.contains("__TIME__") || text.contains("__TIMESTAMP__"))
    record(Lookup::clock, "", "?");
}

class RecordedFile : public llvm::vfs::File {
public:
  RecordedFile(std::unique_ptr<File> file, std::string path) : file_(std::move(file)), path_(std::move(path)) {}

  llvm::ErrorOr<llvm::vfs::Status> status() override { return file_->status(); }
  std::error_code close() override { return file_->close(); }

  llvm::ErrorOr<std::string> getName() override { return file_->getName(); }

  llvm::ErrorOr<std::unique_ptr<llvm::MemoryBuffer>> getBuffer(const llvm::Twine& name, std::int64_t size,
                                                               bool needsZero, bool /*isVolatile*/) override {
    auto buffer = file_->getBuffer(name, size, needsZero, true);
    record(Lookup::contents, path_, buffer ? core::digestOf((*buffer)->getBuffer()) : "?");
    if (buffer)
      recordClockIn((*buffer)->getBuffer());
    return buffer;
  }

private:
  std::unique_ptr<File> file_;
  std::string path_;
};

class RecordingFileSystem : public llvm::vfs::ProxyFileSystem {
public:
  RecordingFileSystem() : ProxyFileSystem(llvm::vfs::getRealFileSystem()) {}

  llvm::ErrorOr<llvm::vfs::Status> status(const llvm::Twine& path) override {
    auto found = ProxyFileSystem::status(path);
    record(Lookup::kind, path, !found ? "" : found->isDirectory() ? "folder" : "file");
    return found;
  }

  bool exists(const llvm::Twine& path) override { return static_cast<bool>(status(path)); }

  llvm::ErrorOr<std::unique_ptr<llvm::vfs::File>> openFileForRead(const llvm::Twine& path) override {
    auto file = ProxyFileSystem::openFileForRead(path);
    if (file) {
      llvm::SmallString<0> real;
      (void)getRealPath(path, real);
    }
    // A file that is there and cannot be opened may open the next time.
    if (const auto found = status(path); found && !file)
      record(Lookup::contents, path, found->isDirectory() ? "" : "?");
    if (!file)
      return file;
    return {std::make_unique<RecordedFile>(std::move(*file), path.str())};
  }

  llvm::vfs::directory_iterator dir_begin(const llvm::Twine& folder, std::error_code& error) override {
    std::set<std::string> names;
    std::error_code stop;
    for (auto each = ProxyFileSystem::dir_begin(folder, stop); !stop && each != llvm::vfs::directory_iterator();
         each.increment(stop))
      names.insert(llvm::sys::path::filename(each->path()).str());
    std::string listing;
    for (const std::string& name : names)
      listing += name + "\n";
    record(Lookup::listing, folder, listing);
    return ProxyFileSystem::dir_begin(folder, error);
  }

  std::error_code getRealPath(const llvm::Twine& path, llvm::SmallVectorImpl<char>& real) override {
    const std::error_code error = ProxyFileSystem::getRealPath(path, real);
    record(Lookup::realPath, path, error ? "" : std::string(real.begin(), real.end()));
    return error;
  }
};

} // namespace

llvm::IntrusiveRefCntPtr<llvm::vfs::FileSystem> fileSystem() {
  return recorded ? llvm::makeIntrusiveRefCnt<RecordingFileSystem>() : llvm::vfs::getRealFileSystem();
}

void recordLookups(const ParseRequest& request) {
  recorded.emplace();
  recordClockIn(request.text);
  for (const std::string& flag : request.flags)
    recordClockIn(flag);
  for (const void* function :
       {reinterpret_cast<void*>(&clang::getClangFullVersion), reinterpret_cast<void*>(&llvm::vfs::getRealFileSystem)})
    if (Dl_info library{}; dladdr(function, &library) != 0)
      record(Lookup::stamp, library.dli_fname, stampOf(library.dli_fname));
}

Lookups recordedLookups() {
  return recorded.value_or(Lookups());
}

} // namespace phasebound::frontend::c
