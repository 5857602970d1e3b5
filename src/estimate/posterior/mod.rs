//! The full posterior of the position.
