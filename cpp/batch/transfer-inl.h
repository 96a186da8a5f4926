// Moves members between their array and the lanes.
#if defined(HOUSEHOLDER_BATCH_TRANSFER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HOUSEHOLDER_BATCH_TRANSFER_INL_H
#undef HOUSEHOLDER_BATCH_TRANSFER_INL_H
#else
#define HOUSEHOLDER_BATCH_TRANSFER_INL_H
#endif

#include "batch/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace householder::batch::HWY_NAMESPACE {

// The members that share a vector. Lanes beyond the last repeat it.
struct Group {
  HWY_INLINE Int member(Int lane) const { return first + lane < last ? first + lane : last; }

  Int first;
  Int last;
  bool isSingle;
};

// Wide vectors move squares of elements, transposed in registers: gathers and scatters would take
// longer than the arithmetic. The last square of a member may overlap the one before.
#if HWY_MAX_BYTES > 16

HWY_INLINE V loadRun(const double* from) { return hn::LoadU(Tag{}, from); }
HWY_INLINE V loadRun(const float* from) {
  return hn::PromoteTo(Tag{}, hn::LoadU(hn::Rebind<float, Tag>{}, from));
}

HWY_INLINE void storeRun(V run, double* to) { hn::StoreU(run, Tag{}, to); }
HWY_INLINE void storeRun(V run, float* to) {
  const hn::Rebind<float, Tag> narrow;
  hn::StoreU(hn::DemoteTo(narrow, run), narrow, to);
}

// Each stage rotates the bits of an element's position by one.
template <Int kStages = kLanes / 2>
HWY_INLINE void transpose(const V* from, V* to) {
  V next[kLanes];
  V* const target = kStages == 1 ? to : next;
  for (Int i = 0; i < kLanes / 2; ++i) {
    target[i] = hn::ConcatEven(Tag{}, from[2 * i + 1], from[2 * i]);
    target[i + kLanes / 2] = hn::ConcatOdd(Tag{}, from[2 * i + 1], from[2 * i]);
  }
  if constexpr (kStages > 1) transpose<kStages / 2>(next, to);
}

template <typename T>
HWY_INLINE bool loadSquares(T* const* members, Int size, V* to) {
  if (size < kLanes) return false;
  for (Int done = 0; done < size; done += kLanes) {
    const Int place = HWY_MIN(done, size - kLanes);
    V runs[kLanes];
    for (Int lane = 0; lane < kLanes; ++lane) runs[lane] = loadRun(members[lane] + place);
    transpose(runs, to + place);
  }
  return true;
}

template <typename T>
HWY_INLINE bool storeSquares(const V* from, Int size, T* const* members) {
  if (size < kLanes) return false;
  for (Int done = 0; done < size; done += kLanes) {
    const Int place = HWY_MIN(done, size - kLanes);
    V runs[kLanes];
    transpose(from + place, runs);
    for (Int lane = 0; lane < kLanes; ++lane) storeRun(runs[lane], members[lane] + place);
  }
  return true;
}

#endif

template <typename T>
HWY_INLINE void loadAs(const Members& from, Group group, V* to) {
  const Int size = from.size();
  T* members[kLanes];
  for (Int lane = 0; lane < kLanes; ++lane) members[lane] = from.start<T>(group.member(lane));
#if HWY_MAX_BYTES > 16
  if (loadSquares(members, size, to)) return;
#endif
  for (Int place = 0; place < size; ++place) {
    HWY_ALIGN double values[kLanes];
    for (Int lane = 0; lane < kLanes; ++lane) values[lane] = members[lane][place];
    to[place] = hn::Load(Tag{}, values);
  }
}

template <typename T>
HWY_INLINE void storeAs(const V* from, Group group, const Members& to) {
  const Int size = to.size();
  T* members[kLanes];
  for (Int lane = 0; lane < kLanes; ++lane) members[lane] = to.start<T>(group.member(lane));
#if HWY_MAX_BYTES > 16
  if (storeSquares(from, size, members)) return;
#endif
  for (Int place = 0; place < size; ++place) {
    HWY_ALIGN double values[kLanes];
    hn::Store(from[place], Tag{}, values);
    for (Int lane = 0; lane < kLanes; ++lane) members[lane][place] = static_cast<T>(values[lane]);
  }
}

// These two keep the elements in the order in which they lie.
HWY_NOINLINE inline void load(const Members& from, Group group, V* to) {
  group.isSingle ? loadAs<float>(from, group, to) : loadAs<double>(from, group, to);
}

HWY_NOINLINE inline void store(const V* from, Group group, const Members& to) {
  group.isSingle ? storeAs<float>(from, group, to) : storeAs<double>(from, group, to);
}

HWY_INLINE void storeVerdicts(Outcome outcome, Group group, Verdict* verdicts) {
  std::uint8_t solved[8];
  std::uint8_t failing[8];
  hn::StoreMaskBits(Tag{}, outcome.isSolved, solved);
  hn::StoreMaskBits(Tag{}, outcome.fails, failing);
  for (Int lane = 0; lane < kLanes; ++lane) {
    const Verdict otherwise = (failing[0] >> lane & 1) != 0 ? Verdict::Fails : Verdict::NeedsCare;
    verdicts[group.member(lane)] = (solved[0] >> lane & 1) != 0 ? Verdict::Solved : otherwise;
  }
}

}  // namespace householder::batch::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
