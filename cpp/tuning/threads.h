// When work is shared between threads. "Busy" rows are those of `npm run bench -- --busy spin`.
#pragma once

#include "base/types.h"
#include "tuning/tunable.h"

namespace householder::tuning {

// A call on fewer elements is over before a sleeping thread wakes. Row: solve near order 140.
inline const Int kHeavyWeight = tunable("heavyWeight", 20000, {64});

// More running threads than CPUs only take turns. Tests raise this to get large crews on two CPUs.
inline const Int kThreadsPerCpu = tunable("threadsPerCpu", 1, {1, 64});

// How long a thread polls before it sleeps. It must span the JavaScript between the calls of a
// loop, since a wake-up takes as long as such a call. Programs: conjugate gradients, stencil.
inline const Int kSpinMicroseconds = tunable("spinMicroseconds", 200, {5, 10000});

// Many small pieces are claimed several at a time, in about this many turns for each thread. More
// turns balance the threads better, and each costs a tenth of a microsecond. Row: exped.
inline const Int kTurnsPerThread = tunable("turnsPerThread", 32, {2, 1024});

// How much time the system may take from our threads, beyond a small share, before one retires.
// Less would answer the collector's brief bursts. Rows: the main ones, quiet against busy.
inline const Int kToleratedLossMicroseconds = tunable("toleratedLossMicroseconds", 4000, {4000});

// How long it then stays away, doubling while the CPUs stay taken. Each return to a busy machine
// costs a few milliseconds, and each rest on a free one costs its length. Rows: the busy ones.
inline const Int kShortestRestMilliseconds = tunable("shortestRestMilliseconds", 8, {8, 1000});
inline const Int kLongestRestMilliseconds = tunable("longestRestMilliseconds", 256, {256, 10000});

// The multiply-adds of a matrix product, and the elements of a matrix-vector product or a vector,
// that are worth a thread in a call to BLAS. Rows: products and solvers in "lapack" mode.
inline const Int kProductWorkPerThread = tunable("blasProductWorkPerThread", 1 << 18, {256});
inline const Int kPassElementsPerThread = tunable("blasPassElementsPerThread", 3 << 14, {32});

// Below this order OpenBLAS's own getrf, potrf, trtri and lauum run whole. Rows: as above.
inline const Int kLeastSplitOrder = tunable("leastSplitOrder", 192, {24});

// In a blocked factorization of fewer columns a second thread has too little to do. Row: lu.
inline const Int kLeastPipelineColumns = tunable("leastPipelineColumns", 96, {4});

// An update packs its panel again, so it should span several blocks: about this many make a round,
// up to this many columns each. Rows: lu, cholesky and qr of order 1000 and more.
inline const Int kUpdatesPerPanel = tunable("updatesPerPanel", 3, {3, 64});
inline const Int kWidestUpdate = tunable("widestUpdate", 384, {16});

// In a two-sided reduction each member reads every other's sum, so a larger team has to earn that.
// Rows: symeig and svd near order 200.
inline const Int kColumnsPerMember = tunable("columnsPerMember", 96, {16});

// An asynchronous step on fewer elements is over before another thread would have woken.
inline const Int kTinyStepWeight = tunable("tinyStepWeight", 2048, {2048});

}  // namespace householder::tuning
