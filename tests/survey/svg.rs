//! The picture that `--format svg` draws, and the simulated house.

use crate::site::*;
use rssi_locate::survey::{Format, Model, Settings, Survey, sample_files};
use std::collections::HashMap;

fn with_samples(arguments: &str) -> Run {
    let samples = sample_files();
    run(arguments, &samples.iter().map(|(name, text)| (*name, text.as_bytes())).collect::<Vec<_>>())
}

/// The elements of a picture, which must be well-formed: each one's name, attributes and text.
fn elements(svg: &str) -> Vec<(String, HashMap<String, String>, String)> {
    assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");
    let (mut found, mut open) = (Vec::new(), Vec::new());
    for part in svg.split('<').skip(2) {
        let (tag, text) = part.split_once('>').unwrap();
        let name = tag.split(' ').next().unwrap().to_owned();
        if let Some(name) = name.strip_prefix('/') {
            assert_eq!(open.pop().as_deref(), Some(name));
            continue;
        }
        open.extend((!tag.ends_with('/')).then(|| name.clone()));
        let pieces: Vec<&str> = tag[name.len()..].split('"').collect();
        let attributes =
            pieces.chunks_exact(2).map(|it| (it[0].trim_matches([' ', '=']).to_owned(), it[1].to_owned()));
        found.push((name, attributes.collect(), text.trim().to_owned()));
    }
    assert_eq!(open, [""; 0]);
    found
}

fn texts(svg: &str) -> Vec<String> {
    elements(svg).into_iter().filter(|it| it.0 == "text").map(|it| it.2).collect()
}

/// The data of the paths of a class.
fn paths(svg: &str, class: &str) -> Vec<String> {
    let of_class = elements(svg).into_iter().filter(|it| it.1.get("class").is_some_and(|it| it == class));
    of_class.map(|it| it.1.get("d").cloned().unwrap_or_default()).collect()
}

fn numbers(data: &str) -> Vec<f64> {
    data.split(|it: char| it.is_alphabetic() || it == ' ').filter_map(|it| it.parse().ok()).collect()
}

#[test]
fn the_house_has_a_panel_for_each_floor() {
    let model = "--p0 -50 --eta 2.5 --sigma-p 6 --window 10";
    let ran = with_samples(&format!(
        "track --site house.geojson --readings house-readings.csv {model} --format svg"
    ));
    let (svg, texts) = (&ran.says("Read 9 anchors").out, texts(&ran.out));
    for words in
        ["Floor: ground", "Floor: first", "kitchen", "nursery", "fridge", "ada", "wall", "stair", "2 m"]
    {
        assert!(texts.iter().any(|text| text == words), "no {words} in {texts:?}");
    }
    assert_eq!([paths(svg, "floor").len(), paths(svg, "room").len()], [2, 10]);
    assert!(paths(svg, "track").len() >= 3);
}

#[test]
fn the_houses_truth_agrees_with_its_site() {
    let samples: HashMap<_, _> = sample_files().into_iter().collect();
    let mut reader = rssi_locate::survey::Reader::new();
    reader.add_site("site", samples["house.geojson"].as_str()).unwrap();
    for name in ["house-readings.csv", "house-truth.csv"] {
        reader.add(name, samples[name].as_str(), None).unwrap();
    }
    let survey = reader.read(&Default::default(), &|_| ()).unwrap();
    assert_eq!(survey.warnings().collect::<Vec<_>>(), [""; 0]);
    assert_eq!(survey.fixes_with_truth(), samples["house-truth.csv"].lines().count() - 1);
}

