{
  "targets": [
    {
      "target_name": "householder",
      "sources": ["<!@(node scripts/native-config.js sources)"],
      "include_dirs": ["cpp", "<!@(node scripts/native-config.js includes)"],
      "defines": ["<!@(node scripts/native-config.js defines)"],
      "libraries": ["<!@(node scripts/native-config.js libraries)"],
      "cflags_cc!": ["-fno-exceptions", "-std=gnu++20"],
      # Contraction is off so that results do not depend on the instruction set.
      "cflags_cc": ["-std=gnu++17", "-fvisibility=hidden", "-ffp-contract=off", "-fno-math-errno"],
      "xcode_settings": {
        "CLANG_CXX_LANGUAGE_STANDARD": "c++17",
        "GCC_ENABLE_CPP_EXCEPTIONS": "YES",
        "GCC_SYMBOLS_PRIVATE_EXTERN": "YES",
        "OTHER_CPLUSPLUSFLAGS": ["-ffp-contract=off"],
      },
      # With Node's setting, MSVC's std::exception points to its message and keeps no copy.
      "defines!": ["_HAS_EXCEPTIONS=0"],
      "msvs_settings": {
        "VCCLCompilerTool": {"ExceptionHandling": 1, "AdditionalOptions": ["/utf-8", "/bigobj"]},
      },
    }
  ]
}
