//! The coordinate system of a GeoJSON file. The standard has only WGS 84, but a GIS names others in `crs`.

use crate::input::InputProblem;
use serde_json::Value;

/// Codes and ranges of codes from version 11 of the EPSG dataset: the projected systems in feet, and those in other
/// units or whose scale is far from 1, such as Mercator's.
const IN_FEET: &str = include_str!("epsg-feet.txt");
const NOT_GROUND_METRES: &str = "2066 2934 3000-3002 3139-3140 3167 3349 3388 3395 3410 3752 3786 3832 3975 3994 \
    4087-4088 5329-5331 5472 5641 6871 6893 6933 21100 22300 24370-24374 24382 24571 25700 27291-27292 29871 30200 \
    32662-32663";
const WEB_MERCATOR: &str = "3785 3857 102100 102113 900913";
const GEOGRAPHIC: &str = "84 4167 4258 4269 4283 4326 4612 4617 4674 4937 4979 6318 6668 7844";
/// Esri's own codes start here.
const EPSG_CODES_END: u32 = 32_768;
const MERCATOR_RADIUS_M: f64 = 6_378_137.0;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum System {
    Degrees,
    Metres,
    Feet,
    WebMercator,
    Unusable,
}

impl System {
    /// The system of a file, and what the user must be told about it.
    pub fn of(body: &Value) -> (Self, Option<InputProblem>) {
        let crs = &body["crs"]["properties"];
        let name = crs["name"]
            .as_str()
            .map(str::to_owned)
            .or(crs["code"].as_u64().map(|code| format!("EPSG:{code}")));
        // Our own files say `"units": "metres"`.
        let Some(name) = name.filter(|_| body["units"] != "metres") else {
            return (if body["units"] == "metres" { Self::Metres } else { Self::Degrees }, None);
        };
        let digits = name.trim_end_matches('h').rsplit(|character: char| !character.is_ascii_digit()).next();
        let code = digits.and_then(|digits| digits.parse().ok()).unwrap_or(u32::MAX);
        match code {
            _ if is_among(GEOGRAPHIC, code) => (Self::Degrees, None),
            _ if is_among(WEB_MERCATOR, code) => (Self::WebMercator, None),
            _ if is_among(IN_FEET, code) => (Self::Feet, Some(InputProblem::FeetConverted(code))),
            _ if is_among(NOT_GROUND_METRES, code) => {
                (Self::Unusable, Some(InputProblem::NotGroundMetres(name)))
            }
            ..EPSG_CODES_END => (Self::Metres, None),
            _ => (Self::Metres, Some(InputProblem::UnknownCrs(name))),
        }
    }

    /// The headings of its coordinates, whose units convert them.
    pub fn axes(self) -> [&'static str; 3] {
        match self {
            Self::Degrees | Self::WebMercator => ["lon", "lat", "z"],
            Self::Feet => ["x (ft)", "y (ft)", "z (ft)"],
            Self::Metres | Self::Unusable => ["x", "y", "z"],
        }
    }
}

fn is_among(list: &str, code: u32) -> bool {
    list.split_whitespace().any(|range| {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        first.parse().is_ok_and(|first: u32| first <= code)
            && last.parse().is_ok_and(|last: u32| code <= last)
    })
}

/// The longitude and latitude of a point in Web Mercator.
pub(crate) fn degrees_of_mercator([x, y]: [f64; 2]) -> [f64; 2] {
    [x / MERCATOR_RADIUS_M, libm::atan(libm::sinh(y / MERCATOR_RADIUS_M))].map(f64::to_degrees)
}
