packages:
  - packages/*
  - libs/*
  - apps/*
  - checks/*

# Any script installs first, so one command works on a fresh clone.
verifyDepsBeforeRun: install
# Published packages name their siblings by plain ranges, which npm understands too.
linkWorkspacePackages: true
lockfileIncludeTarballUrl: false
