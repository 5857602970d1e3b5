//! What an anchor hears from a position: the level's mean and spread, and the chance of being heard.
//!
//! A [`Radio`] is a model applied to a site, and a [`Channel`] is that radio under some conditions.
//! [`likelihood`] turns a prediction into the cost of a reading, and `tables` keeps those costs for the lattice.

mod accuracy;
mod channel;
mod kriging;
mod lattice;
pub(crate) mod likelihood;
mod map;
mod model;
mod model_file;
mod obstacles;
mod predict;
mod prior;
mod response;
mod settings;
mod shadows;
mod tables;

pub use accuracy::Score;
pub(crate) use accuracy::Validation;
pub(crate) use channel::Channel;
pub(crate) use kriging::{Kernel, MapPoint, Neighbourhood};
pub(crate) use lattice::{COLUMNS, Cells, Lattice, MAX_DEPTH, ROWS, TILE_CELLS, TILE_SIDE, Tile};
pub(crate) use likelihood::Prediction;
pub(crate) use map::{MappedAnchor, RadioMap};
pub use model::Model;
pub(crate) use model::{Behaviour, CalibratedAnchor, Integrator, Margins, default_padding};
pub(crate) use obstacles::{Obstacles, storey_losses};
pub(crate) use predict::{Conditions, Radio, Rssi};
pub(crate) use response::{AnchorResponse, Response, Silence, Spread};
pub(crate) use settings::PADDING;
pub use settings::Settings;
