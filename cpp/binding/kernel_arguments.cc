#include "binding/kernel_arguments.h"

namespace householder {

void rejectSize(const char* what, const char* relation, Int wanted, Int size) {
  throw Failure::argument(std::string(what) + relation + std::to_string(wanted) + ", got " +
                          std::to_string(size));
}

}  // namespace householder
