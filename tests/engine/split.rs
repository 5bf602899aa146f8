//! Assemblies that are split over files.

mod names;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::{Cursor, ErrorKind, Write};
use std::sync::{Arc, Mutex};

use callout_engine::{
    Code, Colour, Diagnostic, Diff, Document, InstanceId, Limits, OpenOptions, PartStyle, Role,
    SceneOptions, Severity, ViewKind,
};
use tempfile::TempDir;

use crate::fixture::{assert_near, bounds, file, newest, portable};
use crate::support::{corpus, root};

/// A product with the ids from `n`, whose definition is `n + 2` and whose shape is `n + 5`.
fn product(n: u32, number: &str, items: &str, context: u32) -> String {
    let [version, definition, shape, link, representation] = [1, 2, 3, 4, 5].map(|i| n + i);
    format!(
        "#{n}=PRODUCT('{number}','{number}','',());
         #{version}=PRODUCT_DEFINITION_FORMATION('','',#{n});
         #{definition}=PRODUCT_DEFINITION('','',#{version},$);
         #{shape}=PRODUCT_DEFINITION_SHAPE('','',#{definition});
         #{link}=SHAPE_DEFINITION_REPRESENTATION(#{shape},#{representation});
         #{representation}=SHAPE_REPRESENTATION('',({items}),#{context});\n"
    )
}

/// A line from the origin to (10, 5), and a note, #120, that stands at (0, 20).
fn leaf_data(note: &str, context: u32) -> String {
    product(100, "leaf", "#110", context)
        + &format!(
            "#110=GEOMETRIC_CURVE_SET('',(#111));#111=POLYLINE('',(<0,0,0>,<10,5,0>));
             #120=ANNOTATION_TEXT_OCCURRENCE('',(#24),#121);
             #121=TEXT_LITERAL('','{note}',@<0,20,0>,'baseline left',.RIGHT.,#15);\n"
        )
}

fn leaf(note: &str) -> String {
    file("", &(leaf_data(note, 2) + "#130=DRAUGHTING_MODEL('PMI',(#120),#2);"))
}

/// Places each named file at an x. The stub of the first has the ids from 200, and its document 210.
fn kit_data(components: &[(&str, i32)]) -> String {
    let mut data = product(100, "kit", "#106", 2) + "#106=AXIS2_PLACEMENT_3D('',<0,0,0>,$,$);";
    for (n, (name, x)) in (200..).step_by(20).zip(components) {
        let [definition, stub, moved, document, property] = [2, 5, 6, 10, 11].map(|i| n + i);
        data += &product(n, &format!("stub {n}"), "#106", 2);
        data += &format!(
            "#{moved}=ITEM_DEFINED_TRANSFORMATION('','',#106,@<{x},0,0>);
             #{}=(REPRESENTATION_RELATIONSHIP('','',#{stub},#105)
                 REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#{moved})SHAPE_REPRESENTATION_RELATIONSHIP());
             #{}=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#102,#{definition},$);
             #{document}=DOCUMENT_FILE('{}','','',$,'',$);
             #{property}=PROPERTY_DEFINITION('external definition','',#{document});
             #{}=PROPERTY_DEFINITION_REPRESENTATION(#{property},#{stub});\n",
            n + 7,
            n + 8,
            name.replace('\\', "\\\\"),
            n + 12,
        );
    }
    data
}

pub fn kit(components: &[(&str, i32)]) -> String {
    file("", &kit_data(components))
}

