// Marks a function that takes the place of the library's of that name. Our own calls always reach
// it. LAPACK's do in a static build, and on ELF systems if the addon is what loads the library.
#pragma once

#ifdef __GNUC__
#define HOUSEHOLDER_REPLACEMENT extern "C" __attribute__((visibility("default")))
#else
#define HOUSEHOLDER_REPLACEMENT extern "C"
#endif

// NOLINTBEGIN(bugprone-macro-parentheses,bugprone-reserved-identifier)
// A LAPACK routine has no second name in CBLAS by which to reach the library's own. A static build
// goes through the linker's --wrap, and any other needs <dlfcn.h>.
#ifdef HOUSEHOLDER_STATIC_OPENBLAS
#define HOUSEHOLDER_OURS(name) __wrap_##name##_
#define HOUSEHOLDER_SERIAL(Type, name) \
  extern "C" Type __real_##name##_;    \
  static Type* const name##Serial = __real_##name##_;
#else
#define HOUSEHOLDER_OURS(name) name##_
#define HOUSEHOLDER_SERIAL(Type, name) \
  static Type* const name##Serial = reinterpret_cast<Type*>(dlsym(RTLD_NEXT, #name "_"));
#endif
// NOLINTEND(bugprone-macro-parentheses,bugprone-reserved-identifier)
