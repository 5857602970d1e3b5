//! Hooks for the benchmarks. Not in the page's build.
