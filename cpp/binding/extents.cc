#include "binding/extents.h"

namespace householder {
namespace {

std::uintptr_t endOf(const Region& region) { return region.start + region.spanBytes(); }

// Exact, so that blocks of one matrix, whose columns interleave, count as disjoint.
bool overlap(const Region& a, const Region& b) {
  if (a.count == 0 || b.count == 0 || endOf(a) <= b.start || endOf(b) <= a.start) return false;
  const Region& few = a.count <= b.count ? a : b;
  const Region& many = a.count <= b.count ? b : a;
  for (Int run = 0; run < few.count; ++run) {
    const Int from = static_cast<Int>(few.start - many.start) + run * few.pitch;
    const bool afterFirst = from >= many.runBytes;
    if (afterFirst && many.pitch == 0) return false;
    // The first run of `many` that ends after `from`.
    const Int next = afterFirst ? (from - many.runBytes) / many.pitch + 1 : 0;
    if (next < many.count && next * many.pitch < from + few.runBytes) return true;
  }
  return false;
}

}  // namespace

void rejectRange(const char* name, Int value, Int least, Int most) {
  const std::string range = most == kMaxLapackInt
                                ? "at least " + std::to_string(least)
                                : "from " + std::to_string(least) + " to " + std::to_string(most);
  throw Failure::argument(std::string(name) + " must be " + range + ", got " +
                          std::to_string(value));
}

void rejectLength(const char* name, Int length, Int needed) {
  throw Failure::argument(std::string(name) + " must hold at least " + std::to_string(needed) +
                          " elements, got " + std::to_string(length));
}

void requireThat(bool holds, const char* message) {
  if (!holds) throw Failure::argument(message);
}

void requireIndexable(const char* name, Int value, Int most) {
  if (value <= most) return;
  throw Failure::limit(std::string(name) +
                       " is too large for the 32-bit indices of BLAS and LAPACK");
}

void* spareElements() {
  alignas(64) thread_local std::byte spare[256];
  return spare;
}

void reportLength(Call& call, Int length) {
  requireIndexable("the problem", length);
  call.runPlain(0, [length](Outputs& outputs) { outputs.add(static_cast<double>(length)); });
}

Int requireDisjoint(std::initializer_list<Region> regions) {
  Int bytes = 0;
  for (const Region* a = regions.begin(); a != regions.end(); ++a) {
    bytes += a->count * a->runBytes;
    for (const Region* b = regions.begin(); b != a; ++b) {
      if ((a->written || b->written) && overlap(*a, *b)) {
        throw Failure::argument(std::string(a->name) + " must not overlap " + b->name);
      }
    }
  }
  return bytes / 8;
}

}  // namespace householder
