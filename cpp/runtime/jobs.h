// Runs checked work off the JavaScript thread.
#pragma once

#include <napi.h>

namespace householder {

// submit(name, args, callback): checks the call now, and later calls back with (error, outputs).
// The caller keeps the arrays in `args` private until then.
void submit(const Napi::CallbackInfo& info);

}  // namespace householder
