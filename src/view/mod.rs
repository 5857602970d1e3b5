//! What the page shows, worked out without a browser. `web` binds it to JavaScript and paints it.

pub(crate) mod chart;
pub(crate) mod explore;
pub(crate) mod graticule;
pub(crate) mod labels;
pub(crate) mod look;
pub(crate) mod overlay;
pub(crate) mod placement;
pub(crate) mod selection;
pub(crate) mod sweep;
pub(crate) mod task;
pub(crate) mod text;
pub(crate) mod tiles;
pub(crate) mod viewport;
