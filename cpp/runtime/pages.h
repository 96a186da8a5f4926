// Spares large blocks the cost of fresh pages.
#pragma once

#include <cstddef>

namespace householder {

// Asks for huge pages, which make the first touch of a large block several times cheaper.
void adviseHugePages(void* data, std::size_t bytes);

// While on, malloc keeps more freed memory for reuse rather than returning it to the system.
void keepFreedPages(bool keep);

}  // namespace householder