#[test]
fn marks_are_where_the_scale_bar_puts_them() {
    let svg = locate(anchors(), readings(), "--format svg").out;
    let bar = texts(&svg).iter().find_map(|text| text.strip_suffix(" m")?.parse::<f64>().ok()).unwrap();
    let scale = numbers(&paths(&svg, "scale")[0])[3] / bar;
    let centres =
        |class| -> Vec<Vec<f64>> { paths(&svg, class)[0].split('M').skip(1).map(numbers).collect() };
    // The anchors' least x and y are both 0, and a picture's y runs downwards.
    let left = centres("anchor").iter().map(|it| it[0]).fold(f64::MAX, f64::min);
    let bottom = centres("anchor").iter().map(|it| it[1]).fold(0.0, f64::max);
    for (name, x, y) in NODES {
        let is_there = |it: &Vec<f64>| ((it[0] - left) / scale - x).hypot((bottom - it[1]) / scale - y) < 0.2;
        assert!(centres("fix ok").iter().any(is_there), "{name} in {svg}");
    }
    assert_eq!(elements(&svg).iter().filter(|it| it.0 == "ellipse").count(), NODES.len());
}

#[test]
fn a_users_text_stays_text() {
    let site = include_str!("../fixtures/site-v1.geojson")
        .replace("store", "<script>a&b</script>")
        .replace("Ground", "<g>");
    let readings = "tag,time,A1,A2,A3\n<a>,1,-60,-70,-80\n";
    let files = [("s", site.as_bytes()), ("r.csv", readings.as_bytes())];
    let svg = run(&format!("locate --site s --readings r.csv {MODEL} --format svg"), &files).out;
    for words in ["&lt;script&gt;a&amp;b&lt;/script&gt;", "Floor: &lt;g&gt;", "&lt;a&gt;"] {
        assert!(texts(&svg).iter().any(|text| text == words), "no {words} in {svg}");
    }
    assert!(!svg.contains("<script") && !svg.contains("<a>"));
}

#[test]
fn a_walk_in_degrees_has_its_route_and_north() {
    let row = |step: u32| {
        let (sin, cos) = f64::from(step).sin_cos();
        format!(
            "fox,{step},{},{},{}\n",
            52.0 + 3e-4 * sin,
            4.0 + 5e-4 * cos,
            rssi_at((33.0 * sin).hypot(34.0 * cos - 15.0))
        )
    };
    let walk = format!("tag,time,lat,lon,rssi\n{}", (0..40).map(row).collect::<String>());
    let svg = run("find --readings w.csv --format svg", &[("w.csv", walk.as_bytes())]).out;
    assert!(texts(&svg).iter().any(|text| text.starts_with("1 drawn. North is up")), "{svg}");
    assert_eq!(paths(&svg, "receiver")[0].matches('M').count(), 40);
}

#[test]
fn many_fixes_make_a_small_file_and_none_makes_a_map() {
    let model = Model::new(rssi_locate::PathLoss::new(-40.0, 1.0, 2.5).unwrap(), 2.0, 0.0).unwrap();
    let draw = |readings: String| {
        let (survey, mut out) = (Survey::from_tables(anchors(), readings, None).unwrap(), Vec::new());
        let located = survey.locate_with(&model, &Settings::default(), &|_| ()).unwrap();
        survey.write(&located, Format::Svg, &mut out).unwrap();
        String::from_utf8(out).unwrap()
    };
    let row = |fix: u32| {
        let (x, y) = (1.0 + 0.2 * f64::from(fix % 100), 1.0 + 0.2 * f64::from(fix / 100));
        ANCHORS
            .map(|(id, across, up)| format!("{fix},{id},{:.1}\n", rssi_at((x - across).hypot(y - up))))
            .concat()
    };
    let svg = draw(format!("fix,anchor,rssi\n{}", (0..10_000).map(row).collect::<String>()));
    assert!(
        svg.contains(">10000 drawn") && svg.contains("for a sample") && svg.len() < 250_000,
        "{}",
        svg.len()
    );

    let svg = draw(format!("fix,anchor,rssi\na,{},-60\n", ANCHORS[0].0));
    assert!(texts(&svg).iter().any(|text| text.starts_with("0 drawn, 1 with no position")));
}
