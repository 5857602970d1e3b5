//! The scenario file. This is the one gate for files, links and forms.

use super::scenario::{MAX_ANCHORS, MAX_NAME_CHARACTERS, Origin, PlannedAnchor, Scenario, ScenarioError};
use crate::json::{self, Field, Read};
use crate::model::{Anchor, PathLoss, Point, Rect, limits};
use crate::{Descent, StepRule};

const VERSION: u32 = 1;
const DEFAULT_TRIALS: u32 = 1000;
const DEFAULT_SEED: u32 = 1;
const MIN_AREA_SIDE_M: f64 = 1e-3;

impl Scenario {
    /// Reads a scenario from JSON text, or from the bytes of a file in UTF-8 or UTF-16.
    pub fn from_json(json: impl AsRef<[u8]>) -> Result<Self, ScenarioError> {
        read_bytes(json.as_ref()).map_err(ScenarioError)
    }

    /// The scenario as JSON with every default spelled out, one anchor to a line.
    pub fn to_json(&self) -> String {
        let anchor = |anchor: &PlannedAnchor| {
            let PlannedAnchor { ref name, region, sigma_a, sigma_p, enabled } = *anchor;
            let quoted = |name: &str| format!(r#""name": {}, "#, serde_json::Value::from(name));
            let name = name.as_deref().map_or(String::new(), quoted);
            let region = write_region(region);
            format!(
                r#"    {{{name}{region}, "sigma_a": {sigma_a}, "sigma_p": {sigma_p}, "enabled": {enabled}}}"#
            )
        };
        let anchors = self.anchors.iter().map(anchor).collect::<Vec<_>>().join(",\n");
        let [area, blind, start] = [self.area, self.blind, self.start].map(write_region);
        let origin = (self.origin).map_or(String::new(), |Origin { lat, lon }| {
            format!("\n  \"origin\": {{\"lat\": {lat}, \"lon\": {lon}}},")
        });
        let Self { trials, seed, path_loss: PathLoss { p0_dbm, d0_m, eta }, .. } = self;
        let Descent { step, iterations, tolerance } = self.descent;
        let step = match step {
            StepRule::Safe => r#""safe""#.to_owned(),
            StepRule::Fixed(alpha) => alpha.to_string(),
        };
        format!(
            r#"{{
  "version": {VERSION},
  "path_loss": {{"p0_dbm": {p0_dbm}, "d0_m": {d0_m}, "eta": {eta}}},
  "area": {{{area}}},{origin}
  "anchors": [
{anchors}
  ],
  "blind": {{{blind}}},
  "start": {{{start}}},
  "solver": {{"step": {step}, "iterations": {iterations}, "tolerance": {tolerance}}},
  "trials": {trials},
  "seed": {seed}
}}
"#
        )
    }
}