fn folder(files: &[(&str, String)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn options() -> OpenOptions {
    portable().external_files(true)
}

/// Opens the first of some files.
fn open(files: &[(&str, String)]) -> Document {
    options().open(folder(files).path().join(files[0].0)).unwrap()
}

/// Where the items of one role start in the model, in order.
fn starts(document: &Document, role: Role) -> Vec<i32> {
    let scene = document.scene(document.view("model").unwrap());
    let items = scene.items().filter(|(_, item)| item.role() == role);
    let mut starts: Vec<_> = items.map(|(_, item)| (bounds(item)[0] / 10.0) as i32 * 10).collect();
    starts.sort();
    starts
}

fn warnings(document: &Document) -> Vec<Diagnostic> {
    let mut all = document.report().diagnostics;
    all.retain(|it| it.severity == Severity::Warning && it.code != Code::EmptyPicture);
    all
}

#[track_caller]
fn assert_warns(document: &Document, code: Code, words: &str) {
    let all = warnings(document);
    assert!(all.len() == 1 && all[0].code == code && all[0].message.contains(words), "{all:#?}");
}

#[test]
fn components_and_their_notes_lie_at_each_of_their_places() {
    let document = open(&[
        ("top.stp", kit(&[("sub/pair.stp", 1000), ("sub/pair.stp", 2000), ("b.stp", 0)])),
        ("sub/pair.stp", kit(&[("a.stp", 100), ("../b.stp", 200)])),
        ("sub/a.stp", leaf("FIRST")),
        ("b.stp", leaf("SECOND")),
    ]);
    assert_eq!(warnings(&document), []);
    assert_eq!(starts(&document, Role::Edge), [0, 1100, 1200, 2100, 2200]);
    assert_eq!(starts(&document, Role::Annotation), [0, 1100, 1200, 2100, 2200]);
    assert_eq!(document.component_paths().len(), 3);

    let report = serde_json::to_value(document.report()).unwrap();
    let notes = report["annotations"].as_array().unwrap().iter();
    let notes: Vec<_> = notes
        .map(|it| {
            let text = &it["occurrences"][0]["texts"][0];
            format!("{} {} {} {text}", it["id"], it["file"], it["id_in_file"])
        })
        .collect();
    assert_eq!(
        notes,
        [r#"2000000120 "b.stp" 120 "SECOND""#, r#"3000000120 "sub/a.stp" 120 "FIRST""#]
    );
    assert!(report["products"][0].get("file").is_none());
    let id = InstanceId(3_000_000_121);
    assert_eq!(document.provenance(id).unwrap().to_string(), "sub/a.stp #121");
    assert!(document.source(id).unwrap().text.starts_with("#121=TEXT_LITERAL('','FIRST'"));
    assert!(document.check().iter().all(|finding| finding.code != Code::ModelName));
}

#[test]
fn each_file_has_its_own_units_and_unlisted_notes() {
    let document = open(&[
        ("top.stp", kit(&[("inches.stp", 1000)])),
        ("inches.stp", file("", &leaf_data("LOOSE", 4))),
    ]);
    let scene = document.scene(document.default_view());
    let [line, note] = scene.items().map(|(_, item)| bounds(item)).collect::<Vec<_>>()[..] else {
        panic!("{scene:?}")
    };
    assert_near(line, [1000.0, 0.0, 1254.0, 127.0], 0.1);
    assert_near([note[1], note[3]], [508.0, 762.0], 15.0);
    assert!(note[0] > 1000.0);
}

#[test]
fn each_file_is_read_by_the_quirks_of_its_own_writer() {
    let data = leaf_data(r"\X\F0", 2);
    let document = open(&[
        ("top.stp", kit(&[("a.stp", 0), ("b.stp", 100)])),
        ("a.stp", file("CATIA V4-->STEP Version 3", &data)),
        ("b.stp", file("", &data)),
    ]);
    let scene = document.scene(document.default_view());
    let texts: Vec<_> = scene.items().flat_map(|(_, item)| item.texts()).collect();
    assert_eq!(texts, ["±", "ð"]);
    let occurrences = document.report().annotations.into_iter().flat_map(|it| it.occurrences);
    assert_eq!(Vec::from_iter(occurrences.flat_map(|it| it.texts)), texts);
}

#[test]
fn the_assembly_can_hide_a_component_by_its_stub() {
    let top = kit_data(&[("a.stp", 0), ("a.stp", 100)]) + "#300=INVISIBILITY((#205));";
    let document = open(&[("top.stp", file("", &top)), ("a.stp", leaf("A"))]);
    assert_eq!(starts(&document, Role::Edge), [100]);
}

#[test]
fn a_change_names_the_component_that_it_is_in() {
    let [old, new] = ["OLD", "NEW"]
        .map(|note| open(&[("top.stp", kit(&[("a.stp", 0)])), ("a.stp", leaf(note))]));
    let diff = Diff::new(&old, &new);
    let [change] = diff.changes() else { panic!("{:?}", diff.changes()) };
    assert_eq!(change.label(), "a.stp #120 'NEW'");
    assert_eq!(serde_json::to_value(change).unwrap()["old"]["file"], "a.stp");
}

#[test]
fn the_views_of_components_come_after_those_of_the_file_alone() {
    let saved = "#130=DRAUGHTING_MODEL('Front',(#120,#131),#2);
        #131=CAMERA_MODEL_D3('',@<0,0,50>[0,0,-1][-1,0,0],#132);
        #132=VIEW_VOLUME(.PARALLEL.,<0,0,0>,50.,0.,.F.,0.,.F.,.F.,#133);
        #133=PLANAR_BOX('',9.,9.,@<0,0,50>);";
    let document = open(&[
        ("top.stp", kit(&[("a.stp", 100), ("a.stp", 200)])),
        ("a.stp", file("", &(leaf_data("SEEN", 2) + saved))),
    ]);
    let views: Vec<_> = document.views().iter().map(|view| (view.kind, &*view.name)).collect();
    let expected =
        [(ViewKind::Model, "model"), (ViewKind::SavedView, "Front"), (ViewKind::Plane, "from +Z")];
    assert_eq!(views, expected);
    assert_eq!(document.default_view().index, 1);
    assert_eq!(starts(&document, Role::Annotation), [100, 200]);

    // Its own view shows the component alone, where its own file has it.
    let front = &document.views()[1];
    assert_eq!(front.provenance.as_ref().unwrap().file, "a.stp");
    let scene = document.scene(front);
    assert!(scene.items().count() == 2 && scene.items().all(|(_, item)| bounds(item)[0] < 5.0));
}

#[test]
fn a_fault_names_the_component_and_its_own_line_and_id() {
    let broken = leaf("X").replace("(#24),#121", "(#24),#999");
    let line = broken.lines().position(|line| line.contains("#120=")).unwrap() + 1;
    // The assembly has a #999, which the component must not see.
    let top = file("", &(kit_data(&[("a.stp", 0)]) + "#999=POLYLINE('',(<0,0,0>,<1,1,0>));"));
    let [warning] = &warnings(&open(&[("top.stp", top), ("a.stp", broken)]))[..] else { panic!() };
    assert_eq!(warning.id, Some(InstanceId(1_000_000_120)));
    let shown = warning.to_string();
    let start = format!("a.stp: line {line}: warning[reference]: #120 ");
    assert!(shown.starts_with(&start) && shown.contains("refers to #999,"), "{shown}");
}

#[test]
fn other_files_are_opened_only_when_asked_and_never_for_bytes() {
    let files = folder(&[("top.stp", kit(&[("a.stp", 0)])), ("a.stp", leaf("A"))]);
    let unasked = newest().open(files.path().join("top.stp")).unwrap();
    let from_bytes = options().read(kit(&[("Cargo.toml", 0)])).unwrap();
    for (document, name) in [(unasked, "'a.stp' is not opened"), (from_bytes, "is not opened")] {
        assert_warns(&document, Code::MissingFile, name);
        assert!(starts(&document, Role::Edge).is_empty() && document.component_paths().is_empty());
    }
}

#[test]
fn a_missing_or_foreign_file_costs_only_its_component() {
    let files = folder(&[("top.stp", kit(&[("a.stp", 0), ("b.stp", 100)])), ("b.stp", leaf("B"))]);
    let document = options().open(files.path().join("top.stp")).unwrap();
    assert_warns(&document, Code::MissingFile, "'a.stp' is not found");
    assert_eq!(warnings(&document)[0].id, Some(InstanceId(210)));
    assert_eq!(document.missing_paths(), [files.path().join("a.stp")]);
    assert_eq!(starts(&document, Role::Edge), [100]);

    fs::write(files.path().join("a.stp"), "%PDF-1.7").unwrap();
    let document = options().open(files.path().join("top.stp")).unwrap();
    assert_warns(&document, Code::MissingFile, "'a.stp' cannot be read (this is a PDF");
    assert_eq!(document.component_paths().len(), 2);
}

#[test]
fn a_path_from_another_machine_is_tried_by_its_last_name() {
    for name in [r"D:\cad\PIN.STP", "/home/cad/Pin.stp", "../../pin.stp", r"PARTS\Cap.STP"] {
        let document = open(&[
            ("top.stp", kit(&[(name, 100)])),
            ("pin.stp", leaf("A")),
            ("parts/cap.stp", leaf("B")),
        ]);
        assert_eq!((starts(&document, Role::Edge), warnings(&document)), (vec![100], vec![]));
    }
}

#[test]
fn nothing_outside_the_folder_is_opened() {
    let files = folder(&[("outside.stp", leaf("A")), ("in/folder.stp/x", String::new())]);
    let absolute = files.path().join("outside.stp").display().to_string();
    let mut names = vec!["../outside.stp", "x/../../outside.stp", &absolute, "folder.stp"];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(&absolute, files.path().join("in/link.stp")).unwrap();
        std::os::unix::fs::symlink(files.path(), files.path().join("in/up")).unwrap();
        let pipe = std::process::Command::new("mkfifo").arg(files.path().join("in/pipe")).status();
        assert!(pipe.unwrap().success());
        names.extend(["link.stp", "up/outside.stp", "pipe"]);
    }
    for name in names {
        let top = files.path().join("in/top.stp");
        fs::write(&top, kit(&[(name, 0)])).unwrap();
        let document = options().open(top).unwrap();
        assert_warns(&document, Code::MissingFile, name);
        assert!(document.component_paths().is_empty(), "{name}");
    }
}

#[test]
fn a_host_is_asked_once_for_each_safe_path() {
    let asked = Arc::new(Mutex::new(Vec::new()));
    let log = asked.clone();
    let options = newest().resolver(move |path| {
        log.lock().unwrap().push(path.to_owned());
        if path == "a.stp" { Ok(leaf("A").into()) } else { Err(ErrorKind::NotFound.into()) }
    });
    let top = kit(&[("parts/a.stp", 0), ("/vault/a.stp", 100), ("../b.stp", 0)]);
    let document = options.read(top).unwrap();
    assert_eq!(*asked.lock().unwrap(), ["parts/a.stp", "a.stp", "b.stp"]);
    assert_eq!(starts(&document, Role::Edge), [0, 100]);
    assert_warns(&document, Code::MissingFile, "'../b.stp'");
}

#[test]
fn cycles_end_and_chains_go_as_deep_as_in_one_file() {
    let document = open(&[
        ("a.stp", kit(&[("b.stp", 100)])),
        ("b.stp", kit(&[("A.STP", 1000), ("leaf.stp", 10)])),
        ("leaf.stp", leaf("A")),
    ]);
    assert_warns(&document, Code::Cycle, "contains itself");
    assert_eq!(starts(&document, Role::Edge), [110]);

    let chain = newest().resolver(|path| {
        let next = path.parse::<u32>().unwrap() + 1;
        Ok(if next > 60 { leaf("A") } else { kit(&[(&next.to_string(), 10)]) }.into())
    });
    let document = chain.read(kit(&[("1", 10)])).unwrap();
    assert_eq!((starts(&document, Role::Edge), warnings(&document)), (vec![600], vec![]));
}

#[test]
fn limits_bound_the_files_and_their_bytes() {
    let files = folder(&[
        ("top.stp", kit(&[("a.stp", 0), ("b.stp", 100)])),
        ("a.stp", leaf("A")),
        ("b.stp", leaf("B")),
    ]);
    let (mut few, mut small) = (Limits::default(), Limits::default());
    (few.files, small.external_size) = (1, leaf("A").len() * 3 / 2);
    for (limits, words) in [(few, "'b.stp' is past the files limit"), (small, "external-size")] {
        let document = options().limits(limits).open(files.path().join("top.stp")).unwrap();
        assert_warns(&document, Code::Limit, words);
        assert_eq!(starts(&document, Role::Edge), [0]);
    }
}

#[test]
fn an_archive_gives_its_top_assembly_with_the_components() {
    let zipped = |files: &[(&str, String)]| {
        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (name, text) in files {
            archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
            archive.write_all(text.as_bytes()).unwrap();
        }
        options().read(archive.finish().unwrap().into_inner()).unwrap()
    };
    let mut files = vec![
        ("kit/parts/a.stp", leaf("A")),
        ("kit/pair.stp", kit(&[("Parts/A.stp", 100)])),
        ("kit/top.stp", kit(&[("pair.stp", 1000)])),
    ];
    let document = zipped(&files);
    assert_eq!((starts(&document, Role::Edge), warnings(&document)), (vec![1100], vec![]));
    files.push(("spare.stp", leaf("B")));
    assert_warns(&zipped(&files), Code::Unsupported, "but not spare.stp");
}

#[test]
fn each_way_of_naming_a_file_is_followed() {
    let usual = kit_data(&[("a.stp", 100)]);
    let unnamed = usual.replace("'a.stp'", "'17'");
    let unmarked = usual.replace("external definition", "");
    let identified = |id: &str, source: &str| {
        format!(
            "{unnamed}#300=APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT('{id}',$,#301,(#210));
             #301=EXTERNAL_SOURCE(IDENTIFIER('{source}'));"
        )
    };
    let managed = product(310, "document", "#106", 2).replace(
        "#312=PRODUCT_DEFINITION('','',#311,$)",
        "#312=PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS('','',#311,$,(#210))",
    )
        + "#300=DOCUMENT('','',$,$);#301=DOCUMENT_PRODUCT_EQUIVALENCE('equivalence',$,#300,#311);
         #302=APPLIED_DOCUMENT_REFERENCE(#300,'',(#202));";
    let anchored = file("", &unmarked.replace("'','',#205,#105", "'','',#900,#105"))
        .replace("DATA;", "REFERENCE;#900=<a.stp#shape>;ENDSEC;DATA;");
    let tops = [
        identified("a.stp", ""),
        identified("", "a.stp"),
        identified("b.stp", "sub"),
        usual.replace("('a.stp','','',$,'',$)", "('','','a.stp','',$)"),
        format!("{unmarked}#300=APPLIED_DOCUMENT_REFERENCE(#210,'',(#202));"),
        unmarked.clone() + &managed,
    ];
    for top in tops.map(|data| file("", &data)).into_iter().chain([anchored]) {
        let a = leaf("A").replace("DATA;", "ANCHOR;<shape>=#105;ENDSEC;DATA;");
        let document = open(&[("top.stp", top.clone()), ("a.stp", a), ("sub/b.stp", leaf("B"))]);
        assert_eq!(warnings(&document), [], "{top}");
        assert_eq!(starts(&document, Role::Edge), [100], "{top}");
        assert_eq!(starts(&document, Role::Annotation), [100], "{top}");
    }
}

#[test]
fn the_papers_of_a_whole_product_are_no_components() {
    let papers = "#300=DOCUMENT_FILE('original.stp','','',$,'',$);
                  #301=APPLIED_DOCUMENT_REFERENCE(#300,'',(#102));";
    assert_eq!(warnings(&open(&[("a.stp", file("", &(leaf_data("A", 2) + papers)))])), []);
}

#[test]
fn the_sample_keeps_apart_two_components_with_the_same_ids() {
    let document = options().open(root().join("samples/split/stand.stp")).unwrap();
    assert_eq!((warnings(&document), document.check()), (vec![], vec![]));
    let report = document.report();
    let sizes: Vec<_> = report.annotations.iter().filter(|it| it.meaning.is_some()).collect();
    let [base, post] = sizes[..] else { panic!("{sizes:?}") };
    assert_eq!(
        [&base.meaning, &post.meaning].map(|it| it.as_deref().unwrap()),
        ["⌀80 h9 (0/-0.074)", "⌀16 h9 (0/-0.043)"]
    );
    let [in_base, in_post] = [base, post].map(|size| size.provenance.clone().unwrap());
    assert_eq!((&*in_base.file, &*in_post.file), ("base.stp", "post.stp"));
    assert_eq!(in_base.id_in_file, in_post.id_in_file);
    let face = document.provenance(post.targets[0].geometry[0]).unwrap();
    assert_eq!(face.file, "post.stp");

    let scene = document
        .scene_with(document.default_view(), &SceneOptions::new().part_style(PartStyle::Shaded));
    let drawn = scene.items().filter(|(_, item)| item.annotation() == Some(post.id));
    let mut centres: Vec<_> = drawn.map(|(_, item)| item.bounds().centre().x.round()).collect();
    centres.sort_by(f64::total_cmp);
    assert_eq!(centres, [-24.0, 24.0]);
    let is_brass = |colour: Colour| colour.r > colour.b;
    let brass = scene.bodies().filter(|(_, body)| is_brass(body.styles()[0].front));
    assert_eq!((scene.bodies().count(), brass.count()), (3, 2));
}

#[test]
fn the_split_assemblies_of_the_corpus_are_whole() {
    let Some(split) = corpus("split") else { return };
    // How often each file's product is used, by the assemblies' usage occurrences.
    let as1 = [("_3", 8), ("_4", 6), ("_5", 2), ("_7", 1), ("_8", 1)];
    let shuttle = [("FOOT_BACK", 2), ("HEAD_FRONT", 1), ("TAIL_TURBINE", 2), ("MAINBODY_BACK", 1)];
    for (top, files, bodies, uses) in [
        ("catia4/trj4_xr1-db-214.stp", 9, 18, &as1[..]),
        ("catia5/s1-c5-214.stp", 12, 11, &shuttle),
    ] {
        let document = options().open(split.join(top)).unwrap();
        assert_eq!((document.component_paths().len(), warnings(&document)), (files, vec![]));
        let scene = document.part_scene(&Default::default()).unwrap();
        let mut counts = BTreeMap::<String, usize>::new();
        for (_, body) in scene.bodies() {
            let file = document.provenance(body.mesh().faces()[0].id()).unwrap().file;
            *counts.entry(file).or_default() += 1;
        }
        assert_eq!(counts.values().sum::<usize>(), bodies, "{counts:?}");
        for (name, count) in uses {
            assert!(counts.iter().any(|it| it.0.contains(name) && it.1 == count), "{counts:?}");
        }
    }
    let lacking = warnings(&options().open(split.join("proe/trj4_xr1-pe-214.stp")).unwrap());
    let names: BTreeSet<_> =
        lacking.iter().filter_map(|it| it.message.split('\'').nth(1)).collect();
    assert!(names.len() >= 5 && names.iter().all(|name| name.starts_with("xr1-pe-")), "{names:?}");
}
