// A borrowed callable, which unlike std::function never allocates.
#pragma once

namespace householder {

template <typename Result, typename... Args>
class ReturningRef {
 public:
  template <typename Body>
  ReturningRef(const Body& body)
      : body_(&body), invoke_([](const void* target, Args... args) {
          return static_cast<Result>((*static_cast<const Body*>(target))(args...));
        }) {}

  Result operator()(Args... args) const { return invoke_(body_, args...); }

 private:
  const void* body_;
  Result (*invoke_)(const void*, Args...);
};

template <typename... Args>
using FunctionRef = ReturningRef<void, Args...>;

}  // namespace householder
