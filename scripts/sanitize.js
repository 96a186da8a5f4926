// Usage: sanitize.js command [argument…]. Builds the addon with AddressSanitizer, and runs the
// command so that every Node process in it loads that addon. Run `npm run setup` first.
import { spawnSync } from "node:child_process";
import { buildVariant } from "./instrument/build.js";
import { nativeConfig } from "./setup/addon.js";
import { outputOf } from "./setup/project.js";

const [command, ...args] = process.argv.slice(2);
const addon = buildVariant({
  name: "sanitized",
  sources: ["scripts/instrument/exact_workspace.cc", ...nativeConfig().sources],
  flags: ["-O0", "-g1", "-fsanitize=address", "-fno-omit-frame-pointer"],
});

if (command !== undefined) {
  // Node is not built with the sanitizer, whose runtime must be loaded before anything else.
  const runtimes = ["libasan.so", "libstdc++.so"].map((name) =>
    outputOf("g++", [`-print-file-name=${name}`]),
  );
  // Node leaves its own memory to the system at exit, and a failed allocation must stay an error.
  const options = ["detect_leaks=0", "allocator_may_return_null=1", process.env.ASAN_OPTIONS];
  const env = {
    ...process.env,
    HOUSEHOLDER_ADDON: addon,
    LD_PRELOAD: runtimes.join(" "),
    ASAN_OPTIONS: options.filter(Boolean).join(":"),
  };
  const { status, error } = spawnSync(command, args, { env, stdio: "inherit" });
  if (error) throw error;
  process.exitCode = status ?? 1;
}
