//! Which tiles of a web Mercator base map a view needs, and where each lies.

use super::graticule::{MAX_VIEW_M, degrees_in};
use super::viewport::{Pixel, Viewport};
use crate::site::frame::Frame;
use serde::Serialize;
use std::f64::consts::PI;

/// At zoom 0, on the equator.
const METRES_PER_PIXEL: f64 = 156_543.034;
const MAX_ZOOM: f64 = 19.0;
/// Mercator's square ends here.
const MAX_LATITUDE: f64 = 85.051;
/// More than the largest screen needs.
const MAX_TILES: usize = 300;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Tile {
    zoom: u32,
    x: u32,
    y: u32,
    top_left: Pixel,
    top_right: Pixel,
    bottom_left: Pixel,
}

/// The column and the row that a place is in, with fractions, when the world is `side` tiles across.
fn tile_of([lon, lat]: [f64; 2], side: f64) -> [f64; 2] {
    let height = libm::asinh(libm::tan(lat.clamp(-MAX_LATITUDE, MAX_LATITUDE).to_radians()));
    [side * (lon + 180.0) / 360.0, side * (1.0 - height / PI) / 2.0]
}

fn place_of([column, row]: [f64; 2], side: f64) -> [f64; 2] {
    [360.0 * column / side - 180.0, libm::atan(libm::sinh(PI * (1.0 - 2.0 * row / side))).to_degrees()]
}

pub(crate) fn tiles(frame: &Frame, view: &Viewport) -> Vec<Tile> {
    let (visible, mut tiles) = (view.visible(), Vec::new());
    let [_, latitude] = frame.unproject(visible.centre());
    if !frame.is_degrees() || visible.size().length() > MAX_VIEW_M || latitude.abs() > MAX_LATITUDE {
        return tiles;
    }
    let zoom = libm::log2(METRES_PER_PIXEL * libm::cos(latitude.to_radians()) / view.metres_per_pixel());
    let zoom = zoom.round().clamp(0.0, MAX_ZOOM);
    let side = libm::exp2(zoom);
    let [[left, bottom], [right, top]] =
        degrees_in(frame, visible).map(|it| tile_of(it, side).map(|at| at.floor() as i32));
    for (x, y) in (top..=bottom).flat_map(|y| (left..=right).map(move |x| (x, y))).take(MAX_TILES) {
        let corner = |x: i32, y: i32| view.pixel(frame.project(place_of([x.into(), y.into()], side)));
        tiles.push(Tile {
            zoom: zoom as u32,
            x: x.rem_euclid(side as i32) as u32,
            y: y as u32,
            top_left: corner(x, y),
            top_right: corner(x + 1, y),
            bottom_left: corner(x, y + 1),
        });
    }
    tiles
}
