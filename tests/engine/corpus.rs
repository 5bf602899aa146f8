//! Other systems' files, against answers that callout had no hand in.

use std::collections::{BTreeMap, BTreeSet};

use callout_engine::{
    Appearance, Backend, Colour, InstanceId, Item, Picture, Rasteriser, Rect, Report, Scene,
    Status, ViewKind, Viewport,
};

use crate::fixture::{newest, portable};
use crate::support::instances::{self, keywords};
use crate::support::{CORPUS_FOLDERS, corpus, corpus_files};

fn is_occurrence(keyword: &str) -> bool {
    let others = [
        "LEADER_CURVE",
        "PROJECTION_CURVE",
        "DIMENSION_CURVE",
        "LEADER_TERMINATOR",
        "TERMINATOR_SYMBOL",
        "DIMENSION_CURVE_TERMINATOR",
    ];
    keyword.contains("ANNOTATION_")
        && (keyword.ends_with("OCCURRENCE") || keyword.ends_with("WITH_LEADER_LINE"))
        || others.contains(&keyword)
}

#[test]
fn every_occurrence_of_every_file_is_accounted_for() {
    let files = corpus_files(CORPUS_FOLDERS);
    assert!(files.is_empty() || files.len() >= 155);
    for path in files {
        let (name, instances) = (path.display(), instances::read(&path));
        let having = |test: &dyn Fn(&[&str]) -> bool| -> BTreeSet<u64> {
            instances.iter().filter(|(_, text)| test(&keywords(text))).map(|(&id, _)| id).collect()
        };
        let is_container =
            |k: &&str| ["ANNOTATION_PLANE", "ANNOTATION_SUBFIGURE_OCCURRENCE"].contains(k);
        let expected =
            having(&|all| all.iter().any(|k| is_occurrence(k)) && !all.iter().any(is_container));

        let report = newest().open(&path).unwrap().report();
        let occurrences: Vec<_> = report.annotations.iter().flat_map(|a| &a.occurrences).collect();
        assert_eq!(occurrences.iter().map(|o| o.id.0).collect::<BTreeSet<_>>(), expected, "{name}");
        assert_eq!(occurrences.len(), expected.len(), "{name} lists one twice");
        let vague = ["characterized_object", "geometric_representation_item"];
        assert!(occurrences.iter().all(|o| !vague.contains(&&*o.type_name)), "{name}");
        if path.parent().unwrap().ends_with("boards") {
            continue;
        }
        for occurrence in &occurrences {
            assert_ne!(occurrence.status, Status::Skipped, "{name}: {occurrence:?}");
            assert_eq!(occurrence.reason.is_some(), occurrence.status != Status::Drawn);
        }
        let shown: BTreeSet<_> = report.views.iter().flat_map(|view| &view.annotations).collect();
        let square_on = report
            .views
            .iter()
            .filter(|v| matches!(v.view.kind, ViewKind::Sheet | ViewKind::Plane));
        assert_eq!(
            square_on.flat_map(|view| &view.annotations).collect::<BTreeSet<_>>(),
            shown,
            "{name}"
        );

        let texts: Vec<&String> = occurrences.iter().flat_map(|o| &o.texts).collect();
        let literals = having(&|all| {
            all.iter()
                .any(|k| k.starts_with("TEXT_LITERAL") || *k == "DIMENSION_TEXT_ASSOCIATIVITY")
        });
        assert_eq!(texts.len(), literals.len(), "{name}");
        for literal in literals
            .iter()
            .map(|id| &instances[id])
            .filter(|l| !l.contains('\\') && !l.contains("''"))
        {
            let strings: Vec<&str> = literal.split('\'').skip(1).step_by(2).collect();
            let string =
                strings[strings.iter().position(|s| s.starts_with("baseline")).unwrap() - 1];
            assert!(texts.iter().any(|text| *text == string), "{name} lacks '{string}'");
        }
    }
}

#[test]
fn the_screens_that_creo_stored_show_their_parts() {
    let Some(path) = corpus("solids/SOT-583-3.stp") else { return };
    let document = newest().open(path).unwrap();
    let kinds: Vec<_> = document.views().iter().map(|view| view.kind).collect();
    assert_eq!(
        kinds[..4],
        [ViewKind::SavedView, ViewKind::SavedView, ViewKind::SavedView, ViewKind::Model]
    );
    for view in document.views() {
        let scene = document.scene(view);
        // The package is about 2 mm long.
        assert!((1.0..5.0).contains(&scene.bounds().size().x), "{:?}", scene.bounds());
    }
}