fn write_region(region: Rect) -> String {
    let span = |low: f64, high: f64| if low == high { low.to_string() } else { format!("[{low}, {high}]") };
    format!(r#""x": {}, "y": {}"#, span(region.min.x, region.max.x), span(region.min.y, region.max.y))
}

fn read_bytes(bytes: &[u8]) -> Read<Scenario> {
    if bytes.len() > Scenario::MAX_FILE_BYTES {
        return Err("a scenario may be at most 1 MB".to_owned());
    }
    read_scenario(&Field::root(&json::parse(bytes)?))
}

fn read_scenario(root: &Field) -> Read<Scenario> {
    // The version comes first: a later one may have fields that this one does not know.
    if let Some(version) = root.optional("version").filter(|field| field.number() != Ok(VERSION.into())) {
        return Err(version.must_be("1 (the only scenario format that this release reads)"));
    }
    root.allow(&[
        "version",
        "path_loss",
        "area",
        "origin",
        "anchors",
        "blind",
        "start",
        "solver",
        "trials",
        "seed",
    ])?;
    root.required("version")?;

    let whole =
        |key, min, max, default| root.optional(key).map_or(Ok(default), |field| field.whole_number(min, max));
    let blind = read_node(&root.required("blind")?)?;
    let mut scenario = Scenario {
        path_loss: root
            .optional("path_loss")
            .map_or(Ok(PathLoss::default()), |field| read_path_loss(&field))?,
        area: blind,
        origin: root.optional("origin").map(|field| read_origin(&field)).transpose()?,
        anchors: read_anchors(&root.required("anchors")?)?,
        blind,
        start: read_node(&root.required("start")?)?,
        descent: root.optional("solver").map_or(Ok(Descent::default()), |field| read_solver(&field))?,
        trials: whole("trials", 1, Scenario::MAX_TRIALS, DEFAULT_TRIALS)?,
        seed: whole("seed", 0, u32::MAX, DEFAULT_SEED)?,
    };
    scenario.area =
        root.optional("area").map_or(Ok(default_area(scenario.extent())), |field| read_area(&field))?;
    Ok(scenario)
}

pub(crate) fn read_path_loss(field: &Field) -> Read<PathLoss> {
    field.allow(&["p0_dbm", "d0_m", "eta"])?;
    let number = |key, default| field.optional(key).map_or(Ok(default), |field| field.number());
    let PathLoss { p0_dbm, d0_m, eta } = PathLoss::default();
    PathLoss::new(number("p0_dbm", p0_dbm)?, number("d0_m", d0_m)?, number("eta", eta)?)
        .map_err(|error| field.blame(error))
}

fn read_anchors(field: &Field) -> Read<Vec<PlannedAnchor>> {
    let items = field.items()?;
    if !(limits::MIN_ANCHORS..=MAX_ANCHORS).contains(&items.len()) {
        return Err(field.must_be(&format!("a list of 3 to {MAX_ANCHORS} anchors, and has {}", items.len())));
    }
    items.iter().map(read_anchor).collect()
}

fn read_anchor(field: &Field) -> Read<PlannedAnchor> {
    field.allow(&["name", "x", "y", "sigma_a", "sigma_p", "enabled"])?;
    let region = read_region(field)?;
    let (sigma_a, sigma_p) = (field.required("sigma_a")?.number()?, field.required("sigma_p")?.number()?);
    Anchor::new(region.min, sigma_a, sigma_p).map_err(|error| field.blame(error))?;
    let enabled = field.optional("enabled").map_or(Ok(true), |field| field.boolean())?;
    let name = field.optional("name").map(|field| read_name(&field)).transpose()?;
    Ok(PlannedAnchor { name: name.filter(|name| !name.is_empty()), region, sigma_a, sigma_p, enabled })
}

fn read_name(field: &Field) -> Read<String> {
    let name = field.value().as_str().filter(|name| name.chars().count() <= MAX_NAME_CHARACTERS);
    name.map(str::to_owned)
        .ok_or_else(|| field.must_be(&format!("text of at most {MAX_NAME_CHARACTERS} characters")))
}

fn read_origin(field: &Field) -> Read<Origin> {
    field.allow(&["lat", "lon"])?;
    let degrees = |key, min, max| {
        let number = field.required(key)?.number()?;
        limits::Limit::new(min, max, "°").check(key, number).map_err(|error| field.blame(error))
    };
    Ok(Origin { lat: degrees("lat", -90.0, 90.0)?, lon: degrees("lon", -180.0, 360.0)? })
}

fn read_node(field: &Field) -> Read<Rect> {
    field.allow(&["x", "y"])?;
    read_region(field)
}

fn read_area(field: &Field) -> Read<Rect> {
    let area = read_node(field)?;
    if area.size().x.min(area.size().y) < MIN_AREA_SIDE_M {
        return Err(field.must_be("at least 0.001 m wide and high, with x and y as [low, high]"));
    }
    Ok(area)
}

fn default_area(extent: Rect) -> Rect {
    let Rect { min, max } = extent.padded((0.1 * extent.size().x.max(extent.size().y)).max(1.0));
    let within = |value: f64| value.clamp(limits::COORDINATE.min, limits::COORDINATE.max);
    Rect::new(Point::new(within(min.x), within(min.y)), Point::new(within(max.x), within(max.y)))
}

fn read_region(field: &Field) -> Read<Rect> {
    let ([left, right], [bottom, top]) =
        (read_span(&field.required("x")?)?, read_span(&field.required("y")?)?);
    let corner = |x, y| limits::check_point(Point::new(x, y)).map_err(|error| field.blame(error));
    Ok(Rect::new(corner(left, bottom)?, corner(right, top)?))
}

fn read_span(field: &Field) -> Read<[f64; 2]> {
    let ends = match field.value().as_array().map(Vec::as_slice) {
        Some([low, high]) => low.as_f64().zip(high.as_f64()),
        _ => field.value().as_f64().map(|number| (number, number)),
    };
    match ends {
        Some((low, high)) if low <= high => Ok([low, high]),
        Some(_) => Err(field.must_be("a range whose low end is not above its high end")),
        None => Err(field.must_be("a number, or [low, high]")),
    }
}

fn read_solver(field: &Field) -> Read<Descent> {
    field.allow(&["step", "iterations", "tolerance"])?;
    let mut descent = Descent::default();
    if let Some(step) = field.optional("step").filter(|step| step.value() != "safe") {
        let alpha = step.number().map_err(|_| step.must_be(r#""safe" or a number"#))?;
        descent = descent.with_step(StepRule::Fixed(alpha)).map_err(|error| field.blame(error))?;
    }
    if let Some(iterations) = field.optional("iterations") {
        descent.iterations = iterations.whole_number(0, Scenario::MAX_ITERATIONS)?;
    }
    if let Some(tolerance) = field.optional("tolerance") {
        descent = descent.with_tolerance(tolerance.number()?).map_err(|error| field.blame(error))?;
    }
    Ok(descent)
}
