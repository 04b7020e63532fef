packages:
  - packages/*
  - tools/*

# Both ship their binaries as packages and need no install script.
ignoredBuiltDependencies:
  - esbuild
  - koffi
