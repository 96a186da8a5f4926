// Connects a JavaScript environment's asynchronous jobs to the scheduler.
#pragma once

#include <napi.h>

namespace householder {

// submit(name, args, job, mayRunHere, callback) checks a call now, and calls back with
// (error, outputs) when it has run: at once, for tiny work that may run here. `job` is a number
// that rises with time, and has one step at a time. The caller keeps the arrays private.
void submit(const Napi::CallbackInfo& info);

// cancel(job) drops the job's step unless it has started, and returns whether it did.
Napi::Value cancel(const Napi::CallbackInfo& info);

}  // namespace householder
