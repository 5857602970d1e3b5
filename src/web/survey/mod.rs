//! The view "Your data".
