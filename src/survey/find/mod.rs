//! Finding a transmitter from readings along a walk.
