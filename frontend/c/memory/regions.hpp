// Memory in regions, and which accesses to them may meet. This is the one place that uses the assumptions about
// inputs and types, and it notes each use.
//
//     f(struct vec *v)       v ──▶ [ size | data ]──▶ [ ... ]     two input regions: `v` and `v->data`
//     g(struct node *p)      p ──▶ [ key | next ]──▶ ( tail )⟲    a head, and all further nodes as one region
#pragma once

#include "frontend/c/code/knowledge.hpp"
#include "frontend/c/memory/offsets.hpp"
#include "frontend/c/memory/timeline.hpp"

#include <deque>

namespace phasebound::frontend::c {

using RegionId = std::size_t;
using Assumptions = std::set<std::string>;

inline constexpr const char* separateAssumption = "distinct pointer inputs do not overlap";
inline constexpr const char* reachAssumption =
    "a function of another file reaches the memory of a pointer input only through the pointers that it is given";
/// Only the first translation makes it. See Knowledge::isFirstTranslation.
inline constexpr const char* handoutAssumption =
    "no pointer input leads to an object whose address is handed out under another name";
inline constexpr const char* errnoAssumption = "no pointer input leads to 'errno'";
inline constexpr const char* fitAssumption = "no pointer input leads to a variable that cannot hold its type";
inline constexpr const char* typesAssumption = "each object is accessed only through the types that C allows";
inline constexpr const char* startAssumption = "no other file changes a global variable before 'main' starts";

/// Whether what rests on these may be false where a caller passes one object twice, or one that other files can reach.
[[nodiscard]] inline bool restsOnSeparation(const Assumptions& assumptions) {
  return assumptions.contains(separateAssumption) || assumptions.contains(reachAssumption);
}

/// Whether it is about the memory that a function is given, and so says nothing in a caller.
[[nodiscard]] inline bool isAboutInputs(const std::string& assumption) {
  return restsOnSeparation({assumption}) || assumption.starts_with("no pointer input ") ||
         assumption.starts_with("the string ") || assumption.starts_with("the list ") ||
         assumption.starts_with("the tree ");
}

/// Whatever other files can reach, a null pointer, and the null pointer of a search that failed.
inline constexpr RegionId outsideRegion = 0;
inline constexpr RegionId nullRegion = 1;
inline constexpr RegionId failedRegion = 2;

struct Region {
  /// Of one that the code names or allocates.
  const Object* object = nullptr;
  const Global* global = nullptr;
  /// Whether it is a global variable that a pointer may lead to.
  bool isExposed = false;
  /// Whether it stands for one object at any time.
  bool isSingle = false;
  /// Whether its first contents are inputs, and whether they never change.
  bool holdsInputs = false;
  bool isConstant = false;
  /// The pointer that leads to an input region, or the name of a variable. Empty if C has none.
  std::string name;
  /// Of one that stands for what the elements of an array lead to, such as `words[*]`.
  std::string nameOfEach;

  // Of an input region.
  bool isInput = false;
  Pointee pointee;
  std::optional<Var> parameter;
  /// Whether it is the function's own copy of a record.
  bool isCopy = false;
  std::optional<RegionId> parent;
  /// The first node of the list or tree whose other nodes it stands for.
  std::optional<RegionId> head;
  std::size_t depth = 0;
  /// Regions of one family are reached in the same way, so one that stands for many may include the others.
  std::size_t family = 0;
  /// Those that the code compares it with, which are parts of one array.
  std::set<RegionId> peers;

  /// Where other files may first get hold of it.
  std::vector<Node> escapes;
  /// Those of them where the code itself gives a pointer to it away.
  std::vector<Node> handouts;
  /// Why it is none of those that are handed out.
  Assumptions apartBy;

  /// How C names the place at `path`.
  [[nodiscard]] std::string nameOf(const Path& path) const;
};

/// The bytes that an access may go to in one region.
struct Footprint {
  enum class Sort : std::uint8_t { any, integer, pointer, other };

  RegionId region = 0;
  Offsets offsets;
  Bytes size = 0;
  Sort sort = Sort::any;
  std::string field;
  bool isBitField = false;

  /// Whether they are two bit-fields of one record, which may share a byte and no bit.
  [[nodiscard]] bool isBeside(const Footprint& other) const;
  [[nodiscard]] static Footprint of(const Value& load, RegionId region, const Offsets& offsets);
  friend std::strong_ordering operator<=>(const Footprint&, const Footprint&) = default;
};

class Regions {
public:
  Regions(const Code& code, const Unit& unit, const MemoryRules& rules);

  [[nodiscard]] const Region& operator[](RegionId id) const { return all_[id]; }
  [[nodiscard]] std::size_t size() const { return all_.size(); }
  [[nodiscard]] static RegionId ofObject(std::size_t object) { return failedRegion + 1 + object; }
  [[nodiscard]] const Timeline& timeline() const { return timeline_; }
  [[nodiscard]] const Unit& unit() const { return unit_; }

  /// How C names the places at `path`, where that or the region stands for several, as in `rows[*].width`. Empty if the
  /// region also stands for others.
  [[nodiscard]] std::string nameOfEach(RegionId region, const Path& path) const;

  RegionId ofParameter(Var parameter);
  /// What the pointer at `place`, which holds an input, leads to at first.
  RegionId behind(const Footprint& place, const Path& path, const Pointee& pointee);

  // Each says whether that is news.
  bool escape(RegionId region, Node at);
  bool handOut(RegionId region, Node at);
  bool makeMany(RegionId region);
  bool makePeers(RegionId a, RegionId b);

  /// Whether `region` goes along when `handed` is handed out, since one is an input that may lie in the other. If that
  /// is only assumed not to be so, it notes the assumption for all that will rest on `region` being out of reach.
  bool goesAlong(RegionId region, RegionId handed, Node node);

  /// Whether two regions may have bytes in common when a run is at `node`.
  [[nodiscard]] bool areRelated(RegionId a, RegionId b, Node node, Assumptions& used) const;
  /// Whether a write at `node` may change what `read` reads.
  [[nodiscard]] bool hits(const Footprint& write, const Footprint& read, Node node, Assumptions& used) const;
  /// The C library knows no variable of the program by its name, but it may have been given its address before.
  [[nodiscard]] bool isReachable(RegionId region, Node node, bool byLibrary, Assumptions& used) const;

private:
  /// A yes, or a no with the assumption that it rests on, if any.
  struct Verdict {
    bool isSo = false;
    const std::string* assumption = nullptr;
    const Assumptions* further = nullptr;

    bool noted(Assumptions& used) const;
  };

  [[nodiscard]] Verdict reachOf(RegionId id, Node node, bool byLibrary) const;
  [[nodiscard]] Verdict relationOf(RegionId a, RegionId b, Node node) const;
  bool addEarliest(std::vector<Node>& nodes, Node node) const;
  RegionId addInput(Region region, std::size_t parentFamily);
  [[nodiscard]] bool clash(const Footprint& a, const Footprint& b) const;

  const Code& code_;
  const Unit& unit_;
  MemoryRules rules_;
  Timeline timeline_;
  std::deque<Region> all_;
  std::map<std::tuple<RegionId, std::optional<Bytes>, std::string>, RegionId> children_;
  std::map<RegionId, RegionId> tails_;
  std::map<std::pair<std::size_t, std::string>, std::size_t> families_;
};

} // namespace phasebound::frontend::c
