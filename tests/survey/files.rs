//! Files as people really have them give the same result as clean ones, or a message.

use crate::site::*;

const BOOK: &[u8] = include_bytes!("../fixtures/survey-book.xlsx");

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn each_line(text: &str, edit: impl Fn(usize, &str) -> String) -> String {
    text.lines().enumerate().map(|(index, line)| edit(index, line) + "\n").collect()
}

#[test]
fn every_way_of_saving_gives_the_same_output() {
    type Save = fn(&str) -> Vec<u8>;
    let ways: [(&str, Save); 16] = [
        ("BOM", |text| format!("\u{feff}{text}").into()),
        ("UTF-16 LE", |text| utf16(&format!("\u{feff}{}", text.replace(',', "\t")), u16::to_le_bytes)),
        ("UTF-16 BE with no mark", |text| utf16(text, u16::to_be_bytes)),
        ("decimal commas", |text| text.replace(',', ";").replace('.', ",").into()),
        ("Unicode minus", |text| text.replace('-', "−").into()),
        ("CRLF", |text| text.replace('\n', "\r\n").into()),
        ("CR", |text| text.replace('\n', "\r").into()),
        ("blank rows", |text| text.replace('\n', "\n\n,,\n  \n").into()),
        ("title", |text| format!("Survey, May\nDate,2024-05-01\n\n{text}").into()),
        ("sep line", |text| format!("sep=;\n{}", text.replace(',', ";")).into()),
        ("spaces", |text| text.replace(',', " , ").into()),
        ("trailing separator", |text| text.replace('\n', ",\n").into()),
        ("two files joined", |text| text.replacen("\np2", "\nfix,anchor,rssi\np2", 1).into()),
        ("columns reversed", |text| {
            each_line(text, |_, line| line.rsplit(',').collect::<Vec<_>>().join(",")).into()
        }),
        ("capitals", |text| {
            each_line(text, |row, line| if row == 0 { line.to_uppercase() } else { line.into() }).into()
        }),
        ("R", |text| {
            let name = |row: usize| if row == 0 { String::new() } else { row.to_string() };
            each_line(text, |row, line| format!("\"{}\",\"{}\"", name(row), line.replace(',', "\",\"")))
                .into()
        }),
    ];
    let clean = locate(anchors(), readings(), "");
    clean.finds_the_nodes();
    for (way, save) in ways {
        let saved = locate(save(&anchors()), save(&readings()), "");
        assert_eq!(saved.out, clean.out, "{way}: {}", saved.err);
    }
}

#[test]
fn names_match_across_encodings() {
    let legacy: Vec<u8> = anchors().replace('A', "Süd").chars().map(|character| character as u8).collect();
    for name in ["Süd", "Su\u{308}d"] {
        let run = locate(&legacy, readings().replace('A', name), "");
        assert_eq!(run.finds_the_nodes().says("Windows-1252").rows()[0]["anchors_used"], "4");
    }
}

#[test]
fn usual_headers_are_understood() {
    for (of_anchors, of_readings) in [
        ("NodeId,UTMx,UTMy", "TestId,NodeId,avgRSS"),
        ("Receiver ID,Easting (m),Northing (m)", "Point,Receiver,Rx Power [dBm]"),
        ("name,pos_x,pos_y", "sample,gateway_id,rssi_dbm"),
        ("id,x_m,y_m", "node,beacon,Signal Strength"),
        ("MAC,X Coordinate,Y Coordinate", "fix_id,mac address,TagRSSI"),
    ] {
        let anchors = anchors().replace("anchor,x,y", of_anchors);
        locate(anchors, readings().replace("fix,anchor,rssi", of_readings), "").finds_the_nodes();
    }
    let in_centimetres =
        positions("anchor,x (cm),y (cm)", &ANCHORS.map(|(name, x, y)| (name, 100.0 * x, 100.0 * y)));
    locate(in_centimetres, readings(), "").finds_the_nodes();
}

#[test]
fn a_column_can_be_named_by_flag() {
    let odd = readings().replace("rssi", "Pegel");
    locate(anchors(), &odd, "").refuses("r.csv: found no column for RSSI").says("\"Pegel\"").says("--column");
    locate(anchors(), &odd, "--column pegel=rssi --show-columns").finds_the_nodes().says("3  rssi");
    locate(anchors(), &odd, "--column Lvl=rssi").refuses("no table has a column \"Lvl\"");

    let bare = anchors().replace("anchor,x,y\n", "");
    locate(&bare, readings(), "").refuses("It has no header row");
    locate(&bare, readings(), "--column anchors:2=x --column anchors:3=y").finds_the_nodes();
}

