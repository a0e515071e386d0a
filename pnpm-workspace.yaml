packages:
  - packages/*
  - apps/*
allowBuilds:
  esbuild: true
  # An optional native accelerator below BullMQ, which works without it.
  msgpackr-extract: false
  pnpm: true
# So that a script in the root folder can import any package by its name, as the samples in docs/ do.
publicHoistPattern:
  - "@benders-ts/*"
