//! The real files, against the corpus's table of what their strokes say and against their twins.

use std::collections::BTreeMap;

use callout_engine::{
    Characteristic, CharacteristicSource, Code, InstanceId, OpenOptions, Preset, Report, Unit,
};

use super::numbers;
use crate::fixture::newest;
use crate::support::{corpus, corpus_files};

fn report(file: &str) -> Option<Report> {
    Some(newest().open(corpus(file)?).unwrap().report())
}

fn drawn_by(report: &Report, annotation: u64) -> Vec<&Characteristic> {
    let own = |it: &&Characteristic| it.annotations.contains(&InstanceId(annotation));
    report.characteristics.iter().filter(own).collect()
}

fn limits(it: &Characteristic) -> [Option<f64>; 2] {
    [it.lower, it.upper]
}

fn contradictions(report: &Report) -> Vec<&str> {
    let found = report.diagnostics.iter().filter(|it| it.code == Code::Contradiction);
    found.map(|it| &it.message[..]).filter(|it| it.contains("its picture says")).collect()
}

#[test]
fn the_tables_rows_are_read_and_none_has_a_wrong_number() {
    let Some(table) = corpus("strokes.tsv") else { return };
    let (table, mut reports) = (std::fs::read_to_string(table).unwrap(), BTreeMap::new());
    let (mut rows, mut exact) = (0, 0);
    for line in table.lines().skip(1) {
        let [file, id, drawn, listed] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let report = reports.entry(file).or_insert_with(|| report(file).unwrap());
        let read = report.annotation(InstanceId(id.parse().unwrap())).unwrap().read.clone();
        rows += usize::from(!listed.is_empty());
        let Some(read) = read else { continue };
        exact += usize::from(!listed.is_empty() && read == drawn);
        // The table has the cage code 0EFD0 as `0EFDO`, and the reader as a word of letters.
        assert_eq!(numbers(&read), numbers(&drawn.replace("0EFDO", "")), "{file} #{id}: {read}");
    }
    println!("{exact} of {rows} rows with numbers are exact");
    assert!(100 * exact >= 92 * rows, "{exact} of {rows}");
}

#[test]
fn at_most_a_tenth_of_the_rows_to_be_read_by_eye_are_left() {
    let [before, after] = [Preset::V0_2, Preset::V0_3].map(|preset| {
        let reports = corpus_files(&["annotated", "more", "pmi"]).into_iter();
        let reports =
            reports.map(|path| OpenOptions::new().preset(preset).open(path).unwrap().report());
        let all = reports.flat_map(|report| report.characteristics);
        all.filter(|it| it.number.is_some() && it.text.is_empty()).count()
    });
    println!("{after} of {before} are left");
    assert!(10 * after <= before, "{after} of {before}");
}

/// Each toleranced requirement as its limits, its datums and its count.
fn requirements(report: &Report) -> Vec<String> {
    let all = report.characteristics.iter().filter(|it| it.lower.or(it.upper).is_some());
    let mut all = Vec::from_iter(all.map(|it| {
        let [lower, upper] = limits(it).map(|it| it.unwrap_or(f64::NAN));
        format!("{}X {lower}..{upper} {} {}", it.count, it.unit.unwrap(), it.datums.concat())
    }));
    all.sort();
    all
}

#[test]
fn the_files_of_strokes_alone_give_their_semantic_twins_limits_and_counts() {
    // What only the file of strokes has, and what only its twin has. Both draw 0.25 for that 0.254.
    let twins: [(&str, &str, [&[&str]; 2]); 4] = [
        ("01", "e1", [&[], &[]]),
        ("02", "e2", [&["1X 0..0.25 mm K"], &["1X 0..0.254 mm K"]]),
        ("04", "e1", [&[], &[]]),
        ("05", "e1", [&[], &[]]),
    ];
    let mut found = Vec::new();
    for (case, edition, _) in twins {
        let Some(strokes) = report(&format!("pmi/nist_ctc_{case}_asme1_ap203.stp")) else { return };
        let twin = report(&format!("pmi/nist_ctc_{case}_asme1_ap242-{edition}.stp")).unwrap();
        assert!(
            strokes
                .characteristics
                .iter()
                .all(|it| it.source == CharacteristicSource::Strokes && !it.is_unit_assumed)
        );
        let (mut own, mut other) = (requirements(&strokes), requirements(&twin));
        assert!(own.len() >= 12);
        own.retain(|it| {
            other.iter().position(|same| same == it).map(|place| other.remove(place)).is_none()
        });
        found.push([own, other]);
    }
    assert_eq!(found, twins.map(|it| it.2));
}

