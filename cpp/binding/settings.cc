// Routines that read or change the state of the process.
#include "generated/kernels/get_threads.h"
#include "generated/kernels/kernel_choice.h"
#include "generated/kernels/limit_default_threads.h"
#include "generated/kernels/set_threads.h"
#include "generated/kernels/use_own_products.h"
#include "host/startup.h"
#include "runtime/cores.h"
#include "runtime/own_products.h"

namespace householder {

GetThreadsResult getThreads(const GetThreadsArgs& /*args*/) {
  return {static_cast<double>(threadCount())};
}

void setThreads(const SetThreadsArgs& args) { setThreadCount(static_cast<int>(args.count)); }

void limitDefaultThreads(const LimitDefaultThreadsArgs& args) {
  limitDefaultThreadCount(static_cast<int>(args.most));
}

void useOwnProducts(const UseOwnProductsArgs& args) { usesOwnProducts = args.isAllowed; }

KernelChoiceResult kernelChoice(const KernelChoiceArgs& args) {
  return {prefersHaswell(static_cast<int>(args.version), args.hasAvx2, args.isChosenByUser)};
}

}  // namespace householder
