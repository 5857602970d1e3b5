//! Planning a real site. Only the whole engine has this, and Explore runs it in a worker.

mod anchors;
mod suggest;
