// A borrowed callable, which unlike std::function never allocates.
#pragma once

namespace householder {

template <typename... Args>
class FunctionRef {
 public:
  template <typename Body>
  FunctionRef(const Body& body)
      : body_(&body), invoke_([](const void* target, Args... args) {
          (*static_cast<const Body*>(target))(args...);
        }) {}

  void operator()(Args... args) const { invoke_(body_, args...); }

 private:
  const void* body_;
  void (*invoke_)(const void*, Args...);
};

}  // namespace householder
