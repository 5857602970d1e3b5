//! Following a tag through time.
