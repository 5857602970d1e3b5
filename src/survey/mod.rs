//! Calibrating from real readings, and locating real nodes.
