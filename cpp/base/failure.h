// The one exception type of the addon. lib/native/failure.ts turns it into a typed error.
#pragma once

#include <stdexcept>
#include <string>

namespace householder {

class Failure : public std::runtime_error {
 public:
  static Failure argument(const std::string& message) { return {"ERR_ARGUMENT", message}; }
  static Failure limit(const std::string& message) { return {"ERR_LIMIT", message}; }
  static Failure backend(const std::string& message) { return {"ERR_BACKEND", message}; }

  const char* code() const { return code_; }

 private:
  Failure(const char* code, const std::string& message)
      : std::runtime_error(message), code_(code) {}

  const char* code_;
};

// The exception being handled, as a Failure.
inline Failure currentFailure() {
  try {
    throw;
  } catch (const Failure& failure) {
    return failure;
  } catch (const std::bad_alloc&) {
    return Failure::limit("out of memory");
  } catch (const std::exception& error) {
    return Failure::backend(error.what());
  }
}

}  // namespace householder
