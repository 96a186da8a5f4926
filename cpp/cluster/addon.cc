// The cluster addon's exports: see lib/cluster/addon.ts. A function that communicates takes first
// a JavaScript function, which it calls once nothing can fail on this process alone. That returns
// if every process has come so far, and else throws on all of them.
#include <algorithm>
#include <array>
#include <vector>

#include "cluster/call.h"

#ifdef HOUSEHOLDER_LENDS_BLAS
// See cpp/host/lend_blas.cc.
extern "C" [[gnu::weak]] void householder_lend_blas(void (*body)(void*), void* context);
#else
constexpr void (*householder_lend_blas)(void (*)(void*), void*) = nullptr;
#endif

namespace householder::cluster {
namespace {

double start(Call& call) {
  auto* place = call.array<LapackInt>("place", 3);
  const Processes& grid = processes();
  const std::array fields = {grid.rank, grid.rows, grid.cols};
  std::copy(fields.begin(), fields.end(), place);
  return 0;
}

double finish(Call& /*call*/) {
  finishProcesses();
  return 0;
}

double abortJob(Call& call) {
  abortAtExit(call.integer("status", 1, 255));
  return 0;
}

template <void (*kCombine)(char, double*, int)>
double combine(Call& call) {
  napi_value agree = call.value();
  const char scope = call.letter("scope", "ARC");
  const LapackInt count = call.integer("count", 0, kMaxLapackInt / 8);
  auto* values = call.array<double>("values", count);
  call.callBack(agree);
  kCombine(scope, values, count);
  return 0;
}

double copyBetween(Call& call) {
  napi_value agree = call.value();
  const auto [data, bytes] = call.bytes("data");
  const LapackInt from = call.integer("from", 0, processes().size - 1);
  const LapackInt to = call.integer("to", kEveryProcess, processes().size - 1);
  call.callBack(agree);
  if (from != to) transfer(static_cast<int*>(data), bytes / 4, from, to);
  return 0;
}

double runEntry(Call& call) { return static_cast<const Entry*>(call.data())->run(call); }

double runWithOurBlas(Call& call) {
  const auto lend = householder_lend_blas;
  if (lend == nullptr) return runEntry(call);
  double result = 0;
  auto body = [&] { result = runEntry(call); };
  lend([](void* context) { (*static_cast<decltype(body)*>(context))(); }, &body);
  return result;
}

template <double (*kRun)(Call&)>
napi_value callback(napi_env env, napi_callback_info info) {
  napi_value result = nullptr;
  try {
    Call call(env, info);
    napi_create_double(env, kRun(call), &result);
  } catch (const PendingException&) {
    return nullptr;
  } catch (...) {
    const Failure failure = currentFailure();
    napi_throw_error(env, failure.code(), failure.what());
  }
  return result;
}

void define(napi_env env, napi_value exports, std::vector<Entry>& entries, napi_callback run) {
  for (Entry& entry : entries) {
    napi_value function = nullptr;
    napi_create_function(env, entry.name, NAPI_AUTO_LENGTH, run, &entry, &function);
    napi_set_named_property(env, exports, entry.name, function);
  }
}

}  // namespace

extern "C" [[gnu::visibility("default")]] napi_value napi_register_module_v1(napi_env env,
                                                                             napi_value exports) {
  static std::vector<Entry> messaging = {{"start", start},
                                         {"finish", finish},
                                         {"abort", abortJob},
                                         {"sum", combine<sumOver>},
                                         {"largest", combine<largestOver>},
                                         {"transfer", copyBetween}};
  static std::vector<Entry> scalapack = routines();
  define(env, exports, messaging, callback<runEntry>);
  define(env, exports, scalapack, callback<runWithOurBlas>);
  return exports;
}

}  // namespace householder::cluster
