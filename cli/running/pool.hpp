// The program's allocator for small blocks. Polyhedra make and drop short vectors all the time, in one thread, so a
// free list for each size does much less than a general allocator must. The libraries do not impose it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>
#include <sys/mman.h>
#include <utility>

namespace phasebound::cli {

class Pool {
public:
  /// Null if there is no memory.
  void* allocate(std::size_t size) {
    // No bytes wrap around to the most, and so go to `malloc`.
    const std::size_t grains = (size - 1) / grain + 1;
    if (grains > mostGrains)
      return std::malloc(size);
    if (Block* block = free_[grains]) {
      free_[grains] = block->next;
      __builtin_prefetch(block->next, 1);
      return block;
    }
    return carve(grains);
  }

  void release(void* memory) {
    const std::uintptr_t offset = reinterpret_cast<std::uintptr_t>(memory) - start;
    if (offset >= used_)
      return std::free(memory);
    Block*& first = free_[grainsOfSlab_[offset / slab]];
    first = new (memory) Block{first};
  }

  /// Null if there is no memory. The first `used` bytes are kept.
  void* resize(void* memory, std::size_t used, std::size_t size) {
    void* const larger = allocate(size);
    if (larger != nullptr) {
      std::memcpy(larger, memory, std::min(used, size));
      release(memory);
    }
    return larger;
  }

private:
  struct Block {
    Block* next;
  };

  static constexpr std::size_t grain = alignof(std::max_align_t);
  static constexpr std::size_t mostGrains = 255;
  /// Each has blocks of one size.
  static constexpr std::size_t slab = 4096;
  static constexpr std::size_t mappedAtOnce = 64 * slab;
  /// The slabs lie in a row, so that an address tells its slab. They are mapped as needed, which a limit on the address
  /// space allows. Where the row cannot go on, `malloc` takes over.
  static constexpr std::uintptr_t start = std::uintptr_t{1} << 37U;
  static constexpr std::size_t mostSlabs = 65'536;

  [[gnu::noinline]] void* carve(std::size_t grains) {
    const std::size_t size = grains * grain;
    auto& [next, end] = fresh_[grains];
    if (end - next < size) {
      if (used_ == mapped_ && !mapMore())
        return std::malloc(size);
      grainsOfSlab_[used_ / slab] = static_cast<std::uint8_t>(grains);
      next = start + used_;
      end = start + (used_ += slab);
    }
    return reinterpret_cast<void*>(std::exchange(next, next + size));
  }

  bool mapMore() {
    if (isFull_ || mapped_ == mostSlabs * slab)
      return false;
    void* const wanted = reinterpret_cast<void*>(start + mapped_);
    void* const given =
        mmap(wanted, mappedAtOnce, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
    isFull_ = given != wanted;
    if (isFull_ && given != MAP_FAILED)
      munmap(given, mappedAtOnce);
    mapped_ += isFull_ ? 0 : mappedAtOnce;
    return !isFull_;
  }

  std::array<Block*, mostGrains + 1> free_{};
  /// For each size, the rest of its last slab.
  std::array<std::pair<std::uintptr_t, std::uintptr_t>, mostGrains + 1> fresh_{};
  std::size_t used_ = 0;
  std::size_t mapped_ = 0;
  bool isFull_ = false;
  std::array<std::uint8_t, mostSlabs> grainsOfSlab_{};
};

} // namespace phasebound::cli
