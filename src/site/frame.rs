//! Between the user's coordinates and metres on a plane.

use crate::model::Point;

/// WGS 84: the semi-major axis, and the square of the eccentricity.
const RADIUS_M: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 6.694_379_990_14e-3;
/// This far from the centre, distances are 0.6 % too long.
pub(crate) const MAX_REACH_M: f64 = 1e6;

type Vec3 = [f64; 3];

/// The user's coordinates are `[x, y]`, or `[longitude, latitude]` in degrees.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Frame {
    #[default]
    Metres,
    Degrees(Stereographic),
}

/// The plane that touches the ellipsoid at the survey's centre, seen from the far side of the Earth.
/// It keeps angles, and has no seam at the date line or a pole.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stereographic {
    /// Earth-centred: the point of view, and the plane's unit vectors east, north and up.
    eye: Vec3,
    axes: [Vec3; 3],
    /// From the eye to the plane.
    depth: f64,
    /// Whether longitudes came as 0 to 360.
    is_unsigned: bool,
}

impl Frame {
    /// The frame for places that are given in degrees. Its centre is their median, which a stray
    /// one cannot drag away.
    pub(crate) fn centred_on(places: &[[f64; 2]]) -> Self {
        let median = |axis: usize| {
            let mut values: Vec<f64> = places.iter().map(|&place| earth_centred(place)[axis]).collect();
            crate::statistics::median(&mut values)
        };
        let centre = geodetic([median(0), median(1), median(2)]);
        let [(sin_lon, cos_lon), (sin_lat, cos_lat)] = centre.map(|angle| libm::sincos(angle.to_radians()));
        let up = [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat];
        // The diameter of the sphere that fits the ellipsoid best there.
        let depth = 2.0 * RADIUS_M * (1.0 - ECCENTRICITY_SQUARED).sqrt()
            / (1.0 - ECCENTRICITY_SQUARED * sin_lat * sin_lat);
        Self::Degrees(Stereographic {
            eye: along(earth_centred(centre), up, -depth),
            axes: [[-sin_lon, cos_lon, 0.0], [-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat], up],
            depth,
            is_unsigned: places.iter().any(|place| place[0] > 180.0),
        })
    }

    pub fn is_degrees(&self) -> bool {
        matches!(self, Self::Degrees(_))
    }

    pub fn project(&self, place: [f64; 2]) -> Point {
        let Self::Degrees(plane) = self else { return Point::new(place[0], place[1]) };
        let ray = along(earth_centred(place), plane.eye, -1.0);
        let [east, north, up] = plane.axes.map(|axis| dot(axis, ray));
        // The antipode may be behind the eye. It need only come out far away.
        if up < 1.0 {
            Point::new(plane.depth, 0.0)
        } else {
            Point::new(east * plane.depth / up, north * plane.depth / up)
        }
    }

    pub fn unproject(&self, point: Point) -> [f64; 2] {
        let Self::Degrees(Stereographic { eye, axes: [east, north, up], depth, is_unsigned }) = *self else {
            return [point.x, point.y];
        };
        let ray = along(along(up.map(|part| part * depth), east, point.x), north, point.y);
        // Stretched along the Earth's axis the ellipsoid is a sphere, which the ray leaves at a root of a quadratic.
        let [from, towards] = [eye, ray].map(|[x, y, z]| [x, y, z / (1.0 - ECCENTRICITY_SQUARED).sqrt()]);
        let (a, b, c) = (dot(towards, towards), dot(from, towards), dot(from, from) - RADIUS_M * RADIUS_M);
        let [lon, lat] = geodetic(along(eye, ray, ((b * b - a * c).max(0.0).sqrt() - b) / a));
        [if is_unsigned && lon < 0.0 { lon + 360.0 } else { lon }, lat]
    }

    /// Turns the bearing of an axis from the plane's +y into one from true north at `point`.
    pub fn true_bearing(&self, point: Point, bearing_deg: f64) -> f64 {
        let Self::Degrees(Stereographic { axes: [east, north, _], .. }) = *self else { return bearing_deg };
        let [(sin_lon, cos_lon), (sin_lat, cos_lat)] =
            self.unproject(point).map(|angle| libm::sincos(angle.to_radians()));
        let (local_east, local_north) =
            ([-sin_lon, cos_lon, 0.0], [-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat]);
        let turn = libm::atan2(
            dot(local_north, east) - dot(local_east, north),
            dot(local_north, north) + dot(local_east, east),
        );
        (bearing_deg - turn.to_degrees()).rem_euclid(180.0)
    }
}

fn earth_centred(place: [f64; 2]) -> Vec3 {
    let [(sin_lon, cos_lon), (sin_lat, cos_lat)] = place.map(|angle| libm::sincos(angle.to_radians()));
    let normal = RADIUS_M / (1.0 - ECCENTRICITY_SQUARED * sin_lat * sin_lat).sqrt();
    [normal * cos_lat * cos_lon, normal * cos_lat * sin_lon, normal * (1.0 - ECCENTRICITY_SQUARED) * sin_lat]
}

/// Exact for a point on the ellipsoid.
fn geodetic([x, y, z]: Vec3) -> [f64; 2] {
    [libm::atan2(y, x), libm::atan2(z, (1.0 - ECCENTRICITY_SQUARED) * (x * x + y * y).sqrt())]
        .map(f64::to_degrees)
}

fn dot(a: Vec3, b: Vec3) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn along(from: Vec3, direction: Vec3, distance: f64) -> Vec3 {
    [0, 1, 2].map(|axis| from[axis] + distance * direction[axis])
}