#[test]
fn wide_readings_and_their_sentinel() {
    let mut wide = "timestamp,rssi_a,B,C (dBm),D_rss,E,bus_rss,bus_x\n".to_owned();
    for (second, (_, x, y)) in NODES.into_iter().enumerate() {
        let levels = ANCHORS.map(|(_, across, up)| rssi_at((x - across).hypot(y - up)).to_string());
        wide += &format!("2024-05-01 10:00:0{second},{},-101,-80,-1\n", levels.join(","));
    }
    let anchors = anchors() + "E,20,15\n";
    locate(&anchors, &wide, "").says("exactly -101 occurs 3 times").says("--not-heard -101");
    locate(&anchors, &wide, "--not-heard -101,100")
        .finds_the_nodes()
        .says("left out 3 readings: not heard")
        .says("\"bus_rss\"");
}

#[test]
fn one_table_can_hold_everything() {
    for header in [
        "TestId,NodeId,avgRSS,NodeUTMx,NodeUTMy,TestUTMx,TestUTMy",
        "fix,anchor,rssi,x,y,true_x,true_y",
        "fix,anchor,rssi,anchor_x,anchor_y,x,y",
    ] {
        let table = each_reading(header, |node, anchor, rssi| {
            let ((fix, x, y), (anchor, across, up)) = (NODES[node], ANCHORS[anchor]);
            format!("{fix},{anchor},{rssi},{across},{up},{x},{y}")
        });
        for flags in ["", "--anchors all.csv --truth all.csv"] {
            let run =
                run(&format!("locate --readings all.csv {flags} {MODEL}"), &[("all.csv", table.as_bytes())]);
            assert!(run.finds_the_nodes().rows().iter().all(|row| number(row, "error_m") == 0.0));
        }
    }
}

#[test]
fn an_anchor_may_report_a_new_position_with_each_reading() {
    let table = each_reading("fix,anchor,rssi,anchor_x,anchor_y", |node, anchor, rssi| {
        let (_, x, y) = ANCHORS[anchor];
        format!("{},{},{rssi},{x},{y}", NODES[node].0, ANCHORS[(anchor + node) % 4].0)
    });
    run(&format!("locate --readings r.csv {MODEL}"), &[("r.csv", table.as_bytes())]).finds_the_nodes();
}

#[test]
fn a_workbook_gives_its_sheets_and_dates() {
    let command = |anchors| format!("locate --anchors {anchors} --readings b.xlsx --truth b.xlsx {MODEL}");
    for anchors in ["b.xlsx", "b.xlsx#receivers"] {
        let run = run(&command(anchors), &[("b.xlsx", BOOK)]);
        assert_eq!(run.finds_the_nodes().says("3 with truth").rows()[1]["fix"], "000101@2024-05-01T10:01:00");
    }
    run(&command("b.xlsx#none"), &[("b.xlsx", BOOK)]).refuses("Its sheets are \"Receivers\", \"Log\"");
    run(&command("b.xlsx"), &[("b.xlsx", &BOOK[..900])]).refuses("b.xlsx cannot be read as xlsx");
}

#[test]
fn ids_are_text() {
    let rename = |text: String, names: [&str; 4]| {
        ["A,", "B,", "C,", "D,"]
            .into_iter()
            .zip(names)
            .fold(text, |text, (old, new)| text.replace(old, &format!("{new},")))
    };
    let listed = rename(anchors(), ["000101", "101", "377E04", "aa:bb:0c"]);
    let run =
        locate(&listed, rename(readings(), ["000101", "101", "377e04", "AA:BB:0C"]).replace("p1", "007"), "");
    let first = &run.finds_the_nodes().rows()[0];
    assert_eq!((first["fix"], first["anchors_used"]), ("007", "4"));

    let mangled = rename(readings(), ["000101", "101", "3.77E+06", "aa:bb:0c"]);
    locate(&listed, mangled, "").finds_the_nodes().says("has a spreadsheet changed \"377E04\"?");
}

#[test]
fn every_way_of_not_hearing_is_counted() {
    let extra: String =
        ["NA", "", "-Infinity", "Inf", "-200", "weak"].map(|rssi| format!("p1,A,{rssi}\n")).concat();
    locate(anchors(), readings() + &extra, "--not-heard -200")
        .finds_the_nodes()
        .says("left out 5 readings: not heard. The first is at r.csv, row 14, column 3 \"rssi\": \"NA\"")
        .says("left out 1 reading: the RSSI is not a number. It is at r.csv, row 19");
}

