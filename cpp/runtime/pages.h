// Advice to the system about the pages of large blocks.
#pragma once

#include <cstddef>

namespace householder {

enum class PageAdvice { Huge, Discard };

// Asks for huge pages, which make the first touch of a large block several times cheaper.
void adviseHugePages(void* data, std::size_t bytes);

// Gives the system the whole pages of a block whose contents are no longer wanted.
void discardPages(void* data, std::size_t bytes);

}  // namespace householder