#[test]
fn the_figures_that_writers_stated_agree() {
    let Some(table) = corpus("stated.tsv") else { return };
    let mut reports: BTreeMap<String, Report> = BTreeMap::new();
    let table = std::fs::read_to_string(table).unwrap();
    assert!(table.lines().count() > 188);
    for row in table.lines().skip(1) {
        let [file, property, id, _, value] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let report = reports
            .entry(file.into())
            .or_insert_with(|| newest().open(corpus(file).unwrap()).unwrap().report());
        let (id, stated): (_, f64) = (InstanceId(id.parse().unwrap()), value.parse().unwrap());
        if property == "annotations_in_view" {
            let view = report.views.iter().find(|view| view.view.id == Some(id)).unwrap();
            assert_eq!(view.annotations.len() as f64, stated, "{row}");
        } else {
            let annotation = report.annotation(id).unwrap();
            let parts = annotation.occurrences.iter().filter(|o| annotation.id == id || o.id == id);
            let length: f64 = parts.map(|o| o.curve_length_mm).sum();
            assert!((length - stated).abs() <= stated * 1e-3, "{row}: {length}");
        }
    }
}

/// The share of the ink of `a` that lies within `reach` pixels of the ink of `b`, on black paper.
fn share_near(a: &Picture, b: &Picture, reach: i64) -> f64 {
    let [width, height] = a.size().map(i64::from);
    let inked = |picture: &Picture, x: i64, y: i64| {
        let inside = (0..width).contains(&x) && (0..height).contains(&y);
        inside
            && picture.pixels()[(y * width + x) as usize * 4..][..3]
                .iter()
                .any(|&channel| channel > 64)
    };
    let mut disc: Vec<_> =
        (-reach..=reach).flat_map(|dy| (-reach..=reach).map(move |dx| (dx, dy))).collect();
    disc.retain(|(dx, dy)| dx * dx + dy * dy <= reach * reach);
    disc.sort_by_key(|(dx, dy)| dx * dx + dy * dy);
    let ink: Vec<_> = (0..height)
        .flat_map(|y| (0..width).map(move |x| (x, y)))
        .filter(|&(x, y)| inked(a, x, y))
        .collect();
    let near = ink.iter().filter(|(x, y)| disc.iter().any(|(dx, dy)| inked(b, x + dx, y + dy)));
    near.count() as f64 / ink.len() as f64
}

#[test]
fn the_a1_sheet_lies_on_another_programs_picture_of_it() {
    let Some(path) = corpus("sxf/D0LS004Z.P21") else { return };
    let theirs =
        Picture::read_png(&std::fs::read(corpus("pictures/D0LS004Z.png").unwrap()).unwrap())
            .unwrap();
    let document = newest().open(path).unwrap();
    let scene = document.scene(document.default_view());
    // 127 dpi is five pixels to the millimetre.
    assert_eq!(theirs.size().map(f64::from), (scene.bounds().size() * 5.0).to_array());
    let viewport = Viewport::fitting(scene.camera(), scene.bounds(), theirs.size());
    let ours = Rasteriser::new(Backend::Cpu)
        .unwrap()
        .render(&scene, &viewport, &Appearance::on(Colour::BLACK))
        .unwrap();
    let shares = [share_near(&ours, &theirs, 5), share_near(&theirs, &ours, 5)];
    println!("ink within 1 mm of the other picture's: {shares:?}");
    assert!(shares.iter().all(|&share| share >= 0.95), "{shares:?}");
}

/// Each is a text of its own, which the file places by the fixed pitch of the line below it.
#[test]
fn the_raised_twos_of_the_a1_sheet_stand_clear_of_their_units() {
    let Some(path) = corpus("sxf/D0LS004Z.P21") else { return };
    let document = portable().open(path).unwrap();
    let sheet = document.scene(document.default_view());
    let saying = |words: fn(&str) -> bool| -> Vec<&Item> {
        sheet.items().map(|(_, item)| item).filter(|item| item.texts().any(words)).collect()
    };
    let (lines, twos) = (saying(|text| text.contains("cm )")), saying(|text| text == "2"));
    assert_eq!(lines.len(), 3);
    let rasteriser = Rasteriser::new(Backend::Cpu).unwrap();
    for line in lines {
        let window = crate::fixture::bounds(line);
        let window = Rect::new(window[0], window[1], window[2] + 2.0, window[3] + 3.0);
        let two = twos.iter().find(|two| window.contains(two.bounds().centre().truncate()));
        let size = (window.size() * 20.0).to_array().map(|side| side as u32);
        let [line, two] = [line, *two.unwrap()].map(|item| {
            let (mut alone, paper) = (Scene::default(), Appearance::on(Colour::BLACK));
            alone.add(item.clone());
            rasteriser.render(&alone, &Viewport::fitting(sheet.camera(), window, size), &paper)
        });
        assert_eq!(share_near(&two.unwrap(), &line.unwrap(), 2), 0.0);
    }
}