#[test]
fn positive_rssi_is_noticed() {
    let unsigned = readings().replace('-', "");
    locate(anchors(), unsigned + "p1,A,127\n", "").finds_the_nodes().says("RSSI is all positive");

    let scale = each_reading("fix,anchor,rssi", |node, anchor, rssi| {
        format!("{},{},{}", NODES[node].0, ANCHORS[anchor].0, rssi + 150.0)
    });
    with_truth("calibrate", [&anchors(), &scale, &truth()]).refuses("--keep-positive");
    let model = with_truth("calibrate --keep-positive", [&anchors(), &scale, &truth()]).json();
    assert!((model["path_loss"]["p0_dbm"].as_f64().unwrap() - 110.0).abs() < 1e-6);
}

#[test]
fn what_is_ambiguous_or_broken_is_refused_with_its_place() {
    for (anchors, message) in [
        (anchors().replace("40.5", "forty"), "a.csv, row 3, column 2 \"x\": \"forty\" is not a number"),
        (
            anchors().replace("40.5", "\"4,050\""),
            "row 3, column 2 \"x\": \"4,050\" could have a decimal mark",
        ),
        (
            anchors().replace('.', ",").replace('\n', "\r\n\r\n"),
            "a.csv, row 5 has 4 cells, and the header has 3",
        ),
        (anchors().replace('B', "\"B"), "a.csv, row 3: a quotation mark opens here"),
        (anchors() + "A,1,1\n", "a.csv, rows 2 and 6: \"A\" is listed twice"),
        (anchors().replace("40.5", "1e30"), "is out of range"),
        ("anchor,x,y\n".to_owned(), "a.csv has a header but no rows"),
        (String::new(), "a.csv is empty"),
    ] {
        locate(anchors, readings(), "").refuses(message);
    }
}

#[test]
fn past_a_limit_there_is_a_refusal() {
    let many: String = (0..10_001).map(|index| format!("n{index},{index},5\n")).collect();
    locate(anchors() + &many, readings(), "").refuses("a.csv has over 10000 anchors");

    let huge = tempfile::NamedTempFile::new().unwrap();
    huge.as_file().set_len(256_000_001).unwrap();
    run(&format!("locate --readings {} {MODEL}", huge.path().display()), &[])
        .refuses("over the limit of 256 MB");
}

#[test]
fn stray_quotation_marks_cannot_swallow_rows() {
    let with = |notes: [(usize, &str); 2]| {
        let note = |index| notes.iter().find(|note| note.0 == index).map_or("", |note| note.1);
        let table = each_line(&readings(), |index, line| {
            format!("{line},{}", if index == 0 { "notes" } else { note(index) })
        });
        locate(anchors(), table, "")
    };
    with([(3, "\"wet"), (9, "mast 6\"")]).refuses("r.csv, rows 4 to 10: a quotation mark opens");
    with([(3, "\"wet"), (4, "mast 6\"")]).refuses("r.csv, rows 4 to 5");
    with([(3, "\"wet,\ncold, grey, windy, late\""), (9, "mast 6\"")]).finds_the_nodes();
}

#[test]
fn row_numbers_need_no_heading() {
    for separator in [",", "\t", " "] {
        let table = each_line(&anchors(), |index, line| match index {
            0 => "\"NodeId\",\"UTMx\",\"UTMy\"".to_owned(),
            _ => format!("\"{index}\",{line}"),
        });
        locate(table.replace(',', separator), readings(), "").finds_the_nodes();
    }
    locate("anchor,x,y\n1,0,5,0\n2,40,5,0\n3,40,5,30\n", readings(), "").refuses("Is there a decimal comma");
}

#[test]
fn compass_letters_name_axes_and_hemispheres() {
    locate(positions("Node,E,N", &ANCHORS), readings(), "").finds_the_nodes();
    let with = |spell: fn(f64, f64) -> String| {
        let rows = ANCHORS.map(|(name, x, y)| format!("{name},{}\n", spell(33.0 - y / 1e5, 70.0 - x / 1e5)));
        locate(format!("anchor,lat,lon\n{}", rows.concat()), readings(), "")
    };
    let signed = with(|south, west| format!("-{south},-{west}"));
    assert_eq!(with(|south, west| format!("{south}°S,{west}°W")).rows(), signed.rows());
    with(|south, west| format!("{west}°W,{south}°S")).refuses("is a latitude, in a column of longitudes");
}