#[test]
fn depths_and_counts_that_are_only_drawn_get_their_rows() {
    let Some(report) = report("more/827-9999-904.stp") else { return };
    let depths = report.characteristics.iter().filter(|it| it.type_name == "depth");
    let mut depths = Vec::from_iter(depths.map(|it| (limits(it), it.unit, it.item)));
    depths.sort_by(|a, b| a.0.partial_cmp(&b.0).unwrap());
    let expected = [[0.09, 0.11], [0.09, 0.11], [0.115, 0.135], [0.24, 0.26]];
    assert_eq!(depths, expected.map(|it| (it.map(Some), Some(Unit::Inch), Some(2))));

    let [bore, depth] = drawn_by(&report, 59631)[..] else { panic!() };
    assert_eq!(
        (bore.source, depth.source),
        (CharacteristicSource::Entities, CharacteristicSource::Strokes)
    );
    assert_eq!((bore.number, limits(bore)), (depth.number, [Some(0.182), Some(0.192)]));
    let mut counted = 0;
    for annotation in &report.annotations {
        let count = annotation
            .read
            .as_ref()
            .and_then(|it| it.strip_prefix('[')?.split_once("X ")?.0.parse::<u32>().ok());
        if let Some(count) = count {
            assert_eq!(drawn_by(&report, annotation.id.0)[0].count, count, "{:?}", annotation.read);
            counted += 1;
        }
    }
    assert_eq!(counted, 18);
    assert_eq!(drawn_by(&report, 182641).iter().filter(|it| it.item.is_some()).count(), 7);
    assert_eq!(contradictions(&report), [""; 0]);
}

#[test]
fn a_drawn_rounding_gives_both_sets_of_limits_and_is_no_contradiction() {
    let Some(report) = report("pmi/nist_ftc_06_asme1_ap242-e2.stp") else { return };
    let [depth] = drawn_by(&report, 1980)[..] else { panic!() };
    let drawn = depth.drawn.unwrap();
    assert_eq!((depth.type_name, limits(depth)), ("depth", [Some(0.5425), Some(0.5825)]));
    assert_eq!([drawn.nominal, drawn.lower, drawn.upper], [0.56, 0.54, 0.58].map(Some));
    assert_eq!(contradictions(&report), [""; 0]);
}

#[test]
fn a_picture_that_says_otherwise_is_quoted_and_replaces_no_value() {
    let Some(report) = report("annotated/bug31685_3.stp") else { return };
    let quoted =
        "it is '3X ⌀0.1 +0/-0 in', but its picture says '4 3X ⌀3.5 ±0.2'; the first is used";
    assert!(contradictions(&report).contains(&quoted));
    let hole = drawn_by(&report, 2380)[0];
    assert_eq!((hole.nominal, hole.unit), (Some(0.1), Some(Unit::Inch)));
    // Its frames are drawn in millimetres and stored in inches, and agree.
    assert_eq!(contradictions(&report).iter().filter(|it| it.contains('|')).count(), 1);
}

#[test]
fn the_unit_comes_from_the_faces_and_is_flagged_where_the_notes_name_another() {
    // The model is in millimetres, and the drawing in inches.
    let Some(inches) = report("annotated/bug29241.stp") else { return };
    let [width] = drawn_by(&inches, 6292)[..] else { panic!() };
    assert_eq!((width.unit, limits(width)), (Some(Unit::Inch), [Some(4.992), Some(5.008)]));

    let mixed = report("pmi/nist_ftc_08_asme1_ap242-e1-tg.stp").unwrap();
    let [hole, flatness] = [27611, 26116].map(|id| drawn_by(&mixed, id)[0]);
    assert_eq!((hole.unit, hole.is_unit_assumed), (Some(Unit::Millimetre), false));
    assert!(flatness.is_unit_assumed && mixed.diagnostics.iter().any(|it| it.code == Code::Units));
}

#[test]
fn a_tolerance_that_is_linked_to_another_frame_goes_to_the_one_that_draws_it() {
    let Some(path) = corpus("pmi/nist_ftc_06_asme1_ap242-e2.stp") else { return };
    let (text, [first, second]) = (std::fs::read_to_string(path).unwrap(), [1961, 1992]);
    let honest = newest().read(text.clone()).unwrap().report();
    let swapped = text.split_inclusive(';').map(|instance| {
        let is_link = instance.contains("DRAUGHTING_MODEL_ITEM_ASSOCIATION");
        // A link names the callout, and may name the callout's placeholder too.
        let pairs = [[first, second], [564, 595]].into_iter().filter(|_| is_link);
        pairs.fold(instance.to_owned(), |link, pair| {
            let [own, other] = pair.map(|id| format!(",#{id}"));
            if link.contains(&own) {
                link.replace(&own, &other)
            } else {
                link.replace(&other, &own)
            }
        })
    });
    let report = newest().read(String::from_iter(swapped)).unwrap().report();
    for id in [first, second] {
        assert_eq!(drawn_by(&report, id)[0].id, drawn_by(&honest, id)[0].id);
        let [own, expected] =
            [&report, &honest].map(|it| &it.annotation(InstanceId(id)).unwrap().meaning);
        assert_eq!(own, expected);
    }
    let relinked = report.diagnostics.iter().filter(|it| it.message.contains("is linked to"));
    assert_eq!(relinked.count(), 2);
}
