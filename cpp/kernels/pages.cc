// Advice about the pages of a matrix's buffer.
#include "runtime/pages.h"

#include "generated/kernels/advise_pages.h"

namespace householder {

void advisePages(const AdvisePagesArgs& args) {
  const auto bytes = static_cast<std::size_t>(args.words.length) * sizeof(double);
  if (args.advice == PageAdvice::Huge) {
    adviseHugePages(args.words.data, bytes);
  } else {
    discardPages(args.words.data, bytes);
  }
}

}  // namespace householder
